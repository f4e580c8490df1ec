import { constants, deflateSync, inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InflateError, Inflation, inflate } from '../src/index.js';

const run = (stream, size, wanted?) =>
  Buffer.from(inflate(stream.length, (into) => into.set(stream), size, wanted));

// Runs, short periods, far repeats and skewed noise, which gives codes of up to 15 bits.
const contents = fc
  .array(fc.tuple(fc.integer({ min: 1, max: 9000 }), fc.nat(40), fc.integer({ min: 1, max: 1e9 })), {
    maxLength: 12,
  })
  .map((parts) => {
    const bytes = [];
    for (let [length, period, state] of parts) {
      const distance = period > 30 ? (state % 30000) + 1 : period;
      for (let i = 0; i < length; i++) {
        state = (state * 48271) % 0x7fffffff;
        const repeats = period % 5 > 0 && bytes.length >= distance && state % 50 > 0;
        bytes.push(repeats ? bytes.at(-distance) : -Math.log(state / 0x7fffffff) * (period + 1));
      }
    }
    return Buffer.from(bytes);
  });
const options = fc.record({
  level: fc.nat(9),
  memLevel: fc.integer({ min: 1, max: 9 }),
  strategy: fc.constantFrom(0, 0, constants.Z_FIXED, constants.Z_HUFFMAN_ONLY, constants.Z_RLE),
});

test('inflates what zlib deflates, whole or up to any byte', () => {
  const property = fc.property(contents, options, fc.nat(), (bytes, zlibOptions, cut) => {
    const stream = deflateSync(bytes, zlibOptions);
    const wanted = cut % (bytes.length + 1);
    expect(run(stream, bytes.length).equals(bytes)).toBe(true);
    expect(run(stream, bytes.length, wanted).equals(bytes.subarray(0, wanted))).toBe(true);
  });
  fc.assert(property, { seed: 2, numRuns: 400 });
});

test('goes on where it stopped, and reads no byte twice unless another stream came between', () => {
  const cuts = fc.array(fc.nat(), { maxLength: 6 });
  const property = fc.property(
    contents,
    options,
    cuts,
    fc.boolean(),
    (bytes, zlibOptions, places, isDisturbed) => {
      // An even end makes the start take more than its share of the stream.
      const whole = Buffer.concat([bytes, Buffer.alloc(bytes.length % 3 ? 0 : 60000)]);
      const stream = deflateSync(whole, zlibOptions);
      let bytesRead = 0;
      const read = (target, at, length, from) => {
        bytesRead += stream.copy(target, at, from, from + length);
      };
      const inflation = new Inflation({ read }, 0, stream.length, whole.length);
      for (const wanted of places
        .map((place) => place % (whole.length + 1))
        .filter((end) => end < whole.length)) {
        expect(whole.subarray(0, wanted).equals(inflation.upTo(wanted))).toBe(true);
        if (isDisturbed) run(deflateSync('other'), 5);
      }
      expect(whole.equals(inflation.upTo(whole.length))).toBe(true);
      if (!isDisturbed) expect(bytesRead).toBe(stream.length);
    },
  );
  fc.assert(property, { seed: 4, numRuns: 400 });
});

test('a mutated stream is refused unless zlib reads the same from it', () => {
  const property = fc.property(contents, options, fc.nat(), fc.nat(7), (bytes, zlibOptions, place, bit) => {
    const stream = deflateSync(bytes, zlibOptions);
    stream[2 + (place % (stream.length - 2))] ^= 1 << bit;
    let result: Buffer;
    try {
      result = run(stream, bytes.length);
    } catch (error) {
      return error instanceof InflateError;
    }
    return result.equals(inflateSync(stream));
  });
  fc.assert(property, { seed: 3, numRuns: 600 });
});

test('names each fault', () => {
  const stream = deflateSync(Buffer.alloc(100000, 255));
  expect(run(stream, 100000).every((byte) => byte === 255)).toBe(true);
  expect(() => run(stream, 500)).toThrow('more than its stated size');
  expect(() => run(stream, 100001)).toThrow('less than its stated size');
  expect(() => run(stream.subarray(0, -2), 100000)).toThrow('ends early');
  stream[stream.length - 1] ^= 1;
  expect(() => run(stream, 100000)).toThrow('checksum');
});
