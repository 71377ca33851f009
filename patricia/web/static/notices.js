/** What the terminal would say: notices that pass, trouble that lasts, and a line of facts. */

import { byId, make } from "./dom.js";
import { known, on } from "./link.js";
import { nameOfKey } from "./piano.js";

const [LEAST_MILLISECONDS, MILLISECONDS_A_LETTER] = [6000, 40];
const MOST_SHOWN = 50;
const TOO_MANY_PAGES = 1013;
const STOPPED =
  "Sem conexão com a Patricia. Se ela foi encerrada, abra o novo endereço ao recomeçar. " +
  "Em Editar letra, ainda dá para copiar a letra.";
const STATES = { following: "Acompanhando", waiting: "Esperando você", lost: "Fora do lugar" };

const list = byId("notices");

function show(text) {
  for (const item of [...list.children]) if (item.textContent === text) item.remove();
  const item = make("li", "", text);
  item.onclick = () => item.remove();
  list.append(item);
  if (list.children.length > MOST_SHOWN) list.firstChild.remove();
  list.scrollTop = list.scrollHeight;
  setTimeout(() => item.remove(), LEAST_MILLISECONDS + MILLISECONDS_A_LETTER * text.length);
}

function troubleOf({ link, trouble }) {
  if (link === TOO_MANY_PAGES) return "Há páginas demais abertas. Feche uma delas.";
  if (link !== true) return STOPPED;
  if (!trouble) return "";
  if (!trouble.hasServer) return "O servidor de som parou. Patricia está tentando recuperá-lo.";
  if (!trouble.hasOutput) return "Não há saída de som. Ligue um fone ou uma caixa.";
  return trouble.mutedBy ? `O CC ${trouble.mutedBy} deixou a voz muda. Aumente esse controle no teclado.` : "";
}

function factsOf({ link, place, heard, keyboards }) {
  if (link !== true) return "";
  if (place) return `${STATES[place.state]}${place.bar === null ? "" : `: compasso ${place.bar}`}, ♩ = ${place.tempo}`;
  if (heard) return `Entrada de áudio: ${heard.key === null ? "sem nota" : nameOfKey(heard.key)}`;
  return keyboards?.length ? `MIDI: ${keyboards.join(", ")}` : "Sem teclado MIDI";
}

on("notices", (notices) => notices.forEach(show));
on("saved", (path) => show(`Gravação salva em ${path}`));
for (const field of ["link", "trouble"]) {
  on(field, () => {
    byId("trouble").textContent = troubleOf(known);
  });
}
for (const field of ["link", "place", "heard", "keyboards"]) {
  on(field, () => {
    byId("facts").textContent = factsOf(known);
  });
}
