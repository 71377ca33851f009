/** Notes by name. The song has no key signature, so the one that fits most of its notes says which are sharps. */

import { song } from "./song.js";

const IN_FIFTHS = ["Fá", "Dó", "Sol", "Ré", "Lá", "Mi", "Si"];

/** Fifths are counted from Dó. */
const classOf = (fifths) => (((7 * fifths) % 12) + 12) % 12;

function likeliestSignature() {
  const seconds = new Array(12).fill(0);
  for (const note of song.sections.flatMap((section) => section.notes)) seconds[note.key % 12] += note.end - note.start;
  const fit = (sharps) => IN_FIFTHS.reduce((sum, _, i) => sum + seconds[classOf(sharps - 1 + i)], 0);
  return [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, -6].reduce((best, sharps) =>
    fit(sharps) > fit(best) + 1e-6 ? sharps : best,
  );
}

const namesByClass = [];
for (let fifths = likeliestSignature() - 3, left = 12; left; fifths++, left--) {
  const sign = ["♭♭", "♭", "", "♯"][Math.floor((fifths + 15) / 7)];
  namesByClass[classOf(fifths)] = IN_FIFTHS[(fifths + 15) % 7] + (sign ?? "♯♯");
}

export const nameOfKey = (key) => namesByClass[key % 12];
