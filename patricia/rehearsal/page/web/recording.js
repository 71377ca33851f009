/** A section's audio, decoded a piece at a time as it is needed. */

import { RATE, song, textOf } from "./song.js";

const SEAM_FRAMES = 240;
const MOST_PIECES = 6;

let decoder;
let decoderDelay;

async function decoded(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  decoder ??= new OfflineAudioContext(1, 1, RATE);
  return (await decoder.decodeAudioData(bytes.buffer)).getChannelData(0);
}

/** Where a piece's own frames start once this browser has decoded it, found from a click. */
async function firstFrame() {
  const samples = await decoded(await textOf("ruler"));
  return samples.reduce((best, sample, i) => (sample > samples[best] ? i : best), 0);
}

/** Its ends are faded, so that it adds up with its neighbours. */
async function pieceFrom(id) {
  const base64 = await textOf(id);
  if (!base64) return []; // the section rests throughout
  decoderDelay ??= firstFrame();
  const [first, samples] = await Promise.all([decoderDelay, decoded(base64)]);
  const piece = samples.subarray(first, first + song.audio.piece + SEAM_FRAMES);
  for (let i = 0; i < SEAM_FRAMES; i++) {
    piece[i] *= i / SEAM_FRAMES;
    piece[song.audio.piece + i] *= 1 - i / SEAM_FRAMES;
  }
  return piece;
}

export class Recording {
  constructor(section) {
    this.section = section;
    this.pieces = new Map();
  }

  /** The samples between two frames of the song. */
  async between(from, until) {
    const length = song.audio.piece;
    const start = from + Math.round(song.audio.delay * RATE);
    const samples = new Float32Array(until - from);
    for (let number = Math.floor((start - SEAM_FRAMES) / length); number * length < start + samples.length; number++) {
      const piece = await this.piece(number);
      const offset = number * length - start;
      const end = Math.min(samples.length, offset + piece.length);
      for (let i = Math.max(0, offset); i < end; i++) samples[i] += piece[i - offset];
    }
    return samples;
  }

  piece(number) {
    if (number < 0 || number >= song.audio.pieces) return [];
    const piece = this.pieces.get(number) ?? pieceFrom(`piece-${this.section.index}-${number}`);
    this.pieces.delete(number); // so that the one used longest ago is first
    this.pieces.set(number, piece);
    if (this.pieces.size > MOST_PIECES) this.pieces.delete(this.pieces.keys().next().value);
    return piece;
  }
}
