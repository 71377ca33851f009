/** Whose page it is, and how loud each section is. It sends `change` when either does. */

import { song } from "./song.js";

const REMEMBERED = "patricia.section";

/** The levels of the singer's own section and of the others. */
export const PRESETS = {
  "Em destaque": [1, song.behind],
  "Só o naipe": [1, 0],
  "Sem o naipe": [0, 1],
  "Coro todo": [1, 1],
};

export class Mixer extends EventTarget {
  constructor() {
    super();
    const names = [
      ...song.sections.map((section) => section.name),
      ...(song.keyboard.length ? ["Acompanhamento"] : []),
    ];
    this.faders = names.map((name) => ({ name }));
    this.section = remembered() ?? song.sections[0];
    this.hasMetronome = false;
    this.usePreset("Em destaque");
  }

  chooseSection(section) {
    this.section = section;
    remember(section);
    if (this.preset) this.usePreset(this.preset);
    else this.dispatchEvent(new Event("change"));
  }

  usePreset(name) {
    this.preset = name;
    for (const [index, fader] of this.faders.entries()) {
      const level = PRESETS[name][index === this.section.index ? 0 : 1];
      Object.assign(fader, { level: level || 1, isMuted: !level, isSolo: false });
    }
    this.dispatchEvent(new Event("change"));
  }

  /** Change a fader's `level`, `isMuted` or `isSolo`. */
  adjust(fader, change) {
    Object.assign(fader, change);
    this.preset = null;
    this.dispatchEvent(new Event("change"));
  }

  setMetronome(isOn) {
    this.hasMetronome = isOn;
    this.dispatchEvent(new Event("change"));
  }

  isHeard(fader) {
    return this.faders.some((each) => each.isSolo) ? fader.isSolo : !fader.isMuted;
  }

  /** The gain and the pan of each of a take's channels. */
  settings() {
    const gains = this.faders.map((fader) => (this.isHeard(fader) ? fader.level * song.gain : 0));
    const sung = song.sections.map((section) => ({
      gain: gains[section.index] * section.gain,
      pan: section === this.section && this.preset !== "Coro todo" ? 0 : section.pan,
    }));
    return [...sung, ...[gains[sung.length] ?? 0, Number(this.hasMetronome), 1].map((gain) => ({ gain, pan: 0 }))];
  }
}

// A browser may refuse its storage to a file, and the page then only forgets.

function remembered() {
  try {
    const { name, voice } = JSON.parse(localStorage.getItem(REMEMBERED));
    return song.sections.find((each) => each.name === name) ?? song.sections.find((each) => each.voice === voice);
  } catch {
    return undefined;
  }
}

function remember({ name, voice }) {
  try {
    localStorage.setItem(REMEMBERED, JSON.stringify({ name, voice }));
  } catch {
    // As above.
  }
}
