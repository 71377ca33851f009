/** Repertório: the set list, the typed words and their earlier versions. Each goes by the id that Patricia gave it. */

import { byId, make } from "./dom.js";
import { known, on, send } from "./link.js";

const LATEST = "typed";

const list = byId("song");

function timeOf(began) {
  const time = new Date(began);
  const year = time.getFullYear() === new Date().getFullYear() ? undefined : "numeric";
  const date = time.toLocaleDateString("pt-BR", { day: "2-digit", month: "2-digit", year });
  return `${date} ${time.toLocaleTimeString("pt-BR")}`;
}

function fill() {
  const { songs = [], versions = [], typed } = known;
  const placeholder = Object.assign(new Option("Escolher…", ""), { disabled: true });
  list.replaceChildren(placeholder);
  for (const [id, title] of songs) list.append(new Option(title, id));
  if (typed) list.append(new Option("Letra digitada", LATEST));
  const saved = Object.assign(make("optgroup", ""), { label: "Letras guardadas" });
  for (const [id, name, began] of versions) saved.append(new Option(`${name} · ${timeOf(began)}`, id));
  if (versions.length) list.append(saved);
  byId("set-list").hidden = list.length === 1;
  select();
}

function select() {
  list.value = known.song ?? "";
  if (list.selectedIndex < 0) list.value = "";
}

list.onchange = () => send({ song: list.value });
for (const field of ["songs", "versions"]) on(field, fill);
on("typed", (typed) => Boolean(typed) === Boolean(list.querySelector(`[value=${LATEST}]`)) || fill());
on("song", select);
