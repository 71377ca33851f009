/** The stage page. It makes no sound: it tells Patricia what is played, and shows what she tells it. */

import { byId, showPressed } from "./dom.js";
import { closeEditor } from "./editor.js";
import "./focus.js";
import { connect, known, on, send } from "./link.js";
import "./notices.js";
import "./settings.js";
import "./songs.js";

byId("with-words").onclick = () => send({ free: false });
byId("free").onclick = () => send({ free: true });

/** A stopped page cannot sing freely, and its editor must be within reach for copying. */
function showMode() {
  const isFree = Boolean(known.gesture) && known.link === true;
  if (isFree) closeEditor();
  showPressed(byId("free"), isFree);
  showPressed(byId("with-words"), !isFree);
  byId("mouth").hidden = !isFree;
  byId("words").hidden = byId("word-tools").hidden = isFree;
  const title = isFree ? "Canto livre" : known.lyric?.title;
  byId("title").textContent = title || "Patricia";
  document.title = title ? `${title} · Patricia` : "Patricia";
}

function enableControls() {
  const isReady = known.link === true && Boolean(known.menus);
  byId("settings").disabled = !isReady;
  for (const button of byId("tools").querySelectorAll("button")) button.disabled = !isReady;
  byId("edit").disabled = !(known.menus && known.editor);
}

for (const field of ["lyric", "gesture", "link"]) on(field, showMode);
for (const field of ["link", "menus", "editor"]) on(field, enableControls);
enableControls();
connect();
