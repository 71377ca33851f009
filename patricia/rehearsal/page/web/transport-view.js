/** The controls for playing, the place, the speed and the loop. */

import { announce, element, setPressed } from "./elements.js";
import { byId, clamp, indexAt, itemAt, song } from "./song.js";
import { lineAt } from "./words-view.js";

const SPEEDS = [100, 95, 90, 85, 80, 75, 70, 65, 60];

export class TransportView {
  constructor(player, mixer) {
    Object.assign(this, { player, mixer });
    this.loopedLine = null;
    byId("play").onclick = () => this.toggle();
    byId("back").onclick = () => this.step(-1);
    byId("forward").onclick = () => this.step(1);
    byId("place").max = song.bars.length - 1;
    byId("place").oninput = () => this.describe(Number(byId("place").value), true);
    byId("place").onchange = () => this.goToBar(song.bars[byId("place").value]);
    byId("speed").append(...SPEEDS.map((percent) => new Option(`${percent}%`, percent)));
    byId("speed").onchange = () => player.setSpeed(byId("speed").value / 100);
    byId("loop-line").onclick = () => this.loopLine(this.loopedLine ? null : lineAt(mixer.section, player.time));
    byId("loop-bars").onclick = () => (player.loop && !this.loopedLine ? player.setLoop(null) : this.loopBars());
    byId("first-bar").onchange = () => this.loopBars("last-bar", Math.max);
    byId("last-bar").onchange = () => this.loopBars("first-bar", Math.min);
    byId("count-in").onchange = () => {
      player.countsIn = byId("count-in").checked;
    };
    this.listBars();
  }

  toggle() {
    if (this.player.isPlaying) this.player.pause();
    else this.player.play();
  }

  step(bars) {
    this.goToBar(song.bars[clamp(indexAt(song.bars, this.player.time) + bars, 0, song.bars.length - 1)]);
  }

  goToBar(bar) {
    this.isDragging = false;
    this.player.jump(bar.start);
    announce(this.nameOf(bar));
  }

  goToLine(line) {
    if (this.loopedLine) this.loopLine(line);
    this.player.jump(line.start);
    if (!this.player.isPlaying) this.player.play();
  }

  /** The loop runs on to the next line's start, which keeps the beat, unless that is far off. */
  loopLine(line) {
    this.loopedLine = line;
    if (!line) return this.player.setLoop(null);
    const { lines } = this.mixer.section;
    const [next, bar] = [lines[lines.indexOf(line) + 1], itemAt(song.bars, line.end - 0.06)];
    const end = next && next.start - line.end < bar.end - bar.start ? next.start : bar.end;
    this.player.setLoop({ start: line.start, end: Math.max(end, line.end) });
  }

  /** Loop the bars that are chosen. If they are the wrong way round, the `other` end gives way. */
  loopBars(other, pick) {
    const ends = () => ["first-bar", "last-bar"].map((id) => Number(byId(id).value));
    if (other) byId(other).value = pick(...ends());
    const [first, last] = ends().map((index) => song.bars[index]);
    this.loopedLine = null;
    this.player.setLoop({ start: first.start, end: last.end });
    announce(`Repetindo do compasso ${first.number} ao ${last.number}`);
  }

  /** A printed number comes back with each verse, so the bars are listed under their stanzas. */
  listBars() {
    for (const [id, usual] of [
      ["first-bar", 0],
      ["last-bar", Math.min(3, song.bars.length - 1)],
    ]) {
      const chosen = byId(id).value || usual;
      const groups = [];
      for (const [index, bar] of song.bars.entries()) {
        const label = this.stanzaOf(bar);
        if (label !== groups.at(-1)?.label) groups.push(element("optgroup", { label }));
        groups.at(-1).append(new Option(bar.number, index));
      }
      byId(id).replaceChildren(...groups.flatMap((group) => (group.label ? [group] : [...group.children])));
      byId(id).value = chosen;
    }
  }

  stanzaOf(bar) {
    return itemAt(this.mixer.section.stanzas, (bar.start + bar.end) / 2).label;
  }

  nameOf(bar) {
    return [`Compasso ${bar.number}`, this.stanzaOf(bar)].filter(Boolean).join(" · ");
  }

  /** Show what the player is set to. */
  update() {
    const { isPlaying, loop } = this.player;
    if (!loop) this.loopedLine = null;
    byId("play").textContent = isPlaying ? "Pausar" : "Tocar";
    setPressed(byId("loop-line"), Boolean(this.loopedLine));
    setPressed(byId("loop-bars"), Boolean(loop) && !this.loopedLine);
  }

  follow(time) {
    if (!this.isDragging) this.describe(indexAt(song.bars, time), false);
  }

  describe(index, isDragging) {
    this.isDragging = isDragging;
    const name = this.nameOf(song.bars[index]);
    if (name === byId("where").textContent && index === Number(byId("place").value)) return;
    byId("where").textContent = name;
    byId("place").value = index;
    // A screen reader would speak over the music at every bar.
    if (isDragging || !this.player.isPlaying || document.activeElement !== byId("place")) {
      byId("place").setAttribute("aria-valuetext", name);
    }
  }
}
