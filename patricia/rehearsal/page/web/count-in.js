/** What leads a singer in after a jump: the starting note, then the beats up to the place. */

import { indexAt, song } from "./song.js";

const NOTE_SECONDS = 0.9;
const GAP_SECONDS = 0.25;
const LONGEST_COUNT = 7;

/** Its length in seconds, its note, and its ticks, each timed from its start. */
export function countInFor(section, time, speed) {
  const ticks = ticksBefore(time);
  const seconds = NOTE_SECONDS + GAP_SECONDS + (ticks.length ? (time - ticks[0].start) / speed : 0);
  const sung = section.notes.find((note) => note.end > time + 0.06);
  return {
    seconds,
    note: sung && { key: sung.key, seconds: NOTE_SECONDS },
    ticks: ticks.map(({ start, place }) => ({ start: seconds - (time - start) / speed, place })),
  };
}

/** They start on a downbeat, and are at least three, so that the tempo can be felt. */
function ticksBefore(time) {
  const index = indexAt(song.pulses, time);
  const near = song.pulses.slice(Math.max(0, index - 1), index + 6);
  if (near.length < 2) return [];
  // The middle one of several, since a fermata may lengthen any.
  const lengths = near.slice(1).map((pulse, i) => pulse.start - near[i].start);
  const step = lengths.sort((a, b) => a - b)[(lengths.length - 1) >> 1];
  const next = song.pulses.slice(index).find((pulse) => pulse.start > time - 0.06) ?? song.pulses[index];
  const ticks = [];
  for (let back = 1; ticks.length < 3 || (ticks[0].place && ticks.length < LONGEST_COUNT); back++) {
    const start = next.start - back * step;
    if (start < time - 0.06)
      ticks.unshift({ start, place: (((next.place - back) % next.count) + next.count) % next.count });
  }
  return ticks;
}
