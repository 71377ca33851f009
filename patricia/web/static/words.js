/** The lyric in large type, with the next syllable marked. A tap on a syllable moves the place there. */

import { byId, make, makeButton, showPressed } from "./dom.js";
import { known, on, send } from "./link.js";

const MOVES = {
  ArrowUp: "back",
  ArrowLeft: "back",
  ArrowDown: "forward",
  ArrowRight: "forward",
  Home: "restart",
  ",": "syllable back",
  ".": "syllable forward",
};

const words = byId("words");
let syllables = [];
let next;

/** Returns whether the key moves the place. */
export function takeMove({ key }) {
  const isMove = Object.hasOwn(MOVES, key);
  if (isMove) send({ move: MOVES[key] });
  return isMove;
}

function draw({ version, first, lines }) {
  syllables = [];
  const rows = lines.map((line) => {
    const row = make("p", "");
    let startsWord = true;
    for (const [text, after] of line) {
      if (startsWord) row.append(" ", make("span", "word"));
      startsWord = after.endsWith(" ");
      const index = first + syllables.length;
      const button = Object.assign(makeButton("", null, text || "–"), { tabIndex: -1 });
      button.onclick = () => send({ jump: [version, index] });
      syllables.push(button);
      row.lastChild.append(button, after.trim());
    }
    return row;
  });
  words.replaceChildren(...rows);
  mark("instant");
}

function mark(behavior) {
  const line = next?.closest("p");
  next?.removeAttribute("aria-current");
  line?.classList.remove("now");
  next = syllables[known.index - known.lyric.first];
  if (!next) return;
  next.ariaCurrent = "true";
  next.closest("p").classList.add("now");
  const [pane, box] = [words.getBoundingClientRect(), next.getBoundingClientRect()];
  words.scrollBy({ top: box.top - pane.top - 0.3 * (pane.height - box.height), behavior });
}

byId("restart").onclick = () => send({ move: "restart" });
byId("repeat").onclick = () => send({ move: "repeat" });
new ResizeObserver(() => known.lyric && mark("instant")).observe(words);
on("lyric", draw);
on("index", () => known.lyric && mark("auto"));
on("repeats", (isOn) => showPressed(byId("repeat"), isOn));
