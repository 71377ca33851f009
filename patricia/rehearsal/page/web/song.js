/** The song, as `practice.py` wrote it into the page. Times are in seconds at full speed. */

export const byId = (id) => document.getElementById(id);

const parsed = new Promise((resolve) => {
  if (document.readyState === "loading") addEventListener("DOMContentLoaded", resolve);
  else resolve();
});

/** The text of a block of data, which the browser may not have reached yet. It fails in a file that is cut short. */
export async function textOf(id) {
  if (!byId(id)?.nextSibling) await parsed;
  if (!byId(id)?.nextSibling) throw new Error(`The page has no ${id}.`);
  return byId(id).textContent;
}

const data = JSON.parse(byId("song").textContent);

function sectionFrom({ notes, spans, stanzas, ...rest }, index) {
  const lineFrom = (words) => ({
    start: words[0][0],
    end: words.at(-1)[1],
    words: words.map(([start, end, text]) => ({ start, end, text })),
  });
  const own = stanzas.map(([label, lines]) => ({ label, start: lines[0][0][0], lines: lines.map(lineFrom) }));
  const lines = own.flatMap((stanza) => stanza.lines);
  return {
    ...rest, // its name, voice, gain and pan, and the seconds in a cycle of its vibrato
    index,
    notes: notes.map(([start, end, key]) => ({ start, end, key })),
    spans: spans.map(([start, edge, holdFrom, holdUntil, late]) => ({ start, edge, holdFrom, holdUntil, late })),
    stanzas: own,
    lines,
    words: lines.flatMap((line) => line.words),
  };
}

export const song = {
  ...data,
  sections: data.sections.map(sectionFrom),
  keyboard: data.keyboard.map(([start, end, key, gain]) => ({ start, end, key, gain })),
  /** In the order sung. `written` is a bar's place in the engraved score. */
  bars: data.bars.map(([start, end, number, written, followsLeap]) => ({ start, end, number, written, followsLeap })),
  /** The metronome's ticks. `place` counts from 0 to `count` in each bar. */
  pulses: data.pulses.map(([start, place, count]) => ({ start, place, count })),
};

export const RATE = song.audio.rate;

/** The index of the last item that has started by a time, or else 0. */
export function indexAt(items, time) {
  let [low, high] = [0, items.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (items[middle].start <= time + 1e-3) low = middle;
    else high = middle;
  }
  return low;
}

export const itemAt = (items, time) => items[indexAt(items, time)];

export const clamp = (value, least, most) => Math.min(most, Math.max(least, value));
