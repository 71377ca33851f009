/** Free singing: a pad of vowels, a nasal switch and consonants. They send what CC 16 to 18 would. */

import { byId, followPointers, make, makeButton, onClickWithoutPointer, onLosingKeys, showPressed } from "./dom.js";
import { known, on, send } from "./link.js";

const [VOWEL, NASAL, CONSONANT] = [16, 17, 18];

/** Each vowel's letter, its nasal letter, and its place in per cent: the lips are to the left, the palate on top. */
const VOWELS = {
  i: ["i", "ĩ", 10, 14],
  e: ["ê", "ẽ", 18, 40],
  ee: ["é", "ẽ", 27, 64],
  a: ["a", "ã", 50, 86],
  oo: ["ó", "õ", 79, 64],
  o: ["ô", "õ", 85, 40],
  u: ["u", "ũ", 90, 14],
};
const SPELLINGS = { x: "ch", w: "u", y: "i", s2: "s", r2: "r" };
/** How much nearer another vowel must be, so that a hand between two does not flutter. */
const STICKING = 0.85;

const pad = byId("pad");
const vowelButtons = new Map();
const consonantButtons = new Map();
let vowel = "a";
let pressed;

const control = (number, value) => send({ control: [number, value] });
const spelled = (phonemes) => phonemes.map((phoneme) => SPELLINGS[phoneme] ?? phoneme).join("");

/** Returns whether the key is one of free singing: a digit, N, Backspace, or a consonant's letter with Shift. */
export function takeGesture({ code, key, shiftKey, repeat }) {
  if (!known.gesture) return false;
  const digit = /^(?:Digit|Numpad)(\d)$/.exec(code)?.[1];
  const chosen = Object.keys(VOWELS)[digit - 1];
  const consonant = known.menus.consonantKeys[digit ?? (shiftKey ? key.toUpperCase() : "")];
  const button = { KeyN: byId("nasal"), Backspace: byId("clear") }[code];
  if (repeat) return Boolean(chosen || consonant || button);
  if (consonant) press(code, consonant);
  else if (chosen) choose(chosen);
  else button?.click();
  return Boolean(chosen || consonant || button);
}

function choose(name) {
  vowel = name;
  control(VOWEL, known.menus.vowels[name]);
}

/** A second finger ends the first one's press, which makes a pair such as "pr". */
function press(holder, consonant) {
  lift(pressed);
  pressed = holder;
  control(CONSONANT, known.menus.consonants[consonant]);
}

function lift(holder) {
  if (pressed === undefined || holder !== pressed) return;
  pressed = undefined;
  control(CONSONANT, 0);
}

function nearestVowel({ clientX, clientY }) {
  const distance = (name) => {
    const { left, right, top, bottom } = vowelButtons.get(name).getBoundingClientRect();
    return Math.hypot(clientX - (left + right) / 2, clientY - (top + bottom) / 2) * (name === vowel ? STICKING : 1);
  };
  return Object.keys(VOWELS).reduce((best, name) => (distance(name) < distance(best) ? name : best));
}

function addConsonant(name) {
  const isEnding = name.startsWith("-");
  const button = makeButton(
    "",
    null,
    isEnding ? `-${spelled([name.slice(1)])}` : spelled([name]).replace(/[iu]/, "$&-"),
  );
  followPointers(button, {
    moved: ({ type, pointerId }) => type === "pointerdown" && press(pointerId, name),
    lifted: ({ pointerId }) => lift(pointerId),
  });
  onClickWithoutPointer(button, () => {
    press(button, name);
    lift(button);
  });
  consonantButtons.set(name, button);
  byId(isEnding ? "endings" : "onsets").append(button);
}

function draw() {
  const { gesture } = known;
  if (!gesture) return;
  vowel = gesture.vowel;
  const letter = (name) => VOWELS[name][Number(gesture.is_nasal)];
  for (const [name, button] of vowelButtons) {
    button.firstChild.textContent = letter(name);
    showPressed(button, name === vowel);
  }
  const waiting = [...gesture.onset, ...gesture.coda.map((phoneme) => `-${phoneme}`)];
  for (const [name, button] of consonantButtons) showPressed(button, waiting.includes(name));
  showPressed(byId("nasal"), gesture.is_nasal);
  byId("syllable").textContent = spelled(gesture.onset) + letter(vowel) + spelled(gesture.coda);
}

Object.entries(VOWELS).forEach(([name, [letter, , left, top]], i) => {
  const button = makeButton("", letter, make("span", "", letter), make("kbd", "", String(i + 1)));
  Object.assign(button.style, { left: `${left}%`, top: `${top}%` });
  onClickWithoutPointer(button, () => choose(name));
  vowelButtons.set(name, button);
  pad.append(button);
});
followPointers(pad, { moved: (event) => nearestVowel(event) !== vowel && choose(nearestVowel(event)) });
byId("nasal").onclick = () => control(NASAL, known.gesture.is_nasal ? 0 : 127);
byId("clear").onclick = () => {
  lift(pressed);
  control(CONSONANT, known.menus.clearing);
};
window.addEventListener("keyup", ({ code }) => lift(code));
onLosingKeys(() => lift(pressed));
on("gesture", draw);
on("menus", ({ consonants }) => {
  for (const name of Object.keys(consonants)) if (!consonantButtons.has(name)) addConsonant(name);
  draw();
});
