/** The stage page. It makes no sound: it tells Patricia what is played, and shows what she tells it. */

import { byId, isTyping, showPressed } from "./dom.js";
import { closeEditor } from "./editor.js";
import { connect, known, on, send } from "./link.js";
import { takeGesture } from "./mouth.js";
import "./notices.js";
import { takeKeystroke } from "./piano.js";
import "./settings.js";
import { takeMove } from "./words.js";

window.addEventListener("keydown", (event) => {
  if (isTyping(event) || event.ctrlKey || event.metaKey || event.altKey || !known.menus) return;
  if (takeGesture(event) || takeKeystroke(event) || takeMove(event)) event.preventDefault();
});

// A control that was used by hand gives the keys back, so that a stray space or arrow does not work it again.
let isByHand = false;
for (const kind of ["pointerdown", "keydown"]) {
  window.addEventListener(kind, () => {
    isByHand = kind === "pointerdown";
  });
}
for (const [kind, control] of Object.entries({ click: "button", change: "select" })) {
  window.addEventListener(kind, ({ target }) => isByHand && target.closest(control)?.blur());
}

byId("with-words").onclick = () => send({ free: false });
byId("free").onclick = () => send({ free: true });
on("gesture", (gesture) => {
  const isFree = Boolean(gesture);
  if (isFree) closeEditor();
  showPressed(byId("free"), isFree);
  showPressed(byId("with-words"), !isFree);
  byId("mouth").hidden = !isFree;
  byId("words").hidden = byId("word-tools").hidden = isFree;
});
for (const field of ["lyric", "gesture"]) {
  on(field, () => {
    const title = known.gesture ? "Canto livre" : known.lyric?.title;
    byId("title").textContent = title || "Patricia";
    document.title = title ? `${title} · Patricia` : "Patricia";
  });
}
for (const field of ["link", "menus"]) {
  on(field, () => {
    byId("settings").disabled = byId("tools").disabled = known.link !== true || !known.menus;
  });
}
connect();
