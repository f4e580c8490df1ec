import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadRays } from '../src/index.js';
import { loadRaysPlain } from '../src/plain.js';

const TYPES = [
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
];

const gatesOf = (count) =>
  fc
    .record({
      Type: fc.constantFrom(...TYPES),
      base: fc.constantFrom(-20, 100, 250, 40000),
      gain: fc.constantFrom(0.5, 0.01, 0.4),
      steps: fc.array(
        fc.oneof(
          { weight: 12, arbitrary: fc.integer({ min: 0, max: 40 }).map((n) => n / 4) },
          fc.integer({ min: -90, max: 90 }),
          fc.constantFrom('nodata', 'undetect', Number.NaN, Number.NEGATIVE_INFINITY),
        ),
        { minLength: count, maxLength: count },
      ),
    })
    .map(({ Type, base, gain, steps }) => {
      const codes = { nodata: 127, undetect: 0 };
      const data = Type.from(steps, (step) => codes[step] ?? base + step);
      return { data, gain, offset: -gain * Type.of(base)[0], ...codes };
    });

const cases = fc.integer({ min: 1, max: 90 }).chain((width) =>
  fc.integer({ min: 1, max: width }).chain((end) =>
    fc.record({
      gates: gatesOf(2 * width),
      slope: fc.constantFrom(0, 0.013),
      filter: fc.record({
        end: fc.constant(end),
        farStart: fc.nat(end - 1),
        nearStart: fc.nat(end - 1),
        farNeeded: fc.nat(end >> 1),
        windowDb: fc.constantFrom(2, 0.5),
      }),
    }),
  ),
);

function expectSameMoments(actual, expected) {
  expect(actual.count).toBe(expected.count);
  if (expected.count === 0) return;
  const scale = Math.max(1, Math.abs(expected.mean), expected.sd);
  expect(Math.abs(actual.mean - expected.mean) / scale).toBeLessThan(1e-5);
  expect(Math.abs(actual.sd - expected.sd) / scale).toBeLessThan(1e-3);
}

test('the SIMD kernel equals the plain version for every gate type, length and missing value', () => {
  let scanned = 0;
  const property = fc.property(cases, ({ gates, slope, filter }) => {
    const correction = Float32Array.from({ length: gates.data.length / 2 }, (_, gate) => 40 + slope * gate);
    const [simd, plain] = [loadRays(gates, correction), loadRaysPlain(gates, correction)];
    expect(simd.measuredGates()).toBe(plain.measuredGates());
    expect(simd.power(1)).toEqual(plain.power(1));
    for (const row of [0, 1]) {
      const [actual, expected] = [simd.scan(row, filter), plain.scan(row, filter)];
      expect(actual?.median).toBe(expected?.median);
      if (!expected) continue;
      scanned++;
      expectSameMoments(actual, expected);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
  expect(scanned).toBeGreaterThan(1000);
});

test('keeps the gates near the far median and drops a shower', () => {
  const data = Uint8Array.of(90, 90, 10, 12, 0, 11, 10, 12, 255);
  const rays = loadRays({ data, gain: 1, offset: 0, nodata: 255, undetect: 0 }, new Float32Array(9));
  expect(rays.measuredGates()).toBe(8);
  const filter = { farStart: 4, nearStart: 0, end: 8, farNeeded: 3, windowDb: 2 };
  expect(rays.scan(0, filter)).toEqual({ median: 11, count: 5, mean: 11, sd: Math.sqrt(0.8) });
  expect(rays.scan(0, { ...filter, farNeeded: 4 })).toBeNull();
});
