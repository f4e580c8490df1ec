// What the tests of the codecs share.
import { execFileSync } from 'node:child_process';
import { seededRandom } from '../../analysis/src/random.js';
import { CODECS } from '../src/codecs/registry.js';

/** Whole numbers below a limit. */
export function seeded(seed) {
  const random = seededRandom(seed);
  return (limit) => Math.floor(random() * limit);
}

/** Noise, runs and repeats, which between them take every path of a decoder. */
export function mixedBytes(size, seed = 1) {
  const random = seeded(seed);
  const bytes = Buffer.alloc(size);
  for (let at = 0; at < size; ) {
    const end = Math.min(size, at + 1 + random(random(4) ? 20 : 700));
    const [kind, back, spread] = [random(4), 1 + random(random(2) ? 20 : at + 1), 1 << random(9)];
    if (kind === 0) bytes.fill(random(256), at, end);
    else for (let i = at; i < end; i++) bytes[i] = kind === 1 && back <= i ? bytes[i - back] : random(spread);
    at = end;
  }
  return bytes;
}

export function packWith(command, input) {
  const [program, ...args] = command.split(' ');
  return execFileSync(program, [...args, '-c', '-f'], { input, maxBuffer: 1 << 30 });
}

/** A copy with a few bytes changed, and at times with its end cut off. */
export function mutated(bytes, random) {
  const copy = Buffer.from(bytes.subarray(0, random(5) ? bytes.length : 1 + random(bytes.length)));
  for (let count = 1 + random(3); count > 0; count--) {
    const at = random(random(2) ? copy.length : Math.min(copy.length, 100));
    copy[at] = [0, 255, random(256), copy[at] ^ (1 << random(8))][random(4)];
  }
  return copy;
}

export async function* inPieces(bytes, size = 1 << 20) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export function codecOf(bytes) {
  return CODECS.find((codec) => codec.matches(bytes.subarray(0, 1024)));
}

/** All that a stream gave, and the error that ended it. */
export async function drain(stream) {
  const pieces = [];
  let error = null;
  try {
    for await (const piece of stream) pieces.push(piece);
  } catch (thrown) {
    error = thrown;
  }
  return { bytes: Buffer.concat(pieces), error };
}

export async function unpack(packed, pieceSize?) {
  return drain((await codecOf(packed).load())(inPieces(packed, pieceSize)));
}
