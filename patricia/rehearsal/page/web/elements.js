/** Small helpers for building the page. Text is always put in as text. */

import { byId } from "./song.js";

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function setPressed(button, isPressed) {
  button.setAttribute("aria-pressed", String(isPressed));
}

/** Have a screen reader say something. */
export function announce(text) {
  byId("status").textContent = text;
}

/** Keeps a class on one element at a time. */
export class Marker {
  constructor(className) {
    this.className = className;
  }

  /** Says whether it has moved. */
  moveTo(target) {
    if (target === this.target) return false;
    this.target?.classList.remove(this.className);
    target?.classList.add(this.className);
    this.target = target;
    return true;
  }
}

let touchedAt = Number.NEGATIVE_INFINITY;
for (const kind of ["wheel", "touchmove"]) {
  byId("reading").addEventListener(
    kind,
    () => {
      touchedAt = performance.now();
    },
    { passive: true },
  );
}

/** Scroll so that an element and what follows it show, unless the reader is scrolling. */
export function bringIntoView(target) {
  const [pane, box] = [byId("reading").getBoundingClientRect(), target.getBoundingClientRect()];
  const spare = Math.max(0, pane.height - box.height);
  const isInView = box.top >= pane.top && box.top - pane.top <= 0.6 * spare;
  if (box.height && !isInView && performance.now() - touchedAt > 3000) {
    byId("reading").scrollBy({ top: box.top - pane.top - 0.2 * spare });
  }
}
