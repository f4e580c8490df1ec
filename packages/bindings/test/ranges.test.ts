import { describe, expect, test } from 'vitest';
import { whenReady } from '../dist/io/pending.js';
import { blobSource, cachedSource } from '../dist/io/ranges.js';
import { Gate } from '../dist/io/ranges-gate.js';
import { likelyHeadBytes, withLearnedHead } from '../dist/io/ranges-heads.js';
import { readBytes } from '../dist/io/source.js';
import { collect } from '../dist/io/streams.js';
import { patternOf } from './servers.js';

const KIB = 1024;
const MIB = 1024 * KIB;
const PERIOD = 65_521;
const PATTERN = Buffer.alloc(9 * MIB, patternOf(PERIOD));

/** A file of any size, in which each byte follows from its position. It notes the ranges that are fetched, in KiB. */
function fileOf(size) {
  const bytesAt = (start, end) => PATTERN.subarray(start % PERIOD, (start % PERIOD) + end - start);
  const file = { size, bytesAt, fetched: [], failures: 0, fetch: undefined };
  file.fetch = async (start, end) => {
    file.fetched.push([start / KIB, end / KIB]);
    await new Promise(setImmediate);
    if (file.failures-- > 0) throw new Error('broken');
    return bytesAt(start, end);
  };
  return file;
}

const read = (source, position, length) => whenReady(() => readBytes(source, position, length));

describe('the cache of ranges', () => {
  test('gives the right bytes to parsers that read at once, and fetches none twice', async () => {
    const file = fileOf(2 * MIB + 7);
    const source = cachedSource(file, file.bytesAt(0, 1000));
    let state = 1;
    const random = (below) => {
      state = (state * 48271) % 2147483647;
      return state % below;
    };
    const parser = async () => {
      for (let i = 0; i < 40; i++) {
        const position = random(file.size);
        const length = Math.min(1 + random(40 * KIB), file.size - position);
        source.expect(random(file.size), random(9 * KIB));
        const target = new Uint8Array(length + 5);
        await whenReady(() => source.read(target, 3, length, position));
        expect(
          Buffer.concat([Buffer.alloc(3), file.bytesAt(position, position + length), Buffer.alloc(2)]).equals(
            target,
          ),
        ).toBe(true);
      }
    };
    await Promise.all([parser(), parser(), parser()]);
    const ranges = [[0, 1000 / KIB], ...file.fetched, [file.size / KIB]].sort((a, b) => a[0] - b[0]);
    expect(ranges.filter(([start], i) => i > 0 && start < ranges[i - 1][1])).toEqual([]);
  });

  test('fetches announced reads when they are missed, joined where they lie close, and from the fourth on all', async () => {
    const file = fileOf(MIB);
    const source = cachedSource(file);
    for (const at of [100, 125, 200, 300, 400, 500, 600]) source.expect(at * KIB, 10 * KIB);
    for (const at of [902, 127, 402, 202]) await read(source, at * KIB, 1);
    expect(file.fetched.splice(0).join(' ')).toBe('900,910 100,135 400,410 200,210');
    await read(source, 502 * KIB, 1);
    expect(file.fetched.join(' ')).toBe('300,310 500,510 600,610');
  });

  test('reads further ahead while the reads are sequential, and stops after a jump', async () => {
    const file = fileOf(100 * MIB);
    const source = cachedSource(file);
    for (let at = 0; at < 16 * MIB; at += 2 * KIB) await read(source, at, 2 * KIB);
    await read(source, 50 * MIB, 1);
    const sizes = file.fetched.map(([start, end]) => end - start);
    expect(sizes).toEqual([16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 4096, 4096, 4096, 10]);
  });

  test('fetches a small hole beside a miss with it', async () => {
    const file = fileOf(MIB);
    const source = cachedSource(file);
    for (const at of [160, 100, 900, 130]) await read(source, at * KIB, 1);
    expect(file.fetched.at(-1)).toEqual([108, 158]);
  });

  test('forgets old ranges of a 100 GB file, but keeps those in use', async () => {
    const file = fileOf(100e9);
    const source = cachedSource(file);
    for (let member = 0; member < 100; member++) {
      await read(source, 0, KIB);
      const at = member * 1e9 + MIB;
      expect(file.bytesAt(at, at + MIB).equals(await read(source, at, MIB))).toBe(true);
    }
    expect(file.fetched).toHaveLength(101);
    await read(source, 99e9 + MIB, MIB);
    expect(file.fetched).toHaveLength(101);
    await read(source, 80e9 + MIB, MIB);
    expect(file.fetched).toHaveLength(102);
  });

  test('keeps all that one parser needs, however much that is', async () => {
    const file = fileOf(1e9);
    const source = cachedSource(file);
    let runs = 0;
    await whenReady(() => {
      expect(++runs).toBeLessThan(12);
      for (let i = 1; i <= 10; i++) readBytes(source, i * 20 * MIB, 5 * MIB);
    });
    expect(file.fetched).toHaveLength(10);
  });

  test('fetches a range again after a failure, and refuses a read past the end', async () => {
    const file = Object.assign(fileOf(MIB), { failures: 1 });
    const source = cachedSource(file);
    await expect(read(source, 0, 9)).rejects.toThrow('broken');
    expect(await read(source, 0, 9)).toHaveLength(9);
    expect(() => source.read(new Uint8Array(2), 0, 2, MIB - 1)).toThrow('cut off');
  });

  test('reads a Blob, and reports one that has gone', async () => {
    const bytes = patternOf(MIB);
    expect(bytes.subarray(-99).equals(await read(blobSource(new Blob([bytes])), MIB - 99, 99))).toBe(true);
    const gone = { size: 9, slice: () => ({ arrayBuffer: () => Promise.reject(new Error('moved')) }) };
    await expect(read(blobSource(gone), 0, 9)).rejects.toMatchObject({
      code: 'unreadable-file',
      message: 'moved',
    });
  });
});

describe('the head of a series', () => {
  async function scan(name, placesKib) {
    const file = fileOf(MIB);
    const source = withLearnedHead(cachedSource(file), name);
    await whenReady(() => placesKib.map((at) => readBytes(source, at * KIB, 4 * KIB)));
    source.close();
    return file.fetched;
  }

  test('is fetched in one request, without what lies far behind it', async () => {
    const places = [0, 90, 30, 60, 700];
    expect((await scan('a/0000.h5', places)).length).toBeGreaterThan(3);
    expect(await scan('a/0005.h5', places)).toEqual([
      [0, 96],
      [698, 708],
    ]);
    expect(likelyHeadBytes('b/0005.h5')).toBe(32 * KIB);
  });

  test('is the shortest of the last 32', async () => {
    const heads = [];
    for (const places of [[0], [0, 20], ...Array(31).fill([0, 20, 40])]) {
      await scan('c/1.h5', places);
      heads.push(likelyHeadBytes('c/2.h5') / KIB);
    }
    expect(heads).toEqual([...Array(32).fill(4), 24]);
  });

  test('is the whole file where files are streamed', async () => {
    const stream = async function* () {
      yield new Uint8Array(70 * KIB);
    };
    const source = withLearnedHead({ size: 70 * KIB, stream }, 'd/1.gz');
    await collect(source.stream());
    source.close();
    expect(likelyHeadBytes('d/2.gz')).toBe(2 * MIB);
  });
});

test('a gate lets work in by weight and in order, and heavy work alone', async () => {
  const gate = new Gate(3);
  const inside = new Set();
  const seen = [];
  const work = async (name) => {
    seen.push([...inside.add(name)].join(''));
    await new Promise(setImmediate);
    inside.delete(name);
  };
  await Promise.all(
    Object.entries({ a: 2, b: 1, c: 9, d: 1 }).map(([name, weight]) => gate.pass(() => work(name), weight)),
  );
  expect(seen).toEqual(['a', 'ab', 'c', 'd']);
});
