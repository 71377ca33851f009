/** Playing, pausing, jumping, looping and the speed. It sends `change` when any of them does. */

import { countInFor } from "./count-in.js";
import { Output, Stream } from "./output.js";
import { clamp, RATE, song } from "./song.js";
import { Take } from "./take.js";

const ROOM_FOR_CONSONANTS = { seconds: 0.35 };
const NO_LEAD_IN = { seconds: 0 };
const TIME_TO_CHANGE = 0.15; // seconds, for making the first block of a take while the last one plays on

export class Player extends EventTarget {
  constructor(mixer) {
    super();
    this.mixer = mixer;
    this.speed = 1;
    this.loop = null;
    this.countsIn = true;
    this.restingAt = 0;
    this.hasJumped = true;
    this.streams = []; // the last is the present one, and any before it sound until it starts
    mixer.addEventListener("change", () => this.output?.balance(mixer.settings()));
  }

  get isPlaying() {
    return this.streams.length > 0;
  }

  /** The song's time that is being heard. */
  get time() {
    return this.isPlaying ? this.timeAt(this.output.heardAt) : this.restingAt;
  }

  get isLeadingIn() {
    const stream = this.streams.at(-1);
    return Boolean(stream?.take.startsAt) && stream.frameAt(this.output.heardAt) < stream.take.startsAt;
  }

  play() {
    if (!this.output) {
      this.output = new Output();
      this.output.balance(this.mixer.settings());
      // A telephone call stops the audio, and the button should say so.
      this.output.context.onstatechange = () => this.output.context.state === "interrupted" && this.pause();
    }
    this.output.context.resume();
    this.begin(this.restingAt, this.hasJumped ? this.leadInTo(this.restingAt) : NO_LEAD_IN);
  }

  pause() {
    if (this.isPlaying) this.rest(this.time, this.isLeadingIn);
  }

  /** A place outside the loop ends the loop. */
  jump(time) {
    const place = clamp(time, 0, song.end);
    if (this.loop && (place < this.loop.start - 1e-3 || place >= this.loop.end - 1e-3)) this.loop = null;
    if (this.isPlaying) this.begin(place, this.leadInTo(place));
    else this.rest(place, true);
  }

  setSpeed(speed) {
    this.speed = speed;
    this.carryOn();
  }

  /** `loop` has a start and an end, or is null. */
  setLoop(loop) {
    const time = this.time;
    this.loop = loop;
    if (loop && (time < loop.start || time >= loop.end)) this.jump(loop.start);
    else this.carryOn();
  }

  timeAt(clock) {
    const stream = this.streams.at(-1);
    return Math.min(song.silentAt, stream.take.timeAt(stream.frameAt(clock)));
  }

  leadInTo(time) {
    return this.countsIn ? countInFor(this.mixer.section, time, this.speed) : ROOM_FOR_CONSONANTS;
  }

  /** Take up a new speed or loop with no gap. */
  carryOn() {
    if (!this.isPlaying) this.dispatchEvent(new Event("change"));
    else if (this.isLeadingIn) this.begin(this.time, this.leadInTo(this.time));
    else {
      const clock = this.output.context.currentTime + TIME_TO_CHANGE;
      const time = this.timeAt(clock);
      const isInside = !this.loop || (time >= this.loop.start && time < this.loop.end);
      this.begin(isInside ? time : this.loop.start, NO_LEAD_IN, clock);
    }
  }

  begin(from, leadIn, clock = 0) {
    const take = new Take({ from, speed: this.speed, loop: this.loop, leadIn });
    const stream = new Stream(this.output, take, clock, {
      onStart: (time) => {
        for (const old of this.streams.splice(0, this.streams.indexOf(stream))) old.stopAt(time);
      },
      onBlockEnd: () => {
        const isOver = take.timeAt((this.output.heardAt - stream.startsAt) * RATE) >= song.silentAt;
        if (isOver && stream === this.streams.at(-1)) this.rest(0, true);
      },
      onError: (error) => {
        this.pause();
        this.dispatchEvent(new ErrorEvent("error", { error }));
      },
    });
    this.streams.push(stream);
    this.dispatchEvent(new Event("change"));
  }

  rest(time, hasJumped) {
    for (const stream of this.streams.splice(0)) stream.stopAt(this.output.context.currentTime);
    [this.restingAt, this.hasJumped] = [time, hasJumped];
    // A running context drains a battery.
    setTimeout(() => this.isPlaying || this.output?.context.suspend(), 5000);
    this.dispatchEvent(new Event("change"));
  }
}
