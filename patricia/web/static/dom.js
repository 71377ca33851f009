/** Helpers for the page's elements. Text is always put in as text. */

export const byId = (id) => document.getElementById(id);

export function make(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function makeButton(className, label, ...children) {
  return Object.assign(make("button", className, ...children), { type: "button", ariaLabel: label });
}

export function showPressed(button, isPressed) {
  button.ariaPressed = String(isPressed);
}

export const isTyping = (event) => event.target instanceof HTMLTextAreaElement;

/** Follows each finger or button from its press on `area` to its release, wherever that is. */
export function followPointers(area, { moved, lifted = () => {} }) {
  const down = new Set();
  area.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    event.preventDefault();
    // That keeps the focus where it was, and the computer's keys must come here: from the editor, or from a notebook.
    document.activeElement?.blur();
    window.focus();
    area.setPointerCapture(event.pointerId);
    down.add(event.pointerId);
    moved(event);
  });
  area.addEventListener("pointermove", (event) => down.has(event.pointerId) && moved(event));
  for (const kind of ["pointerup", "pointercancel", "lostpointercapture"]) {
    area.addEventListener(kind, (event) => down.delete(event.pointerId) && lifted(event));
  }
  area.addEventListener("contextmenu", (event) => event.preventDefault());
}

/** Calls back whenever a release might go unseen. A Mac reports none while its Command key is down. */
export function onLosingKeys(letGo) {
  window.addEventListener("blur", letGo);
  window.addEventListener("pagehide", letGo);
  window.addEventListener("keydown", (event) => event.key === "Meta" && letGo());
  document.addEventListener("visibilitychange", letGo);
}

/** Has a button answer a screen reader's click, or Enter, which come with no pointer. */
export function onClickWithoutPointer(button, act) {
  button.addEventListener("click", (event) => event.detail === 0 && act());
}
