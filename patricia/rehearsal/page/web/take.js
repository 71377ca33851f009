/**
 * All that is heard from one press of a button to the next: a count-in, then the song or the turns of a loop.
 *
 * It is made a block at a time, with a channel for each thing that the mixer has. One buffer carries them all, so
 * they cannot fall out of step.
 */

import { addKey, addTick } from "./instruments.js";
import { edgeOf, LingeringReader } from "./lingering.js";
import { Recording } from "./recording.js";
import { clamp, RATE, song } from "./song.js";

export const [KEYBOARD_CHANNEL, METRONOME_CHANNEL, COUNT_IN_CHANNEL, CHANNEL_COUNT] = [0, 1, 2, 3].map(
  (number) => song.sections.length + number,
);

const CUT_FRAMES = 0.02 * RATE;
const OVERHANG_FRAMES = 0.5 * RATE; // the most that a turn sounds outside its own time

const recordings = song.sections.map((section) => new Recording(section));

/** Decode what a place needs, ahead of its being played. */
export function prepare(time) {
  const frame = Math.round(time * RATE);
  return Promise.all(recordings.map((recording) => recording.between(frame, frame + RATE)));
}

export class Take {
  /** `leadIn` is a count-in, or just `{ seconds }` of room for the first consonants. */
  constructor({ from, speed, loop, leadIn }) {
    Object.assign(this, { from, speed, loop, leadIn });
    this.made = 0;
    this.startsAt = Math.round(leadIn.seconds * RATE);
    this.turns = [new Turn(from, loop?.end ?? song.silentAt, speed, this.startsAt)];
  }

  /** The song's time at a frame of the take. It stands still during the lead-in. */
  timeAt(frame) {
    const { from, loop } = this;
    const time = from + (Math.max(0, frame - this.startsAt) / RATE) * this.speed;
    return loop && time >= loop.end ? loop.start + ((time - loop.end) % (loop.end - loop.start)) : time;
  }

  async nextBlock(frames) {
    const channels = Array.from({ length: CHANNEL_COUNT }, () => new Float32Array(frames));
    const first = this.made;
    this.made += frames;
    while (this.loop && this.turns.at(-1).endsAt < this.made + OVERHANG_FRAMES) {
      this.turns.push(new Turn(this.loop.start, this.loop.end, this.speed, this.turns.at(-1).endsAt));
    }
    this.turns = this.turns.filter((turn) => turn.endsAt + OVERHANG_FRAMES > first);
    this.addCountIn(channels[COUNT_IN_CHANNEL], first);
    await Promise.all(this.turns.map((turn) => turn.addTo(channels, first)));
    return channels;
  }

  addCountIn(block, first) {
    const { note, ticks = [] } = this.leadIn;
    if (note) addKey(block, -first, note.seconds * RATE, note.key, 1.5);
    for (const tick of ticks) addTick(block, Math.round(tick.start * RATE) - first, tick.place === 0);
  }
}

/** One time through a stretch of the song. */
class Turn {
  constructor(from, until, speed, startsAt) {
    Object.assign(this, { from, until, speed });
    this.endsAt = startsAt + ((until - from) / speed) * RATE;
    /** Added to a frame of the slowed song, it gives the frame of the take. */
    this.offset = Math.round(startsAt - (from / speed) * RATE);
    this.readers = [];
  }

  frameOf(time) {
    return Math.round((time / this.speed) * RATE) + this.offset;
  }

  async addTo(channels, first) {
    const until = this.until - 0.01;
    for (const note of song.keyboard) {
      if (note.end > this.from + 0.06 && note.start < until) {
        const [start, end] = [Math.max(note.start, this.from), Math.min(note.end, this.until)].map((t) =>
          this.frameOf(t),
        );
        addKey(channels[KEYBOARD_CHANNEL], start - first, end - start, note.key, note.gain);
      }
    }
    for (const { start, place } of song.pulses) {
      if (start > this.from - 0.01 && start < until)
        addTick(channels[METRONOME_CHANNEL], this.frameOf(start) - first, !place);
    }
    await Promise.all(song.sections.map((section) => this.addSection(section, channels[section.index], first)));
  }

  async addSection(section, block, first) {
    const [start, end] = [this.from, this.until].map((time) => edgeOf(section, time, this.speed) + this.offset - first);
    const [from, until] = [Math.max(0, start), Math.min(block.length, end + CUT_FRAMES)];
    if (from >= until) return;
    this.readers[section.index] ??= new LingeringReader(
      recordings[section.index],
      this.speed,
      first + from - this.offset,
    );
    const samples = await this.readers[section.index].next(until - from);
    for (let i = from; i < until; i++) {
      block[i] += samples[i - from] * clamp(Math.min(i - start, end + CUT_FRAMES - i) / CUT_FRAMES, 0, 1);
    }
  }
}
