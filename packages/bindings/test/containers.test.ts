import {
  closeSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readFileSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { SunhitError } from '@sunhit/analysis';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { must, scratchFolders, testWith, which } from '../../../test/support.js';
import { unpack } from '../src/containers/unpack.js';
import { bytesSource, readBytes } from '../src/io/source.js';

const scratch = scratchFolders();
const zipTest = testWith({ zip: which('zip') });
const LONG_NAME = `${'földer'.repeat(12)}/${'n'.repeat(90)}.txt`;
const noise = (length) => Buffer.from(Array.from({ length }, (_, i) => 97 + ((i * i) % 23)));
const FILES = {
  'a.txt': noise(513),
  'large.txt': noise(1_500_000),
  [LONG_NAME]: noise(1024),
  'z.txt': noise(7),
};
let folder = '';

beforeAll(() => {
  folder = scratch();
  mkdirSync(join(folder, LONG_NAME, '..'));
  for (const [name, bytes] of Object.entries(FILES)) writeFileSync(join(folder, name), bytes);
});

const packed = (script, cwd = folder) =>
  must('bash', ['-ec', script], { cwd, encoding: 'buffer', env: { ...process.env, OUT: scratch() } });

async function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** Each file's bytes, or its fault, by its name. */
async function opened(content) {
  const found = {};
  await unpack('x', content, {
    async file({ path, whole }) {
      const { source, cut } = await whole();
      if (cut) throw cut;
      found[path] = Buffer.from(readBytes(source, 0, source.size)).toString('latin1');
    },
    fault(path, error) {
      found[path] = error;
    },
  });
  return found;
}

/** An archive must give the same in place as from a pipe. */
async function contents(bytes) {
  const inPlace = await opened(bytesSource(bytes));
  const summary = (found) => Object.entries(found).filter(([, value]) => typeof value === 'string');
  const streamed = await opened({ bytes: inPieces(bytes, 7001) });
  expect(summary(inPlace)).toEqual(expect.arrayContaining(summary(streamed)));
  expect(streamed.x?.message).toBe(inPlace.x?.message);
  expect(Object.keys(streamed)).toEqual(Object.keys(inPlace));
  return inPlace;
}

const named = (names = Object.keys(FILES), prefix = 'x') =>
  Object.fromEntries(names.map((name) => [`${prefix}/${name}`, FILES[name].toString('latin1')]));

test.each(['gnu', 'oldgnu', 'ustar', 'pax'])('a %s tar gives its files, long names too', async (format) => {
  expect(await contents(packed(`tar c --format=${format} .`))).toEqual(named());
});

test('the oldest tar has no signature, and links are no files', async () => {
  const script =
    'cp a.txt z.txt $OUT; cd $OUT; ln -s a.txt soft; ln a.txt hard; mkdir d; tar c --format=v7 a.txt soft hard d z.txt';
  expect(await contents(packed(script))).toEqual(named(['a.txt', 'z.txt']));
});

test('a tar that was appended to another is read too, and rubbish after the end is not', async () => {
  const both = Buffer.concat([packed('tar c a.txt'), packed('tar c z.txt'), noise(600)]);
  expect(await contents(both)).toEqual(named(['a.txt', 'z.txt']));
});

test('a size in base 256 is read', async () => {
  const tar = packed('tar c a.txt');
  tar.fill(0, 124, 136).writeUInt16BE(513, 134);
  tar[124] = 0x80;
  seal(tar);
  expect(await contents(tar)).toEqual(named(['a.txt']));
});

function seal(header) {
  header.fill(32, 148, 156);
  header.write(
    `${header
      .subarray(0, 512)
      .reduce((a, b) => a + b)
      .toString(8)
      .padStart(6, '0')}\0`,
    148,
  );
}

test.each(['gnu', 'pax --sparse-version=0.0', 'pax --sparse-version=0.1', 'pax --sparse-version=1.0'])(
  'a sparse file in a %s tar gets its holes back',
  async (format) => {
    const cwd = scratch();
    const file = openSync(join(cwd, 'holes'), 'w');
    // Enough stretches for a map of several blocks.
    for (let i = 0; i < 60; i++) writeSync(file, noise(100 + i), 0, 100 + i, 16_384 * i);
    ftruncateSync(file, 1_000_000);
    closeSync(file);
    writeFileSync(join(cwd, 'z.txt'), FILES['z.txt']);
    const tar = packed(`tar cS --hole-detection=raw --format=${format} holes z.txt`, cwd);
    expect(tar.length).toBeLessThan(400_000);
    expect(await contents(tar)).toEqual({
      'x/holes': readFileSync(join(cwd, 'holes'), 'latin1'),
      ...named(['z.txt']),
    });
  },
);

test('a cut or a broken header is named, and costs only what lies behind it', async () => {
  const tar = packed('tar c -b 1 a.txt z.txt');
  const first = named(['a.txt']);
  for (const length of [1536, 1600])
    expect(await contents(tar.subarray(0, length))).toMatchObject({
      ...first,
      x: { message: 'cut off: the tar ends early' },
    });
  tar[1540] ^= 1;
  expect(await contents(tar)).toMatchObject({
    ...first,
    x: { message: 'damaged tar: no header at byte 1536' },
  });
});

for (const flags of ['-0', '-6', '-Z bzip2', '-fz', '-fd']) {
  zipTest(`a zip made with ${flags} gives its files`, async () => {
    const script = `echo a comment | zip -qrz ${flags} $OUT/a.zip .; cat $OUT/a.zip`;
    expect(await contents(packed(script))).toEqual(named());
  });
}

zipTest('a zip says which file is damaged, encrypted or packed in an unknown way', async () => {
  const zip = packed('zip -q $OUT/a.zip a.txt; zip -q -P secret $OUT/a.zip z.txt; cat $OUT/a.zip');
  const central = zip.indexOf('PK\x01\x02');
  zip[central + 16] ^= 1;
  expect(await contents(zip)).toMatchObject({
    'x/a.txt': { message: 'damaged zip: it fails its checksum' },
    'x/z.txt': { message: expect.stringContaining('encrypted') },
  });
  zip[central + 10] = 14;
  expect((await contents(zip))['x/a.txt'].message).toContain('method 14');
  expect((await contents(zip.subarray(0, central))).x.message).toBe('cut off: the zip ends early');
});

zipTest('archives nest, to a limit', async () => {
  const script = 'tar czf $OUT/in.tgz large.txt z.txt; cd $OUT; zip -q in.zip in.tgz; tar c in.zip';
  const nested = packed(script);
  expect(await contents(nested)).toEqual(named(['large.txt', 'z.txt'], 'x/in.zip/in.tgz'));
  expect((await contents(gzipSync(nested)))['x/in.zip/in.tgz'].message).toContain('archive nesting');
});

test('a tar of too many files is refused before many are read', async () => {
  const header = packed('touch $OUT/e; tar c -C $OUT e').subarray(0, 512);
  const piece = Buffer.concat(Array(1000).fill(header));
  const endless = async function* () {
    for (;;) yield piece;
  };
  let files = 0;
  const faults = [];
  await unpack(
    'x',
    { bytes: endless(), again: endless },
    { file: async () => void files++, fault: (_, { message }) => faults.push(message) },
  );
  expect([files, faults]).toEqual([199, ['over the limit on files in an archive (1000000)']]);
});

zipTest('mutated archives give files or a SunhitError', async () => {
  const cwd = scratch();
  must('bash', ['-ec', `truncate -s 70000 holes; echo end >> holes; echo text > ${'n'.repeat(120)}`], {
    cwd,
  });
  const tars = ['gnu', 'pax', 'pax --sparse-version=0.1'].map((format) =>
    packed(`tar cS -b 1 --format=${format} *`, cwd),
  );
  const zips = ['-0 -fz', '-6'].map((flags) =>
    packed(`echo text > $OUT/a; cd $OUT; zip -q ${flags} a.zip a; cat a.zip`),
  );
  const mutation = fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 48, 55, 57, 128, 255)));
  const codes = new Set();
  const property = fc.asyncProperty(
    fc.constantFrom(...tars, ...zips),
    fc.array(mutation, { minLength: 1, maxLength: 5 }),
    fc.boolean(),
    async (original, mutations, isStreamed) => {
      const bytes = Buffer.from(original);
      const places = [...bytes.keys()].filter((at) => bytes[at] !== 0);
      for (const [index, value] of mutations) {
        const at = places[index % places.length];
        bytes[at] = value;
        const block = bytes.subarray(at - (at % 512));
        if (tars.includes(original) && block.includes('ustar') && block.indexOf('ustar') === 257) seal(block);
      }
      const content = isStreamed ? { bytes: inPieces(bytes, 300) } : bytesSource(bytes);
      await unpack('x', content, {
        file: async ({ head }) => void readBytes(head, Math.max(0, head.size - 100), 100),
        fault(_, error) {
          expect(error).toBeInstanceOf(SunhitError);
          codes.add(error.code);
        },
      });
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 3000, unbiased: true });
  expect([...codes]).toContain('damaged-file');
});

test('endless zeros after a tar, and a sparse file without end, are not read to their end', async () => {
  const bytes = async function* () {
    yield packed('tar c a.txt');
    for (;;) yield new Uint8Array(1 << 20);
  };
  expect(await opened({ bytes: bytes() })).toEqual(named(['a.txt']));
  const sparse = await contents(packed('truncate -s 1T $OUT/hole; tar cS -C $OUT hole'));
  expect(sparse['x/hole'].message).toContain('over the limit on file size');
});
