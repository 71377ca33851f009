/**
 * Who has the computer's keys. The instrument does, unless the lyric is being typed or Tab has gone to a control.
 * A control that was used by hand never keeps them.
 */

import { byId, isTyping } from "./dom.js";
import { known, send } from "./link.js";
import { takeGesture } from "./mouth.js";
import { takeKeystroke } from "./piano.js";
import { takeMove } from "./words.js";

/** What a list or a button would obey. */
const CONTROL_KEYS = /^(Arrow.*|Home|End|Page.*|Enter| )$/;

let wasByHand = false;

const giveKeysBack = () => document.activeElement?.blur();

/** Tab repeats the line, so the way to the controls is Shift+Tab. Among them, both work as on any page. */
function takeTab({ key, shiftKey, repeat }) {
  if (key !== "Tab" || known.gesture) return false;
  if (shiftKey) byId("settings").querySelector("div:not([hidden]) select").focus();
  else if (!repeat) send({ move: "repeat" });
  return true;
}

function takeKey(event) {
  const { key, target } = event;
  const isOnAControl = target !== document.body && !wasByHand;
  if (takeGesture(event) || takeKeystroke(event)) {
    giveKeysBack();
    return true;
  }
  if (!isOnAControl) return takeMove(event) || takeTab(event) || (target !== document.body && CONTROL_KEYS.test(key));
  if (key === "Enter") return event.repeat;
  return !(target instanceof HTMLSelectElement) && takeMove(event);
}

window.addEventListener("pointerdown", () => (wasByHand = true), { capture: true });
window.addEventListener("keydown", (event) => {
  if (event.key === "Escape" || (wasByHand && !isTyping(event))) giveKeysBack();
  const isOurs = !(isTyping(event) || event.ctrlKey || event.metaKey || event.altKey);
  if (isOurs && known.link === true && known.menus && takeKey(event)) event.preventDefault();
  wasByHand = false;
});
