/** Editing the words while they are sung. Each keystroke goes to Patricia, and every page shows her text. */

import { byId, isTyping, make, showPressed } from "./dom.js";
import { known, on, send } from "./link.js";

const ENVELOPE_BYTES = 100;

const [editor, box] = [byId("editor"), byId("text")];
let text = "";
/** The texts sent on this connection. Until Patricia has had them all, hers is older than the box's. */
let sent = 0;
/** The box has words that may not have reached her. */
let isAhead = false;
let wasTooLarge = false;

const isLinked = () => known.link === true;
const isSaved = () => !isAhead && known.keeping?.isSaved !== false;
const fitsAMessage = (words) => new Blob([JSON.stringify(words)]).size + ENVELOPE_BYTES <= known.menus.mostBytes;

export function closeEditor() {
  show(false);
}

function show(isOpen) {
  editor.hidden = !isOpen;
  showPressed(byId("edit"), isOpen);
}

/** The caret stays where it was, as far as it can. */
function put(words) {
  text = words;
  if (box.value === words) return;
  const { selectionStart, selectionEnd, scrollTop } = box;
  Object.assign(box, { value: words, selectionStart, selectionEnd, scrollTop });
}

/** The box never holds what could not be saved. A text that large was pasted, so it is still where it came from. */
function take(words, order) {
  wasTooLarge = !fitsAMessage(words);
  put(wasTooLarge ? text : words);
  if (!wasTooLarge) {
    [isAhead, sent] = [true, sent + 1];
    send(order);
  }
  draw();
}

/** The first line that starts at or after the caret, counted from 1. */
function caretLine() {
  const lines = box.value.slice(0, box.selectionEnd).split("\n");
  return lines.length + (lines.at(-1) ? 1 : 0);
}

function problemsOf({ verdict, keeping, menus }) {
  const lines = wasTooLarge ? ["Esse texto é grande demais, e não entrou. Use um arquivo, com --lyrics."] : [];
  if (keeping?.problem) lines.push(keeping.problem);
  if (!verdict || !menus || !isLinked()) return lines;
  const { problems, unsung, isTaken, isTooLong } = verdict;
  const most = menus.mostCharacters.toLocaleString("pt-BR");
  lines.push(...problems);
  if (isTooLong) lines.push(`Daqui, Patricia canta até ${most} caracteres. Use um arquivo, com --lyrics.`);
  if (unsung.length) lines.push(`Linhas que não são cantadas: ${unsung.join(", ")}. Para cantar uma, comece-a com \\.`);
  if (!isTaken) lines.push("Patricia continua com a letra anterior.");
  return lines;
}

function keepingOf({ keeping }) {
  if (isSaved()) return keeping?.file ? `Guardada em ${keeping.file}` : "";
  return isLinked() && !keeping?.problem ? "Guardando…" : "Esta letra pode não estar guardada. Copie-a antes de sair.";
}

function draw() {
  const [list, lines] = [byId("problems"), problemsOf(known)];
  // A screen reader would say them again at each keystroke.
  if (list.textContent !== lines.join("")) list.replaceChildren(...lines.map((line) => make("li", "", line)));
  byId("keeping").textContent = keepingOf(known);
}

byId("edit").onclick = () => {
  show(editor.hidden);
  box.focus();
};
box.oninput = () => take(box.value, { typing: [box.value, caretLine()] });
box.onblur = () => send({ paused: true }); // so that the very next key sings them
document.addEventListener("paste", (event) => {
  const pasted = event.clipboardData.getData("text/plain").replace(/\r\n?/g, "\n");
  if (isTyping(event) || !pasted.trim() || known.gesture || !isLinked() || !known.menus) return;
  event.preventDefault();
  show(true);
  take(pasted, { words: pasted });
});
window.addEventListener("beforeunload", (event) => !isLinked() && !isSaved() && event.preventDefault());

on("editor", ({ text: hers, received }) => {
  if (received !== sent) return;
  isAhead = false;
  put(hers);
});
on("edited", ({ isTaken }) => isTaken || known.gesture || show(true));
on("link", () => {
  sent = 0;
  if (isLinked() && isAhead) take(text, { words: text });
  // A song is safe in its file. What a stopped page must let be copied is what was typed.
  if (!isLinked() && !isAhead && known.typed) put(known.typed);
});
for (const field of ["editor", "verdict", "keeping", "menus", "link"]) on(field, draw);
