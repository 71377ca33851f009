/** The voice, style and room; the level meter; and recording. */

import { byId, showPressed } from "./dom.js";
import { known, on, send } from "./link.js";

const LABELS = {
  style: { solo: "Solista", choir: "Coralista", plain: "Som liso" },
  room: { none: "Nenhuma", studio: "Estúdio", hall: "Sala de concerto", church: "Igreja" },
};
const DOUBLE_CLICK_MILLISECONDS = 500;

const [record, level] = [byId("record"), byId("level")];

function fill(field) {
  const names = new Set([...(known.menus?.[`${field}s`] ?? []), known[field] ?? []].flat());
  const label = (name) => LABELS[field]?.[name] ?? name[0].toUpperCase() + name.slice(1);
  byId(field).replaceChildren(...[...names].map((name) => new Option(label(name), name)));
  byId(field).value = known[field];
}

function showTake(name) {
  showPressed(record, Boolean(name));
  record.textContent = name ? "Parar e salvar" : "Gravar";
  record.title = name ?? "";
}

for (const field of ["voice", "style", "room"]) {
  byId(field).onchange = ({ target }) => send({ [field]: target.value });
  on(field, () => fill(field));
  on("menus", () => fill(field));
}

// A double click or tap, or a key that bounces, is one press. Its second half would undo its first.
record.onclick = ({ detail }) => {
  if (detail > 1 || record.ariaDisabled) return;
  record.ariaDisabled = "true";
  setTimeout(() => record.removeAttribute("aria-disabled"), DOUBLE_CLICK_MILLISECONDS);
  send({ record: !known.take });
};
on("take", showTake);
on("level", (decibels) => {
  level.value = decibels;
});
on("link", () => {
  showTake(null);
  level.value = level.min;
});
