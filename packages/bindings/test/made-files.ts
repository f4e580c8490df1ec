// What the tests of IRIS and Rainbow share: a morning with the sun in one ray, and ways to scan its files.
import { DETECTION_THRESHOLDS, resolveSettings, SunhitError } from '@sunhit/analysis';
import fc from 'fast-check';
import { expect } from 'vitest';
import { readVolume } from '../src/formats/read.js';
import { Pending } from '../src/io/pending.js';
import { bytesSource } from '../src/io/source.js';
import { scanVolume } from '../src/scan/volume.js';

export const SITE = { latitude: 52, longitude: -5.25 };
/** The sun stands at 61.0° in azimuth and 5.4° in elevation. */
export const DAWN_MS = Date.UTC(2024, 5, 1, 5);
export const NIGHT_MS = Date.UTC(2024, 5, 1, 0);

/** A power of −105 dBm/MHz, for a constant of 70 dB and a bandwidth of 1 MHz. */
export const sunDbz = (rangeKm, gas = 0.016) => -35 + 20 * Math.log10(rangeKm) + gas * rangeKm;

const SETTINGS = resolveSettings(DETECTION_THRESHOLDS);

export const scanSource = (source) =>
  readVolume({ source, name: 'f' }, (opened) => scanVolume(opened, SETTINGS, 'f'));
export const scanBytes = (bytes) => scanSource(bytesSource(bytes));
export const withVolume = (bytes, use) =>
  readVolume({ source: bytesSource(bytes), name: 'f' }, ({ volume }) => use(volume));

/** Scans through a source that lacks each block at first, as a remote one does. */
export async function scanInBlocks(bytes, blockBytes = 2048) {
  const blocks = new Set();
  const read = (target, at, length, position) => {
    expect(position >= 0 && position + length <= bytes.length).toBe(true);
    const lacking = [];
    for (let block = Math.floor(position / blockBytes); block * blockBytes < position + length; block++)
      if (!blocks.has(block)) lacking.push(block);
    if (lacking.length > 0) throw new Pending(async () => lacking.map((block) => blocks.add(block)));
    target.set(bytes.subarray(position, position + length), at);
  };
  return { ...(await scanSource({ size: bytes.length, read })), bytesRead: blocks.size * blockBytes };
}

/** Overwrites bytes, mostly at `places`, and cuts the file. Each try must end in a SunhitError or in sound hits. */
export async function fuzz(bytes, places, values = fc.nat(255)) {
  const outcomes = new Set();
  const edit = fc.tuple(fc.oneof(places, fc.nat(bytes.length - 1)), values);
  const cut = fc.option(fc.nat(bytes.length), { nil: bytes.length, freq: 2 });
  const property = fc.asyncProperty(fc.array(edit, { maxLength: 6 }), cut, async (edits, length) => {
    const copy = Uint8Array.from(bytes);
    for (const [at, value] of edits) copy[at] = value;
    try {
      const { hits, warnings } = await scanBytes(copy.subarray(0, length));
      for (const hit of hits)
        expect([hit.power, hit.azimuth, hit.elevation].every(Number.isFinite)).toBe(true);
      outcomes.add(warnings.length > 0 ? 'warning' : 'result');
    } catch (error) {
      if (!(error instanceof SunhitError)) throw error;
      outcomes.add('error');
    }
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.SUNHIT_FUZZ_RUNS ?? 600) });
  expect([...outcomes].sort()).toEqual(['error', 'result', 'warning']);
}
