import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { DETECTION_THRESHOLDS, resolveSettings } from '@sunhit/analysis';
import { scanFile } from '@sunhit/bindings';
import { beforeAll, expect, test } from 'vitest';
import {
  DATA,
  dataTest,
  filesIn,
  must,
  PYTHON,
  ROOT,
  scratchFolders,
  testWith,
} from '../../../test/support.js';
import { readVolume, useVolume } from '../src/formats/read.js';
import { extended, openDirect } from '../src/hdf5/direct.js';
import { loadLibrary, openWithLibrary } from '../src/hdf5/library.js';
import { Unsupported } from '../src/hdf5/types.js';
import { Pending, whenReady } from '../src/io/pending.js';
import { bytesSource } from '../src/io/source.js';
import { scanVolume } from '../src/scan/volume.js';
import { fuzz } from './mutations.js';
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
  await whenReady(extended);
});

const withH5py = testWith({ h5py: PYTHON });
let layoutFolder: string | undefined;

/** The path of a copy of the sunny volume that layouts.py makes, or all copies' folder. */
function layout(name?) {
  if (!layoutFolder) {
    const original = join(scratch(), 'sunny.h5');
    layoutFolder = scratch();
    writeFileSync(original, sunny.bytes);
    must(PYTHON, [join(import.meta.dirname, 'layouts.py'), original, layoutFolder]);
  }
  return name ? join(layoutFolder, `${name}.h5`) : layoutFolder;
}

function expectSameData(ours, theirs, label) {
  expect([ours.shape, ours.holds, ours.chunkRows], label).toEqual([
    theirs.shape,
    theirs.holds,
    theirs.chunkRows,
  ]);
  const rows = ours.shape[0] ?? 1;
  if (ours.shape.includes(0) || ours.shape.length > 2) return;
  if (ours.holds === 'text') expect(ours.texts(), label).toEqual(theirs.texts());
  const fields = ['azimuth_stop', 'timestamp', 'sdp_flag-UL', 'absent'];
  if (ours.holds === 'records') expect(ours.columns(fields), label).toEqual(theirs.columns(fields));
  if (ours.holds !== 'numbers') return;
  const whole = theirs.numbers(0, rows - 1, true).slice();
  if (ours.shape.length === 0) return expect(ours.numbers(0, 0, true)[0], label).toBe(whole[0]);
  const width = whole.length / rows;
  for (const [first, last] of [
    [0, rows - 1],
    [rows >> 2, rows >> 1],
  ]) {
    const actual = ours.numbers(first, last, false);
    expect(actual.constructor, label).toBe(whole.constructor);
    expect(asBuffer(actual).equals(asBuffer(whole.subarray(first * width, (last + 1) * width))), label).toBe(
      true,
    );
  }
}

/** Every member, attribute and gate, and the hits. */
async function expectReadersAgree(file) {
  const library = await loadLibrary();
  const source = bytesSource(readFileSync(file));
  const [ours, theirs] = [openDirect(source), openWithLibrary(library, source)];
  library.FS.writeFile('/names.h5', readFileSync(file));
  const names = new library.File('/names.h5', 'r');
  function compare(a, b, path) {
    expect(a.childNames().sort(), `${file} ${path}`).toEqual(b.childNames().toSorted());
    for (const name of library.Module.get_attribute_names(names.file_id, path).filter(
      (name) => !/^filler\d*[1-9]$/.test(name),
    )) {
      expect(a.attribute(name), `${file} ${path} ${name}`).toEqual(b.attribute(name));
    }
    if (a.dataset()) expectSameData(a.dataset(), b.dataset(), `${file} ${path}`);
    for (const name of a.childNames()) {
      // h5wasm does not open a committed type, and the crowd's links all lead to one group.
      if (!/^link\d\d/.test(name) && b.child(name)) compare(a.child(name), b.child(name), `${path}${name}/`);
    }
  }
  compare(ours.root, theirs.root, '/');
  for (const opened of [ours, theirs, names]) opened.close();
  if (!/not-polar|formats/.test(file))
    expect(readDirectly(source, scan)).toEqual(await readWithLibrary(source, scan));
}

dataTest('the direct reader equals h5wasm on the sample files', async () => {
  const files = filesIn(DATA).filter((file) => readFileSync(file).toString('latin1', 1, 4) === 'HDF');
  expect(files.length).toBeGreaterThan(1000);
  // The simulated radars' files are all alike, and h5wasm lacks LZF.
  for (const file of files.filter((name, i) =>
    name.includes('known-truth') ? i % 50 === 0 : !name.includes('lzf'),
  ))
    await expectReadersAgree(file);
});

withH5py('a file with the layout of an earlier one takes fewer reads, and gives the same result', () => {
  const inner = bytesSource(readFileSync(layout('arrays-of-one')));
  const [first, , third] = [0, 1, 2].map(() => {
    const metadata = { reads: 0, bytes: 0 };
    const read = (target, at, length, position) => {
      // Gates go to buffers of their own, and metadata to its own place in the file's image.
      if (at === position)
        Object.assign(metadata, { reads: metadata.reads + 1, bytes: metadata.bytes + length });
      inner.read(target, at, length, position);
    };
    return { result: readDirectly({ size: inner.size, read }, scan), ...metadata };
  });
  expect(third.result).toEqual(first.result);
  expect(third.reads).toBeLessThan(first.reads);
  expect(third.bytes).toBeLessThanOrEqual(first.bytes);
});

withH5py('every layout, type and byte order gives the same hits, by the reader meant for it', async () => {
  const files = filesIn(layout()).filter((file) => !basename(file).startsWith('refused-'));
  expect(files).toHaveLength(56);
  for (const file of files) {
    const reader = basename(file).startsWith('library-') ? 'h5wasm' : 'direct';
    const hits = sunny.hits.map((hit) => ({ ...hit, file, radar: 'Bålsta' }));
    expect(await scanFile(file), file).toMatchObject({ reader, hits, warnings: [] });
    const source = bytesSource(readFileSync(file));
    if (file.includes('user-block'))
      expect((await readWithLibrary(source, scan)).hits).toHaveLength(hits.length);
    else if (reader === 'direct') await expectReadersAgree(file);
  }
});

const REFUSALS = {
  virtual: 'it uses a virtual dataset, which sunhit cannot read',
  'external-storage': 'it uses external storage',
  'external-link': 'it uses a link to another file for data',
  'plug-in': 'it uses the HDF5 filter 32015 (Zstandard)',
  'half-floats': 'it uses floating-point numbers of 2 bytes',
  'short-chunk': 'a compressed chunk holds less than its stated size',
  'short-lzf': 'an LZF chunk holds less than its stated size',
  'lzf-bomb': 'an LZF chunk holds more than its stated size',
  fletcher: 'a chunk fails its checksum',
  bomb: 'a compressed chunk holds more than its stated size',
};

for (const [name, words] of Object.entries(REFUSALS)) {
  withH5py(`both readers refuse by name: ${name}`, async () => {
    for (const reader of ['direct', 'h5wasm'] as const) {
      const source = bytesSource(readFileSync(layout(`refused-${name}`)));
      const said = await readVolume({ source, name }, scan, reader).then(
        ({ hits, warnings }) => (hits.length > 0 ? 'hits' : warnings.join()),
        (error) => error.message,
      );
      expect(said, reader).toContain(words);
    }
  });
}

withH5py('a bomb that only h5wasm can unpack is refused in bounded memory, and the next file is read', () => {
  const script = `
    import { scanFile } from '@sunhit/bindings';
    const said = await scanFile(process.argv[1]).then(({ warnings }) => warnings.join(), ({ message }) => message);
    const { hits } = await scanFile(process.argv[2]);
    console.log(JSON.stringify({ said, hits: hits.length, peakKb: process.resourceUsage().maxRSS }));`;
  const files = [layout('refused-bomb-in-library'), layout('library-scale-offset')];
  const result = JSON.parse(
    must(process.execPath, ['--input-type=module', '-e', script, ...files], { cwd: ROOT }),
  );
  expect(result).toMatchObject({
    said: expect.stringContaining('over the limit on inflated size'),
    hits: sunny.hits.length,
  });
  expect(result.peakKb).toBeLessThan(700_000);
});

withH5py('a source that lacks each block at first gives the same hits', async () => {
  for (const name of [
    'small-tiles',
    'variable-strings',
    'extensible-array',
    'ordered',
    'lzf',
    'library-n-bit',
  ]) {
    const inner = bytesSource(readFileSync(layout(name)));
    const fetched = new Set();
    const read = (target, at, length, position) => {
      for (let block = position >> 12; block <= (position + length - 1) >> 12; block++)
        if (!fetched.has(block)) throw new Pending(async () => fetched.add(block));
      inner.read(target, at, length, position);
    };
    const result = await readVolume({ source: { size: inner.size, read, isRemote: true }, name }, scan);
    expect(result, name).toEqual(await readVolume({ source: inner, name }, scan));
  }
});

test('cut and mutated files end in a result or a clean error', () => {
  expect(fuzz(sunny.bytes, 4000)).toEqual(
    expect.arrayContaining(['result', 'warning', 'unsupported', 'damaged-file', 'not-radar-data']),
  );
});

withH5py('so do those of the rarer layouts', () => {
  const names = [
    'lzf',
    'fletcher',
    'soft-links',
    'variable-strings',
    'bit-offset',
    'committed-type',
    'fill-value',
  ];
  for (const name of names) expect(fuzz(readFileSync(layout(name)), 200), name).toContain('warning');
});

withH5py('so do those of the newer layouts, even where the checksums fit the damage', () => {
  const names = [
    'ordered',
    'single-chunk',
    'implicit-index',
    'fixed-array',
    'extensible-array',
    'btree-2',
    'soft-links-latest',
  ];
  for (const name of names)
    expect(fuzz(readFileSync(layout(name)), name === 'btree-2' ? 30 : 150), name).toContain('warning');
});

withH5py('damage to the newer metadata fails its checksum', async () => {
  const bytes = readFileSync(layout('v108'));
  bytes[bytes.indexOf('PVOL')] ^= 1;
  await expect(scanFile(bytes)).rejects.toThrow('an object header fails its checksum');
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
