/** The set list, voice, style and room; the level meter; and recording. */

import { byId, showPressed } from "./dom.js";
import { singTypedWords, typed } from "./editor.js";
import { known, on, send } from "./link.js";

const LABELS = {
  style: { solo: "Solista", choir: "Coralista", plain: "Som liso" },
  room: { none: "Nenhuma", studio: "Estúdio", hall: "Sala de concerto", church: "Igreja" },
};
const TYPED = "typed";

const [song, record] = [byId("song"), byId("record")];

function fill(field) {
  const names = new Set([...(known.menus?.[`${field}s`] ?? []), known[field] ?? []].flat());
  const label = (name) => LABELS[field]?.[name] ?? name[0].toUpperCase() + name.slice(1);
  byId(field).replaceChildren(...[...names].map((name) => new Option(label(name), name)));
  byId(field).value = known[field];
}

function fillSongs() {
  const songs = known.menus?.songs ?? [];
  const options = songs.map(([number, name]) => new Option(name, number));
  const placeholder = Object.assign(new Option("Escolher…", ""), { disabled: true });
  song.replaceChildren(placeholder, ...options, ...(typed.words ? [new Option("Letra digitada", TYPED)] : []));
  song.value = known.song ?? "";
  byId("set-list").hidden = songs.length === 0;
}

for (const field of ["voice", "style", "room"]) {
  byId(field).onchange = ({ target }) => send({ [field]: target.value });
  on(field, () => fill(field));
  on("menus", () => fill(field));
}
song.onchange = () => (song.value === TYPED ? singTypedWords() : send({ song: Number(song.value) }));
for (const field of ["menus", "song", "edited"]) on(field, fillSongs);

record.onclick = () => send({ record: !known.take });
on("take", (name) => {
  showPressed(record, Boolean(name));
  record.textContent = name ? "Parar e salvar" : "Gravar";
  record.title = name ?? "";
});
on("level", (decibels) => {
  byId("level").value = decibels;
});
