/** The way to the speakers: a take's blocks, queued on the audio clock, through a gain and a pan for each channel. */

import { RATE } from "./song.js";
import { CHANNEL_COUNT } from "./take.js";

const BLOCK_FRAMES = RATE / 2;
const AHEAD_SECONDS = 2; // a browser may wake a hidden page only once a second
const SOONEST_SECONDS = 0.1; // a block that reaches the audio thread after its time starts late, and the next does not
const FADE_SECONDS = 0.02;

export class Output {
  /** It has to be made in answer to a tap or a key. */
  constructor() {
    // Without this, an iPhone's silent switch mutes the page.
    if (navigator.audioSession) navigator.audioSession.type = "playback";
    this.context = new AudioContext({ sampleRate: RATE, latencyHint: "balanced" });
    this.input = new ChannelSplitterNode(this.context, { numberOfOutputs: CHANNEL_COUNT });
    this.strips = Array.from({ length: CHANNEL_COUNT }, (_, channel) => {
      const [level, side] = [new GainNode(this.context, { gain: 0 }), new StereoPannerNode(this.context)];
      this.input.connect(level, channel).connect(side).connect(this.context.destination);
      return { gain: level.gain, pan: side.pan };
    });
  }

  /** The time on the audio clock of what is being heard. Bluetooth makes that a good deal earlier than now. */
  get heardAt() {
    const { currentTime, baseLatency = 0, outputLatency = 0 } = this.context;
    return currentTime - baseLatency - outputLatency;
  }

  /** Give each channel its gain and pan. */
  balance(settings) {
    for (const [channel, setting] of settings.entries()) {
      for (const name of ["gain", "pan"]) {
        this.strips[channel][name].setTargetAtTime(setting[name], this.context.currentTime, 0.01);
      }
    }
  }
}

/** One take on its way out. */
export class Stream {
  /** `startsAt` is when it should start, on the audio clock. */
  constructor(output, take, startsAt, { onStart, onBlockEnd, onError }) {
    Object.assign(this, { context: output.context, take, startsAt, onStart, onBlockEnd, onError });
    this.fader = new GainNode(this.context, {
      gain: 0,
      channelCount: CHANNEL_COUNT,
      channelCountMode: "explicit",
      channelInterpretation: "discrete",
    });
    this.fader.connect(output.input);
    this.queued = 0;
    this.fill();
  }

  /** The frame of the take at a time on the audio clock. */
  frameAt(time) {
    return Math.min(this.queued, (time - this.startsAt) * RATE);
  }

  stopAt(time) {
    this.isStopped = true;
    this.fader.gain.cancelScheduledValues(time); // it may not have started yet
    this.fader.gain.setTargetAtTime(0, time, FADE_SECONDS / 4);
    setTimeout(() => this.fader.disconnect(), 1000 * (AHEAD_SECONDS + 1));
  }

  async fill() {
    if (this.isFilling) return;
    this.isFilling = true;
    try {
      while (!this.isStopped && this.startsAt + this.queued / RATE < this.context.currentTime + AHEAD_SECONDS) {
        const channels = await this.take.nextBlock(BLOCK_FRAMES);
        if (!this.isStopped) this.queue(channels);
      }
    } catch (error) {
      this.onError(error);
    }
    this.isFilling = false;
  }

  queue(channels) {
    const buffer = new AudioBuffer({ length: BLOCK_FRAMES, numberOfChannels: CHANNEL_COUNT, sampleRate: RATE });
    for (const [channel, samples] of channels.entries()) buffer.copyToChannel(samples, channel);
    // If the phone has fallen behind, the music waits, and nothing is skipped. Blocks must start on whole frames.
    const soonest = this.context.currentTime + SOONEST_SECONDS - this.queued / RATE;
    this.startsAt = Math.round(Math.max(this.startsAt, soonest) * RATE) / RATE;
    const source = new AudioBufferSourceNode(this.context, { buffer });
    source.connect(this.fader);
    source.start(this.startsAt + this.queued / RATE);
    source.onended = () => {
      source.disconnect();
      this.onBlockEnd();
      this.fill();
    };
    if (!this.queued) {
      this.fader.gain.setTargetAtTime(1, this.startsAt, FADE_SECONDS / 4);
      this.onStart(this.startsAt);
    }
    this.queued += BLOCK_FRAMES;
  }
}
