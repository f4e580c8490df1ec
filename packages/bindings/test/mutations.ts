// Seeded fuzzing of the readers of HDF5 and netCDF files.
import { DETECTION_THRESHOLDS, resolveSettings, SunhitError } from '@sunhit/analysis';
import fc from 'fast-check';
import { useVolume } from '../src/formats/read.js';
import { openDirect } from '../src/hdf5/direct.js';
import { lookup3 } from '../src/hdf5/extended/checksum.js';
import { Unsupported } from '../src/hdf5/types.js';
import { bytesSource } from '../src/io/source.js';
import { scanVolume } from '../src/scan/volume.js';

const settings = resolveSettings(DETECTION_THRESHOLDS);
const scan = (source) =>
  useVolume({ source, name: '' }, (opened) => scanVolume(opened, settings, ''), 'direct');
const viewOf = (bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Where a structure's checksum lies: after it, or in a heap's block inside, where it counts as zeros. */
function checksumPlace(bytes, start, length) {
  const view = viewOf(bytes.slice(start, start + length + 4));
  const fits = (at) => {
    const stated = view.getUint32(at, true);
    view.setUint32(at, 0);
    const actual = lookup3(view, 0, length);
    view.setUint32(at, stated, true);
    return actual === stated;
  };
  return start + ([17, 18].find((at) => at + 4 <= length && fits(at)) ?? length);
}

/** The structures that have a checksum. */
function checksummed(bytes) {
  if (bytes[1] !== 0x48) return [];
  const file = openDirect(bytesSource(bytes));
  const visit = (object) => {
    object.attribute('absent');
    const dataset = object.dataset();
    if (dataset?.holds === 'numbers' && dataset.shape.length === 2)
      dataset.numbers(0, dataset.shape[0] - 1, false);
    for (const name of object.childNames()) visit(object.child(name));
  };
  visit(file.root);
  const { verified = [] } = file.root.image;
  file.close();
  return [...verified].map(([start, length]) => ({ start, length, at: checksumPlace(bytes, start, length) }));
}

/** Checksums would catch nearly all damage before a parser sees it. */
function reseal(bytes, { start, length, at }) {
  const view = viewOf(bytes);
  view.setUint32(at, 0);
  view.setUint32(at, lookup3(view, start, length), true);
}

/**
 * Scans cut and mutated copies of a file, whose reader must be loaded. Throws on anything but a result or a
 * SunhitError, and returns the kinds of ending that it saw.
 */
export function fuzz(original, runs, metadataEnd = original.length) {
  const bytes = new Uint8Array(original);
  const sealed = checksummed(bytes);
  const endings = new Set();
  // Metadata is mostly zeros, unlike compressed gates; three mutations in four go there.
  const inMetadata = [];
  for (let at = 0, zeros = 0; at < metadataEnd; at++) {
    zeros += Number(bytes[at + 11] === 0) - Number(bytes[at - 1] === 0 && at > 11);
    if (bytes[at] !== 0 && zeros > 2) inMetadata.push(at);
  }
  const place = fc.oneof(
    { weight: 3, arbitrary: fc.nat(inMetadata.length - 1).map((i) => inMetadata[i]) },
    fc.nat(bytes.length - 1),
  );
  const mutation = fc.tuple(place, fc.nat(3), fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 127, 255)));
  const property = fc.property(
    fc.array(mutation, { minLength: 1, maxLength: 6 }),
    fc.option(fc.nat(bytes.length), { freq: 2 }),
    (mutations, cut) => {
      const copy = bytes.slice();
      for (const [at, shift, value] of mutations) {
        copy[at + shift] = value;
        for (const part of sealed)
          if (at + shift >= part.start && at < part.start + part.length) reseal(copy, part);
      }
      const inner = bytesSource(copy.subarray(0, mutations.length > 4 ? (cut ?? undefined) : undefined));
      const read = (target, at, length, position) => {
        // The buffer may be left from a larger file, up to the size that is reused.
        if (!(position >= 0 && position + length <= inner.size && target.length <= 2 ** 24))
          throw new Error(`read ${length} bytes at ${position} into ${target.length}`);
        inner.read(target, at, length, position);
      };
      try {
        endings.add(scan({ size: inner.size, read }).warnings.length > 0 ? 'warning' : 'result');
      } catch (error) {
        if (!(error instanceof SunhitError || error instanceof Unsupported)) throw error;
        endings.add(error instanceof Unsupported ? 'unsupported' : error.code);
      }
    },
  );
  fc.assert(property, {
    seed: 5,
    numRuns: runs,
    unbiased: true,
    endOnFailure: true,
  });
  return [...endings];
}
