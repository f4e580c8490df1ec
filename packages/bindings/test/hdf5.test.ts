import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { DETECTION_THRESHOLDS, resolveSettings, SunhitError } from '@sunhit/analysis';
import { scanFile } from '@sunhit/bindings';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { DATA, dataTest, filesIn, must, PYTHON, scratchFolders, testWith } from '../../../test/support.js';
import { readVolume, useVolume } from '../src/formats/read.js';
import { openDirect } from '../src/hdf5/direct.js';
import { loadLibrary, openWithLibrary } from '../src/hdf5/library.js';
import { Unsupported } from '../src/hdf5/types.js';
import { bytesSource } from '../src/io/source.js';
import { scanVolume } from '../src/scan/volume.js';
import { sunnyVolume } from './samples.js';

const scratch = scratchFolders();
const settings = resolveSettings(DETECTION_THRESHOLDS);
const scan = (opened) => scanVolume({ ...opened, reader: 'direct' }, settings, '(bytes)');
function readDirectly(source, use) {
  try {
    return useVolume({ source, name: '' }, use, 'direct');
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}
const readWithLibrary = (source, use) => readVolume({ source, name: '' }, use, 'h5wasm');
const asBuffer = (data) => Buffer.from(data.buffer, data.byteOffset, data.byteLength);
let sunny: Awaited<ReturnType<typeof sunnyVolume>>;

beforeAll(async () => {
  sunny = await sunnyVolume();
});

/** Every member, attribute and gate, and the hits. */
async function expectReadersAgree(file) {
  const library = await loadLibrary();
  const source = bytesSource(readFileSync(file));
  const [ours, theirs] = [openDirect(source), openWithLibrary(library, source)];
  library.FS.writeFile('/names.h5', readFileSync(file));
  const names = new library.File('/names.h5', 'r');
  function compare(a, b, path) {
    expect(a.childNames().sort(), `${file} ${path}`).toEqual(b.childNames().toSorted());
    for (const name of library.Module.get_attribute_names(names.file_id, path)) {
      expect(a.attribute(name), `${file} ${path} ${name}`).toEqual(b.attribute(name));
    }
    if (/data\d+\/data\/$/.test(path)) {
      const { rows } = b.matrix();
      const [actual, expected] = [a, b].map((dataset) => dataset.matrix().read(0, rows - 1).data);
      expect(actual.constructor).toBe(expected.constructor);
      expect(asBuffer(actual).equals(asBuffer(expected)), `${file} ${path}`).toBe(true);
    }
    for (const name of a.childNames()) compare(a.child(name), b.child(name), `${path}${name}/`);
  }
  compare(ours.root, theirs.root, '/');
  for (const opened of [ours, theirs, names]) opened.close();
  if (!file.includes('not-polar'))
    expect(readDirectly(source, scan)).toEqual(await readWithLibrary(source, scan));
}

dataTest('the direct reader equals h5wasm on every sample file', async () => {
  const files = filesIn(DATA).filter((file) => /\.(h5|hdf)$/.test(file));
  expect(files.length).toBeGreaterThan(1000);
  for (const file of files) await expectReadersAgree(file);
});

testWith({ h5py: PYTHON })(
  'every layout, type and byte order gives the same hits, by the reader meant for it',
  async () => {
    const [original, folder] = [join(scratch(), 'sunny.h5'), scratch()];
    writeFileSync(original, sunny.bytes);
    must(PYTHON, [join(import.meta.dirname, 'layouts.py'), original, folder]);
    expect(filesIn(folder)).toHaveLength(30);
    for (const file of filesIn(folder)) {
      const reader = basename(file).startsWith('library-') ? 'h5wasm' : 'direct';
      const hits = sunny.hits.map((hit) => ({ ...hit, file, radar: 'Bålsta' }));
      expect(await scanFile(file), file).toMatchObject({ reader, hits, warnings: [] });
      if (reader === 'direct' && !file.includes('user-block')) await expectReadersAgree(file);
    }
  },
);

test('cut and mutated files end in a result or a clean error', () => {
  const { bytes } = sunny;
  const endings = new Set();
  // Metadata is mostly zeros, unlike compressed gates; three mutations in four go there.
  const inMetadata = [...bytes.keys()].filter(
    (at) => bytes[at] !== 0 && bytes.subarray(at, at + 12).filter((byte) => !byte).length > 2,
  );
  const place = fc.oneof(
    { weight: 3, arbitrary: fc.nat(inMetadata.length - 1).map((i) => inMetadata[i]) },
    fc.nat(bytes.length - 1),
  );
  const mutation = fc.tuple(place, fc.nat(3), fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 127, 255)));
  const property = fc.property(
    fc.array(mutation, { minLength: 1, maxLength: 6 }),
    fc.option(fc.nat(bytes.length), { freq: 2 }),
    (mutations, cut) => {
      const copy = bytes.slice(0, mutations.length > 4 ? (cut ?? undefined) : undefined);
      for (const [at, shift, value] of mutations) copy[at + shift] = value;
      const inner = bytesSource(copy);
      const read = (target, at, length, position) => {
        expect(position + length).toBeLessThanOrEqual(copy.length);
        // The buffer may be left from a larger file, up to the size that is reused.
        expect(target.length).toBeLessThanOrEqual(2 ** 24);
        inner.read(target, at, length, position);
      };
      try {
        const result = readDirectly({ size: copy.length, read }, scan);
        endings.add(result ? (result.warnings.length > 0 ? 'warning' : 'result') : 'unsupported');
      } catch (error) {
        if (!(error instanceof SunhitError)) throw error;
        endings.add(error.code);
      }
    },
  );
  fc.assert(property, { seed: 5, numRuns: 6000, unbiased: true });
  expect([...endings]).toEqual(
    expect.arrayContaining(['result', 'warning', 'unsupported', 'damaged-file', 'not-radar-data']),
  );
});

test('a header that continues in itself is a cycle', async () => {
  const bytes = Buffer.from(sunny.bytes);
  const message = bytes.readUInt32LE(64) + 16;
  bytes.writeUInt16LE(0x10, message);
  bytes.writeBigUInt64LE(BigInt(message), message + 8);
  bytes.writeBigUInt64LE(24n, message + 16);
  await expect(scanFile(bytes)).rejects.toThrow('cycle');
});

test('a chunk whose checksum fails gives no hit, and costs only its sweep', async () => {
  const bytes = Buffer.from(sunny.bytes);
  let [a, b] = [1, 0];
  for (const gate of sunny.sweeps[1].reflectivity.data) [a, b] = [(a + gate) % 65521, (b + a + gate) % 65521];
  bytes[bytes.indexOf(Buffer.from([b >> 8, b & 255, a >> 8, a & 255]))] ^= 1;
  expect(await scanFile(bytes)).toMatchObject({
    hits: [],
    warnings: ['dataset2: damaged HDF5: a compressed chunk fails its checksum'],
  });
});
