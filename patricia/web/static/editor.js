/** Editing the words while they are sung. What is typed is sent after a pause, one version at a time. */

import { byId, isTyping, make, showPressed } from "./dom.js";
import { known, on, send } from "./link.js";

const PAUSE_MILLISECONDS = 350;

const [editor, text] = [byId("editor"), byId("text")];
let timer;
let isUnsent = false;
let isAwaited = false;
let isRefused = false;

/** The words that were last typed here, which the set list can bring back. */
export const typed = { words: "" };

export function singTypedWords() {
  text.value = typed.words;
  change(0);
}

export function closeEditor() {
  sendWords();
  show(false);
}

function show(isOpen) {
  editor.hidden = !isOpen;
  showPressed(byId("edit"), isOpen);
}

function change(delay) {
  typed.words = text.value;
  isUnsent = true;
  clearTimeout(timer);
  timer = setTimeout(sendWords, delay);
}

function sendWords() {
  if (!isUnsent || isAwaited || known.link !== true || !known.menus) return;
  isUnsent = false;
  if (isTooLong(typed.words)) return answer({ isTaken: false, isTooLong: true });
  isAwaited = true;
  send({ words: typed.words });
}

const isTooLong = (words) => words.length > known.menus.mostCharacters;

function answer({ problems = [], unsung = [], isTaken, isTooLong }) {
  const most = known.menus.mostCharacters.toLocaleString("pt-BR");
  const lines = isTooLong ? [`Aqui cabem até ${most} caracteres. Use um arquivo, com --lyrics.`] : problems;
  if (unsung.length) lines.push(`Linhas que não são cantadas: ${unsung.join(", ")}. Para cantar uma, comece-a com \\.`);
  if (!isTaken) lines.push("Patricia continua com a letra anterior.");
  byId("problems").replaceChildren(...lines.map((line) => make("li", "", line)));
  [isAwaited, isRefused] = [false, !isTaken];
  if (isRefused) show(true);
  sendWords();
}

function askForText() {
  text.readOnly = true;
  send({ edit: true });
}

byId("edit").onclick = () => {
  if (!editor.hidden) return closeEditor();
  show(true);
  if (!isRefused) askForText();
  text.focus();
};
text.oninput = () => change(PAUSE_MILLISECONDS);
text.addEventListener("keydown", ({ key }) => key === "Escape" && text.blur());
document.addEventListener("paste", (event) => {
  const pasted = event.clipboardData.getData("text/plain");
  if (isTyping(event) || !pasted.trim() || known.gesture) return;
  Object.assign(text, { value: pasted, readOnly: false });
  show(true);
  change(0);
});
on("edited", answer);
on("text", (words) => {
  if (!text.readOnly) return; // other words have been pasted since it was asked for
  Object.assign(text, { value: isTooLong(words) ? "" : words, readOnly: false });
  answer({ isTaken: true, isTooLong: isTooLong(words) });
});
on("song", (song) => song !== null && !editor.hidden && !isUnsent && !isRefused && askForText());
on("link", () => {
  [isUnsent, isAwaited] = [isUnsent || isAwaited, false];
  sendWords();
});
