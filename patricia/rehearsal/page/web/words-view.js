/** The section's words, with the syllable that is sung lit. Each line is a button that goes there. */

import { bringIntoView, element, Marker } from "./elements.js";
import { byId, indexAt, itemAt, song } from "./song.js";

/** The line that is being sung, or else the next one. */
export function lineAt(section, time) {
  const index = indexAt(section.lines, time);
  return (time >= section.lines[index].end && section.lines[index + 1]) || section.lines[index];
}

export class WordsView {
  constructor(onLine) {
    this.onLine = onLine;
    this.current = new Marker("current");
    this.lit = new Marker("now");
  }

  show(section) {
    this.section = section;
    this.elements = new Map();
    const stanzas = section.stanzas.map(({ label, lines }) => {
      const heading = label ? [element("h2", {}, label)] : [];
      const className = label === "Refrão" ? "refrain" : "";
      return element("section", { className }, ...heading, ...lines.map((line) => this.buttonFor(line)));
    });
    byId("words").replaceChildren(...stanzas);
  }

  buttonFor(line) {
    for (const word of line.words) this.elements.set(word, element("span", {}, word.text));
    const text = element("span", {}, ...line.words.map((word) => this.elements.get(word)));
    const bar = itemAt(song.bars, line.start + 0.05).number;
    const button = element("button", { className: "line" }, element("small", {}, String(bar)), text);
    button.setAttribute("aria-label", `${text.textContent.trim()} (compasso ${bar})`);
    button.onclick = () => this.onLine(line);
    this.elements.set(line, button);
    return button;
  }

  markLoop(loop) {
    for (const line of this.section.lines) {
      const isLooped = Boolean(loop) && line.start < loop.end - 0.06 && line.end > loop.start + 0.06;
      this.elements.get(line).classList.toggle("looped", isLooped);
    }
  }

  follow(time, isSounding) {
    const word = itemAt(this.section.words, time);
    this.lit.moveTo(isSounding && word.start <= time + 1e-3 && time < word.end ? this.elements.get(word) : undefined);
    const before = this.current.target;
    if (this.current.moveTo(this.elements.get(lineAt(this.section, time)))) {
      before?.removeAttribute("aria-current");
      this.current.target.setAttribute("aria-current", "true");
      this.reveal();
    }
  }

  reveal() {
    bringIntoView(this.current.target);
  }
}
