/** The section's line as pitches that move past, each with its syllable. */

import { nameOfKey } from "./note-names.js";
import { byId, clamp, indexAt, itemAt, song } from "./song.js";

const NOW_SHARE = 0.25; // of the width, from the left
const PIXELS_A_SYLLABLE = 54;
const TOP = 20;
const WORDS_HEIGHT = 26;

export class RollView {
  constructor(onBar) {
    this.canvas = byId("roll");
    this.time = 0;
    this.canvas.onclick = (event) => {
      const time = this.time + (event.offsetX - this.canvas.clientWidth * NOW_SHARE) / this.pixelsASecond;
      onBar(itemAt(song.bars, time));
    };
    new ResizeObserver(() => this.restyle()).observe(this.canvas);
    matchMedia("(prefers-color-scheme: dark)").onchange = () => this.restyle();
  }

  show(section) {
    this.section = section;
    const keys = section.notes.map((note) => note.key);
    const [lowest, highest] = [Math.min, Math.max].map((pick) => keys.reduce((a, b) => pick(a, b)));
    const spare = Math.max(0, 10 - (highest - lowest)) / 2;
    [this.lowest, this.highest] = [lowest - spare, highest + spare];
    this.longest = section.notes.reduce((most, note) => Math.max(most, note.end - note.start), 0);
    // Most syllables must have room for their letters.
    const lengths = section.words.map((word) => word.end - word.start).sort((a, b) => a - b);
    this.pixelsASecond = clamp(PIXELS_A_SYLLABLE / lengths[lengths.length >> 2], 50, 220);
    this.restyle();
  }

  restyle() {
    const { clientWidth, clientHeight } = this.canvas;
    Object.assign(this.canvas, { width: clientWidth * devicePixelRatio, height: clientHeight * devicePixelRatio });
    [this.width, this.height] = [clientWidth, clientHeight];
    const style = getComputedStyle(this.canvas);
    const names = ["text", "quiet", "rule", "accent", "lit", "looped"];
    this.colours = Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`)]));
    this.follow(this.time);
  }

  markLoop(loop) {
    this.loop = loop;
  }

  follow(time) {
    this.time = time;
    if (!(this.section && this.height)) return;
    const pen = this.canvas.getContext("2d");
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, this.width, this.height);
    this.drawBars(pen);
    this.drawNotes(pen);
    this.drawWords(pen);
    pen.fillStyle = this.colours.text;
    pen.fillRect(this.x(time) - 1, TOP - 4, 2, this.height - TOP - WORDS_HEIGHT + 6);
  }

  x(time) {
    return this.width * NOW_SHARE + (time - this.time) * this.pixelsASecond;
  }

  /** Those of the items that show, where none lasts more than so many seconds. */
  visible(items, longest = 0) {
    const [from, until] = [-NOW_SHARE, 1 - NOW_SHARE].map(
      (share) => this.time + (share * this.width) / this.pixelsASecond,
    );
    return items.slice(indexAt(items, from - longest), indexAt(items, until) + 1);
  }

  drawBars(pen) {
    if (this.loop) {
      pen.fillStyle = this.colours.looped;
      pen.fillRect(this.x(this.loop.start), 0, this.x(this.loop.end) - this.x(this.loop.start), this.height);
    }
    pen.font = "11px system-ui, sans-serif";
    for (const bar of this.visible(song.bars)) {
      pen.fillStyle = this.colours.rule;
      pen.fillRect(this.x(bar.start), 0, 1, this.height - WORDS_HEIGHT);
      pen.fillStyle = this.colours.quiet;
      pen.fillText(bar.number, this.x(bar.start) + 4, 12);
    }
  }

  drawNotes(pen) {
    const thickness = 12;
    const step = (this.height - TOP - WORDS_HEIGHT - thickness) / (this.highest - this.lowest);
    pen.font = "bold 10px system-ui, sans-serif";
    for (const note of this.visible(this.section.notes, this.longest)) {
      const [left, top] = [this.x(note.start), TOP + (this.highest - note.key) * step];
      const [width, name] = [this.x(note.end) - left - 2, nameOfKey(note.key)];
      pen.fillStyle = note.start <= this.time && this.time < note.end ? this.colours.lit : this.colours.accent;
      pen.fillRect(left, top, Math.max(2, width), thickness);
      pen.fillStyle = this.colours.quiet;
      if (width > 22) pen.fillText(name, left + 3, top - 2);
    }
  }

  drawWords(pen) {
    const words = this.visible(this.section.words, 1);
    for (const [index, word] of words.entries()) {
      const isNow = word.start <= this.time && this.time < word.end;
      const text = /[\s-]$/.test(word.text) ? word.text.trim() : `${word.text}-`;
      const room = words[index + 1] ? this.x(words[index + 1].start) - this.x(word.start) - 3 : this.width;
      pen.font = `${isNow ? "bold " : ""}16px system-ui, sans-serif`;
      pen.fillStyle = this.colours.text;
      pen.fillText(text, this.x(word.start), this.height - 7, Math.max(room, 8));
    }
  }
}
