import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { DATA, dataTest, filesIn, testWith, which } from '../../../test/support.js';
import { codecOf, drain, inPieces, mixedBytes, mutated, packWith, seeded, unpack } from './packing.js';

const SMALL = mixedBytes(5000);
const LARGE = mixedBytes(2_500_000, 2);
const NOISE = gzipSync(LARGE.subarray(0, 400_000));

function expectBytes({ bytes, error }, expected, label = '') {
  expect(error, label).toBeNull();
  expect(bytes.length, label).toBe(expected.length);
  expect(bytes.equals(expected), label).toBe(true);
}

const VARIANTS = {
  gzip: ['-1', '-9'],
  bzip2: ['-1', '-9'],
  xz: [
    '-0 -C crc32',
    '-1 -C sha256 -T2 --block-size=700000',
    '--lzma2=preset=0,lc=1,lp=3,pb=4 -C none',
    '-2',
  ],
  zstd: ['-1', '-5 --long=27', '--no-check'],
  compress: ['-b 10', '-b 12', '-b 16'],
};

describe.each(Object.keys(VARIANTS))('%s', (name) => {
  const toolTest = testWith({ [name]: which(name) });
  const pack = (bytes) => packWith(name, bytes);
  const hasStreams = name !== 'compress';

  toolTest('gives back what its own program packed, with each of its options', async () => {
    const bytes = Buffer.concat([NOISE, LARGE, NOISE.toReversed(), SMALL]);
    for (const options of VARIANTS[name]) {
      const packed = packWith(`${name} ${options}`, bytes);
      expect(codecOf(packed).name).toBe(name);
      expectBytes(await unpack(packed, 300_001), bytes, options);
    }
  });

  toolTest('reads nothing, runs of each length, periods, and input that comes byte by byte', async () => {
    const runs = Array.from({ length: 300 }, (_, length) => Buffer.alloc(length, length));
    const texts = ['', 'a', 'aaaa', 'xaaaaa', 'ab'.repeat(5000), 'abc'.repeat(2048)].map((text) =>
      Buffer.from(text),
    );
    for (const bytes of [...texts, Buffer.concat(runs), SMALL])
      expectBytes(await unpack(pack(bytes), 1), bytes);
  });

  toolTest(
    'decodes two files at once, in pieces of a few megabytes, and stops when its reader does',
    async () => {
      const decode = await codecOf(pack(SMALL)).load();
      const files = [0, 1].map((seed) =>
        Buffer.concat([Buffer.alloc(12 << 20, seed), mixedBytes(999, seed)]),
      );
      const streams = files.map((bytes) => decode(inPieces(pack(bytes)))[Symbol.asyncIterator]());
      const pieces = [[], []];
      for (let turn = 0; turn < 200; turn++) {
        const { value } = await streams[turn % 2].next();
        if (value) pieces[turn % 2].push(value);
      }
      for (const i of [0, 1]) expect(Buffer.concat(pieces[i]).equals(files[i])).toBe(true);
      expect(Math.max(...pieces.flat().map((piece) => piece.length))).toBeLessThan(4 << 20);

      let [given, isClosed] = [0, false];
      const packed = pack(LARGE);
      async function* endless() {
        try {
          for (; ; given += packed.length) yield packed;
        } finally {
          isClosed = true;
        }
      }
      for await (const _ of decode(endless())) break;
      expect(isClosed).toBe(true);
      expect(given).toBeLessThan(5 << 20);
    },
  );

  toolTest('passes on an error of its input, after what came before it', async () => {
    const packed = packWith(`${name} ${VARIANTS[name][0]}`, LARGE);
    const failure = new Error('the disk is gone');
    async function* failing() {
      yield packed.subarray(0, packed.length >> 1);
      throw failure;
    }
    const { bytes, error } = await drain((await codecOf(packed).load())(failing()));
    expect(error).toBe(failure);
    expect(bytes.length).toBeGreaterThan(0.4 * LARGE.length);
    expect(bytes.equals(LARGE.subarray(0, bytes.length))).toBe(true);
  });

  toolTest('answers any damage with a SunhitError, or with the right bytes', async () => {
    const packed = pack(SMALL);
    const decode = await codecOf(packed).load();
    const random = seeded(7);
    let refused = 0;
    for (let round = 0; round < 600; round++) {
      const result = await drain(decode(inPieces(mutated(packed, random))));
      if (result.error) expect(result.error.name, result.error.stack).toBe('SunhitError');
      else if (hasStreams) expectBytes(result, SMALL);
      if (result.error) refused++;
    }
    expect(refused).toBeGreaterThan(200);
  });

  if (!hasStreams) return;

  toolTest('reads several streams, padded with zeros or followed by a line end', async () => {
    const parts = [SMALL, Buffer.alloc(0), LARGE, SMALL];
    const packed = parts.map((part) => packWith(`${name} -1`, part));
    for (const gap of [0, 3, 70_000]) {
      const file = Buffer.concat([...packed.flatMap((one) => [one, Buffer.alloc(gap)]), Buffer.from('\r\n')]);
      for (const size of [packed[2].length + packed[0].length + packed[1].length, 65_536])
        expectBytes(await unpack(file, size), Buffer.concat(parts));
    }
    const { bytes, error } = await unpack(Buffer.concat([packed[0], SMALL]));
    expect(error.message).toBe(`damaged ${name} data: other data follows its end`);
    expect(bytes.equals(SMALL)).toBe(true);
  });

  toolTest('names an end that is cut off, wherever that is', async () => {
    const one = pack(SMALL.subarray(0, 300));
    const packed = Buffer.concat([one, one]);
    for (let size = 4; size < packed.length; size++) {
      if (size === one.length) continue;
      const { error } = await unpack(packed.subarray(0, size));
      expect(error?.message, `${size}`).toBe(`cut off: the ${name} data ends early`);
    }
  });

  toolTest('notices a change in any of its last bytes, which hold the checksums', async () => {
    const packed = pack(SMALL);
    for (let back = 1; back <= 40; back++) {
      const changed = Buffer.from(packed);
      changed[changed.length - back] ^= 0x80;
      const result = await unpack(changed);
      // Deflate's last byte may end in unused bits.
      if (name !== 'gzip' || back !== 9) expect(result.error?.code, `${back}`).toBe('damaged-file');
    }
  });
});

describe('the particulars of each codec', () => {
  const xzTest = testWith({ xz: which('xz') });
  const zstdTest = testWith({ zstd: which('zstd') });

  test('gzip: a header with extra fields, a name, a comment and a checksum', async () => {
    const header = Buffer.from('\x1f\x8b\x08\x1e\0\0\0\0\0\x03\x03\0a\0bname\0comment\0', 'latin1');
    const crc = crc32(header);
    const file = (sum) => Buffer.concat([header, Buffer.of(sum, sum >> 8), gzipSync(SMALL).subarray(10)]);
    expectBytes(await unpack(file(crc), 5), SMALL);
    expect((await unpack(file(crc + 1))).error.message).toMatch(/header fails its checksum/);
  });

  testWith({ bzip2: which('bzip2') })('bzip2: a block that fails its checksum is not given out', async () => {
    const packed = packWith('bzip2', SMALL);
    packed[10] ^= 1;
    const { bytes, error } = await unpack(packed);
    expect([bytes.length, error.message]).toEqual([0, 'damaged bzip2 data: it fails its checksum']);
  });

  xzTest('xz: matches reach across a history that has moved', async () => {
    const bytes = Buffer.concat(Array.from({ length: 150 }, (_, i) => NOISE.subarray(i, 60_001)));
    expectBytes(await unpack(packWith('xz --lzma2=preset=0,dict=64k', bytes)), bytes);
  });

  xzTest('xz: a dictionary of 4 GiB takes no memory that the data does not fill', async () => {
    const packed = packWith('xz -T1', SMALL);
    packed[16] = 40;
    packed.writeUInt32LE(crc32(packed.subarray(12, 20)), 20);
    expectBytes(await unpack(packed), SMALL);
  });

  xzTest('xz: a lost block is noticed, and other filters are refused by name', async () => {
    const packed = packWith('xz -T2 --block-size=5000', Buffer.concat([SMALL, SMALL]));
    const second = packed.indexOf(packed.subarray(12, 40), 13);
    const lost = await unpack(Buffer.concat([packed.subarray(0, 12), packed.subarray(second)]));
    expect(lost.error.code).toBe('damaged-file');
    expect((await unpack(packWith('xz --delta --lzma2', SMALL))).error.message).toMatch(
      /delta or BCJ filter/,
    );
  });

  zstdTest('zstd: skippable frames, first and last', async () => {
    const skippable = Buffer.from('\x5e*M\x18\x03\0\0\0abc', 'latin1');
    expectBytes(await unpack(Buffer.concat([skippable, packWith('zstd', SMALL), skippable]), 3), SMALL);
  });

  zstdTest('zstd: a window over the limit is refused', async () => {
    const { error } = await unpack(packWith('zstd --long=28', SMALL));
    expect([error.code, error.message]).toEqual([
      'limit-exceeded',
      "over the limit on zstd's window (128 MiB)",
    ]);
  });

  testWith({ compress: which('compress') })('compress: an end within a code is named', async () => {
    const { error } = await unpack(packWith('compress', Buffer.from('abcdefghi')).subarray(0, -1));
    expect(error.message).toMatch(/^cut off/);
  });

  test('compress: a table of nine bits is refused by name', async () => {
    expect((await unpack(Buffer.of(0x1f, 0x9d, 0x89, 97, 0))).error.message).toMatch(/-b 9/);
  });

  test('text that merely starts like a codec is none', () => {
    for (const text of ['BZh9 is a name', 'B', '(', 'TIME UTC0 120000 and more\n', 'radar,time\n'])
      expect(codecOf(Buffer.from(text)), text).toBeUndefined();
  });
});

describe('WMO bulletins', () => {
  const HEADING = 'PAGZ41 EFKL 120500\r\r\n';
  const [START, END] = ['\x01\r\r\n123\r\r\n', '\r\r\n\x03'];
  const bulletin = (before, content, after = '') =>
    Buffer.concat([Buffer.from(before, 'latin1'), content, Buffer.from(after, 'latin1')]);
  const withLength = (bytes, format) => bulletin(`${bytes.length}`.padStart(8, '0') + format, bytes);
  const FORMS = {
    'a heading alone': (content) => bulletin(HEADING, content),
    'a correction, with plain line ends': (content) => bulletin('PAGZ41 EFKL 120500 CCA\n', content),
    'a starting line and a trailer': (content) => bulletin(START + HEADING, content, END),
    'a starting line and no trailer': (content) => bulletin(START + HEADING, content),
    'a length and format 00': (content) => withLength(bulletin(START + HEADING, content, END), '00'),
    'a length and format 01': (content) => withLength(bulletin(HEADING, content), '01'),
    "NOAA's sequence number and identifier": (content) =>
      bulletin('\x01\r\r\n00123 \r\r\nSDUS54 KOUN 011200\r\r\nN0QTLX\r\r\n', content, END),
  };

  test.each(Object.keys(FORMS))('%s', async (form) => {
    for (const content of [SMALL, LARGE]) {
      const file = FORMS[form](content);
      expectBytes(await unpack(file, 50_000), content);
      const { error } = await unpack(Buffer.concat([file, file]), 50_000);
      expect(error.message).toMatch(/several WMO bulletins/);
    }
  });

  test('what closes a file of bulletins, and padding, is no content', async () => {
    const file = FORMS['a length and format 00'](SMALL);
    expectBytes(await unpack(bulletin('', file, '0000000000\n\0\0\0')), SMALL);
  });

  test('a bulletin that is shorter than it says is cut off', async () => {
    const file = FORMS['a length and format 01'](SMALL);
    expect((await unpack(file.subarray(0, -1))).error.message).toMatch(/^cut off/);
  });
});

dataTest('the wrapped samples hold HDF5 files of the size that their superblocks state', async () => {
  for (const folder of ['bzip2', 'xz', 'zstandard', 'wmo-heading']) {
    const { bytes, error } = await unpack(readFileSync(filesIn(join(DATA, 'quirks', folder))[0]));
    expect([error, bytes.toString('latin1', 1, 4), bytes.readUInt32LE(40)]).toEqual([
      null,
      'HDF',
      bytes.length,
    ]);
  }
});
