/** The piano, for the computer's keys, the mouse and fingers. */

import { byId, followPointers, make, makeButton, onClickWithoutPointer, onLosingKeys, showPressed } from "./dom.js";
import { known, on, send } from "./link.js";

/** By their place on the keyboard, whatever its layout: a semitone each, from Dó. */
const CODES = [..."AWSEDFTGYHUJKOLP"].map((letter) => `Key${letter}`).concat("Semicolon");
const NAMES = ["Dó", "Dó♯", "Ré", "Ré♯", "Mi", "Fá", "Fá♯", "Sol", "Sol♯", "Lá", "Lá♯", "Si"];
const [LOWEST_OCTAVE, HIGHEST_OCTAVE] = [24, 84];
const [SHOWN_BELOW, SHOWN_ABOVE] = [12, 24];
const TAP_MILLISECONDS = 400;

const piano = byId("piano");
const buttons = new Map();
/** The key that each finger or computer key holds. */
const held = new Map();
let first = 60;
let layout = new Map([["Semicolon", navigator.language.startsWith("pt") ? "ç" : ";"]]);

export const nameOfKey = (key) => NAMES[key % 12] + (Math.floor(key / 12) - 1);

/** Returns whether the key is the piano's. */
export function takeKeystroke({ code, repeat }) {
  if (code === "KeyZ" || code === "KeyX") {
    if (!repeat) shift(code === "KeyZ" ? -12 : 12);
    return true;
  }
  if (CODES.includes(code) && !repeat) hold(code, first + CODES.indexOf(code));
  return CODES.includes(code);
}

/** The new key goes down before the old one comes up, so that a slide is legato. */
function hold(holder, key) {
  const [before, wasDown] = [held.get(holder), [...held.values()].includes(key)];
  if (key === before) return;
  if (key === undefined) held.delete(holder);
  else held.set(holder, key);
  if (key !== undefined && !wasDown) send({ down: key });
  if (before !== undefined && ![...held.values()].includes(before)) send({ up: before });
  light();
}

function letGo() {
  for (const holder of [...held.keys()]) hold(holder, undefined);
}

function shift(semitones) {
  first = Math.min(HIGHEST_OCTAVE, Math.max(LOWEST_OCTAVE, first + semitones));
  draw();
}

function light() {
  const down = new Set([...held.values(), ...(known.keys ?? [])]);
  for (const [key, button] of buttons) showPressed(button, down.has(key));
}

function draw() {
  buttons.clear();
  for (let key = first - SHOWN_BELOW; key <= first + SHOWN_ABOVE; key++) {
    const code = CODES[key - first];
    const letter = make("kbd", "", code ? (layout.get(code) ?? code.at(-1)).toUpperCase() : "");
    const colour = NAMES[key % 12].endsWith("♯") ? "black" : "white";
    const name = make("small", "", key % 12 ? "" : nameOfKey(key));
    const button = makeButton(`${colour} ${key < first ? "low" : ""}`, nameOfKey(key), letter, name);
    Object.assign(button, { value: key, tabIndex: -1 });
    onClickWithoutPointer(button, () => {
      hold(button, key);
      setTimeout(hold, TAP_MILLISECONDS, button, undefined);
    });
    buttons.set(key, button);
  }
  piano.replaceChildren(...buttons.values());
  light();
}

followPointers(piano, {
  moved({ pointerId, clientX, clientY }) {
    const button = document.elementFromPoint(clientX, clientY)?.closest("#piano button");
    hold(pointerId, button ? Number(button.value) : undefined);
  },
  lifted: ({ pointerId }) => hold(pointerId, undefined),
});
window.addEventListener("keyup", ({ code }) => hold(code, undefined));
byId("lower").onclick = () => shift(-12);
byId("higher").onclick = () => shift(12);
onLosingKeys(letGo);
on("keys", light);
on("link", () => {
  known.keys = [];
  letGo();
  light();
});
draw();
navigator.keyboard?.getLayoutMap().then(
  (map) => {
    layout = map.size ? map : layout;
    draw();
  },
  () => {}, // a notebook's frame may not ask
);
