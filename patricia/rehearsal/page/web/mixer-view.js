/** The buttons for the singer's section, the presets and the faders. */

import { element, setPressed } from "./elements.js";
import { PRESETS } from "./mixer.js";
import { byId, song } from "./song.js";

export function showMixer(mixer) {
  const sections = song.sections.map((section) =>
    element("button", { onclick: () => mixer.chooseSection(section) }, section.name),
  );
  const presets = Object.keys(PRESETS).map((name) => element("button", { onclick: () => mixer.usePreset(name) }, name));
  const strips = mixer.faders.map((fader) => stripFor(mixer, fader));
  byId("sections").append(...sections);
  byId("presets").append(...presets);
  byId("faders").append(...strips.map((strip) => strip.row));
  byId("sections").hidden = sections.length < 2;
  byId("presets").hidden = strips.length < 2;
  byId("metronome").onclick = () => mixer.setMetronome(!mixer.hasMetronome);

  function update() {
    for (const [index, button] of sections.entries()) setPressed(button, index === mixer.section.index);
    for (const button of presets) setPressed(button, button.textContent === mixer.preset);
    for (const strip of strips) strip.update();
    setPressed(byId("metronome"), mixer.hasMetronome);
  }
  mixer.addEventListener("change", update);
  update();
}

function stripFor(mixer, fader) {
  // The level goes as the square of the slider's place, so that half-way sounds about half as loud.
  const slider = element("input", { type: "range", min: 0, max: 100, step: 5 });
  slider.oninput = () => mixer.adjust(fader, { level: (slider.value / 100) ** 2, isMuted: false });
  const mute = element("button", { onclick: () => mixer.adjust(fader, { isMuted: !fader.isMuted }) }, "Mudo");
  const solo = element("button", { onclick: () => mixer.adjust(fader, { isSolo: !fader.isSolo }) }, "Solo");
  slider.setAttribute("aria-label", `Volume: ${fader.name}`);
  mute.setAttribute("aria-label", `Mudo: ${fader.name}`);
  solo.setAttribute("aria-label", `Solo: ${fader.name}`);
  const row = element("div", { className: "fader" }, element("span", {}, fader.name), slider, mute, solo);
  return {
    row,
    update() {
      slider.value = 100 * Math.sqrt(fader.level);
      setPressed(mute, fader.isMuted);
      setPressed(solo, fader.isSolo);
      row.classList.toggle("silent", !mixer.isHeard(fader));
    },
  };
}
