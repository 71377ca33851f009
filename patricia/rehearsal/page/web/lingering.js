/**
 * A section at any speed, slowed as a singer would do it: vowels and rests grow, and consonants do not.
 *
 * The recording always plays at its own speed, so its pitch cannot change. Inside a steady vowel it steps back now
 * and then, by a whole number of periods, until the next vowel will fall on its beat. In a long note a step is a whole
 * cycle of the vibrato, which so keeps its rate. `spans.py` says where each vowel is steady.
 *
 * Here all is in frames. `read` is a frame of the song, and `heard` is one of the song at its slower speed.
 */

import { clamp, indexAt, RATE } from "./song.js";

const framesIn = (seconds) => Math.round(seconds * RATE);

const SHORT_STEP = framesIn(0.03);
const LEEWAY = framesIn(0.007); // half the period of the lowest voice
const CROSSFADE = framesIn(0.012);
const REACH = framesIn(0.7); // no step goes further back from where a block starts
const LEVELLING = framesIn(0.15); // after a step in a swell or a taper, the level returns over about this long
const MOST_GAIN = 1.2;
const ON_THE_BEAT = 0.06; // seconds; a played MIDI file is no more exact

/** Where the recording has a span's beat. */
const recordedAt = (span) => span.start + span.late;

/** When a passage that starts or ends at a time does so in a section: a consonant comes before its beat. */
export function edgeOf(section, time, speed) {
  const span = section.spans[indexAt(section.spans, time + ON_THE_BEAT)];
  return framesIn(span.start > time - ON_THE_BEAT ? span.start / speed + span.edge - recordedAt(span) : time / speed);
}

export class LingeringReader {
  constructor(recording, speed, heard) {
    this.recording = recording;
    this.spans = recording.section.spans;
    this.longStep = framesIn(recording.section.vibrato);
    this.speed = speed;
    this.heard = heard;
    this.enter(Math.min(indexAt(this.spans, (heard / RATE) * speed), this.spans.length - 2));
    this.read = this.placeOf(heard);
    this.gain = 1;
    this.fading = 0;
    this.plan();
  }

  /** The next so many samples. */
  async next(count) {
    const first = this.read - REACH;
    const source = await this.recording.between(first, this.read + count + 2 * CROSSFADE);
    const samples = new Float32Array(count);
    for (let i = 0; i < count; i++, this.read++, this.heard++) {
      if (this.read >= this.actsAt && !this.fading) this.act(source, this.read - first);
      this.gain += (1 - this.gain) / LEVELLING;
      samples[i] = source[this.read - first] * this.gain;
      if (this.fading) {
        const old = source[this.read + this.before.step - first] * this.before.gain;
        samples[i] += (old - samples[i]) * Math.sin((this.fading-- / CROSSFADE) * (Math.PI / 2)) ** 2;
      }
    }
    return samples;
  }

  enter(index) {
    const span = this.spans[index];
    this.index = index;
    this.holdFrom = framesIn(span.holdFrom);
    this.holdUntil = framesIn(span.holdUntil) - CROSSFADE;
    this.end = index + 2 < this.spans.length ? framesIn(recordedAt(this.spans[index + 1])) : Number.MAX_SAFE_INTEGER;
  }

  /** Where to be reading, for one who joins in the middle of the span. */
  placeOf(heard) {
    const [latest, earliest] = [this.index, this.index + 1].map((index) => this.onTimeFor(index, heard));
    const share = clamp((latest - this.holdFrom) / (latest - earliest + this.holdUntil - this.holdFrom), 0, 1);
    return Math.round(latest + share * (earliest - latest));
  }

  /** The frames that have to be added before the span ends. */
  get owed() {
    return Math.round(this.read - this.onTimeFor(this.index + 1, this.heard));
  }

  /** Where to be reading now, so that with no step a span's beat is heard at its time. */
  onTimeFor(index, heard) {
    const span = this.spans[index];
    return heard + (recordedAt(span) - span.start / this.speed) * RATE;
  }

  /** Choose the size and place of the next step, so that the steps are spread evenly. */
  plan() {
    const [owed, room] = [this.owed, this.holdUntil - this.holdFrom];
    if (owed < LEEWAY || this.read > this.holdUntil) {
      [this.step, this.actsAt] = [0, this.end];
      return;
    }
    const isLong = owed >= this.longStep && room > 1.3 * this.longStep;
    this.step = isLong ? this.longStep : Math.min(owed, SHORT_STEP, room - LEEWAY);
    const from = Math.max(this.read, this.holdFrom);
    const evenly = from + (this.holdUntil - from + owed) / (owed / this.step + 1);
    this.actsAt = Math.min(this.holdUntil, Math.max(this.holdFrom + this.step + LEEWAY, Math.round(evenly)));
  }

  act(source, at) {
    if (this.step) this.stepBack(source, at);
    else this.enter(this.index + 1);
    this.plan();
  }

  stepBack(source, at) {
    const isLong = this.step > SHORT_STEP;
    const leeway = isLong ? 3 * LEEWAY : LEEWAY;
    const most = Math.min(this.step + leeway, this.owed + LEEWAY);
    const step = smoothestStep(source, at, this.step, Math.max(LEEWAY, this.step - leeway), most);
    this.read -= step;
    this.before = { step, gain: this.gain };
    const evened = this.gain * Math.sqrt(powerAt(source, at) / powerAt(source, at - step));
    this.gain = isLong ? clamp(evened, 0.5, MOST_GAIN) : this.gain;
    this.fading = CROSSFADE;
  }
}

/** The step back, in a range, after which the wave is most like what it would have been. */
function smoothestStep(source, at, usual, least, most) {
  let [best, leastDifference] = [usual, difference(source, at, usual)];
  for (let step = least; step <= most && leastDifference > 1e-9; step++) {
    const own = difference(source, at, step);
    if (own < leastDifference) [best, leastDifference] = [step, own];
  }
  return best;
}

function difference(source, at, step) {
  let sum = 0;
  for (let i = at - LEEWAY; i < at + CROSSFADE; i += 2) sum += (source[i] - source[i - step]) ** 2;
  return sum;
}

function powerAt(source, at) {
  return source.subarray(at - 2 * CROSSFADE, at + CROSSFADE).reduce((sum, sample) => sum + sample * sample, 1e-4);
}
