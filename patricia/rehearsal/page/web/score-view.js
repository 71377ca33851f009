/** The engraved score, with the present bar marked. It is drawn only when it is first looked at. */

import { bringIntoView, Marker } from "./elements.js";
import { byId, indexAt, song, textOf } from "./song.js";

const WIDE_PIXELS = 600;
const [SAMPLE_TEXT, SAMPLE_EMS_IN_TIMES] = ["cantemos juntos", 6.472];

/** Verovio spaces the words for Times. In a wider typeface that stands in for it, they would run together. */
function fitText() {
  const pen = document.createElement("canvas").getContext("2d");
  pen.font = `100px ${getComputedStyle(byId("score").lastElementChild).fontFamily}`;
  const scale = Math.min(1, (100 * SAMPLE_EMS_IN_TIMES) / pen.measureText(SAMPLE_TEXT).width);
  for (const text of byId("score").querySelectorAll("tspan[font-size]:not(.music)")) {
    text.setAttribute("font-size", scale * Number.parseFloat(text.getAttribute("font-size")));
  }
}

export class ScoreView {
  constructor(onBar) {
    this.current = new Marker("current");
    this.boxes = new Map();
    this.bar = 0;
    byId("score").onclick = (event) => {
      const written = event.target.dataset?.bar;
      if (written) onBar(this.nearest(Number(written)));
    };
    new ResizeObserver(() => this.draw()).observe(byId("score"));
    addEventListener("resize", () => this.draw()); // a narrow score stops growing before the wide one fits
  }

  async draw() {
    if (!byId("score").clientWidth) return;
    this.loading ??= this.load();
    const engraving = await this.loading;
    const layout = byId("score").parentElement.clientWidth >= WIDE_PIXELS && engraving.wide ? "wide" : "narrow";
    if (layout === byId("score").className) return;
    byId("score").className = layout;
    // `engraver.py` has written this markup, from a list of the shapes that are allowed, and has escaped all text.
    byId("score").innerHTML = `<svg class="glyphs"><defs>${engraving.glyphs}</defs></svg>${engraving[layout]}`;
    this.boxes = new Map(
      [...byId("score").querySelectorAll("[data-bar]")].map((box) => [Number(box.dataset.bar), box]),
    );
    fitText();
    this.markLoop(this.loop);
    this.mark();
  }

  async load() {
    const engraving = JSON.parse(await textOf("engraving"));
    const font = Uint8Array.from(atob(engraving.font), (character) => character.charCodeAt(0));
    if (font.length) document.fonts.add(new FontFace("Leipzig", font));
    return engraving;
  }

  /** Of the times that a printed bar is sung, the one in the present verse, or else the nearest. */
  nearest(written) {
    let passage = 0;
    const passages = song.bars.map((bar) => {
      passage += bar.followsLeap;
      return passage;
    });
    const distance = (index) =>
      Math.abs(passages[index] - passages[this.bar]) * song.bars.length + Math.abs(index - this.bar);
    const times = [...song.bars.keys()].filter((index) => song.bars[index].written === written);
    return song.bars[times.reduce((best, index) => (distance(index) < distance(best) ? index : best))];
  }

  markLoop(loop) {
    this.loop = loop;
    const inside = song.bars.filter((bar) => loop && bar.start < loop.end - 0.01 && bar.end > loop.start + 0.01);
    const looped = new Set(inside.map((bar) => bar.written));
    for (const [written, box] of this.boxes) box.classList.toggle("looped", looped.has(written));
  }

  follow(time) {
    this.bar = indexAt(song.bars, time);
    this.mark();
  }

  mark() {
    if (this.current.moveTo(this.boxes.get(song.bars[this.bar].written))) this.reveal();
  }

  reveal() {
    if (this.current.target) bringIntoView(this.current.target.ownerSVGElement);
  }
}
