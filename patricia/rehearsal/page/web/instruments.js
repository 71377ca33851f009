/** What the page plays by itself, and so at any speed: the keyboard and the metronome. */

import { RATE } from "./song.js";

const RELEASE_FRAMES = 0.12 * RATE;
const ATTACK_FRAMES = 0.004 * RATE;
const TICK_FRAMES = 0.04 * RATE;

/**
 * Add a note to a block of samples. It starts at a frame of that block, which may lie outside it.
 * The sound is that of the keyboard's SynthDef.
 */
export function addKey(block, start, frames, key, gain) {
  const hertz = 440 * 2 ** ((key - 69) / 12);
  const [from, until] = [Math.max(0, start), Math.min(block.length, start + frames + RELEASE_FRAMES)];
  for (let n = 1; n <= 5 && hertz * n < 11_000 && from < until; n++) {
    // A dying sine is a point that spirals inward, which costs far less than Math.sin.
    const [turn, decay] = [(2 * Math.PI * hertz * n) / RATE, Math.exp((-0.7 * n) / RATE)];
    const [cos, sin] = [decay * Math.cos(turn), decay * Math.sin(turn)];
    const size = ((gain * 0.16) / n ** 1.3) * decay ** (from - start);
    let x = size * Math.cos(turn * (from - start));
    let y = size * Math.sin(turn * (from - start));
    for (let i = from; i < until; i++) {
      const age = i - start;
      block[i] += y * Math.min(1, age / ATTACK_FRAMES, 1 - (age - frames) / RELEASE_FRAMES);
      const turned = x * cos - y * sin;
      y = x * sin + y * cos;
      x = turned;
    }
  }
}

export function addTick(block, start, isDownbeat) {
  const turn = (2 * Math.PI * (isDownbeat ? 2093 : 1568)) / RATE;
  for (let i = Math.max(0, start); i < Math.min(block.length, start + TICK_FRAMES); i++) {
    block[i] += (isDownbeat ? 0.4 : 0.28) * Math.sin(turn * (i - start)) * Math.exp((-6 * (i - start)) / TICK_FRAMES);
  }
}
