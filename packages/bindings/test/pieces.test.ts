// The pieces of a packed tar are used again. Nothing that is still read may be overwritten by that.
import { gzipSync } from 'node:zlib';
import { scanFiles } from '@sunhit/bindings';
import { pack } from 'tar-stream';
import { expect, test } from 'vitest';
import { unpack } from '../src/containers/unpack.js';
import { PIECE_BYTES } from '../src/io/pieces.js';
import { bytesSource, readBytes } from '../src/io/source.js';
import { splitVolumes } from './moment-files.js';
import { drain, seeded } from './packing.js';

async function tarOf(files) {
  const tar = pack();
  for (const [name, bytes] of Object.entries(files)) tar.entry({ name }, Buffer.from(bytes));
  tar.finalize();
  return (await drain(tar)).bytes;
}

const packed = (bytes) => gzipSync(bytes, { level: 1 });

function textOf(pieces, seed) {
  const random = seeded(seed);
  const text = Buffer.alloc(Math.round(pieces * PIECE_BYTES));
  for (let i = 0; i < text.length; i++) text[i] = 48 + random(64);
  return text;
}

const textsOf = (sizes, seed) =>
  Object.fromEntries(sizes.map((size, i) => [`${seed}-${i}`, textOf(size, seed + i)]));

test('each file of a packed tar is whole, also in an archive within it, and while another tar is read', async () => {
  const outer = textsOf([0.3, 1, 2.5, 0.01, 4.2, 0.9, 3], 10);
  const inner = textsOf([1.5, 0.2, 3, 1.1], 20);
  const innerTar = await tarOf(inner);
  const archive = packed(
    await tarOf({ 'a.tar': innerTar, ...outer, 'b.tgz': packed(innerTar), '10-2.gz': packed(outer['10-2']) }),
  );
  async function wholeFiles() {
    let count = 0;
    await unpack('x', bytesSource(archive), {
      async file({ path, whole }) {
        const { source } = await whole();
        await new Promise(setImmediate);
        const name = /(\d+-\d)(\.gz)?$/.exec(path)[1];
        if ((outer[name] ?? inner[name]).equals(readBytes(source, 0, source.size))) count++;
      },
      fault: (_path, error) => expect.unreachable(error.message),
    });
    return count;
  }
  expect(await Promise.all([wholeFiles(), wholeFiles()])).toEqual([16, 16]);
});

test('a stream that recycles gives the right bytes in a few pieces', async () => {
  const text = textOf(40.5, 1);
  const [copies, buffers] = [[], new Set()];
  await unpack('x', bytesSource(packed(text)), {
    async file({ bytes }) {
      for await (const piece of bytes({ recycles: true })) {
        await new Promise(setImmediate);
        copies.push(Buffer.from(piece));
        buffers.add(piece.buffer);
      }
    },
    fault: (_path, error) => expect.unreachable(error.message),
  });
  expect(Buffer.concat(copies).equals(text)).toBe(true);
  expect(buffers.size).toBeLessThan(10);
});

test('moments that lie far apart in a packed tar are joined', async () => {
  const [{ files, hits }] = await splitVolumes(1);
  const filler = (seed) => textsOf([1.3, 2, 2, 2], seed);
  const tar = await tarOf({
    ...filler(10),
    'v_th.h5': files.th,
    ...filler(20),
    'v_zdr.h5': files.zdr,
    ...filler(30),
  });
  const scan = await scanFiles([new File([packed(tar)], 'day.tgz')]);
  expect(scan.hits.map(({ file: _, ...hit }) => hit)).toEqual(hits);
});

test('packed texts that are handed over stay as they are', async () => {
  const texts = Object.values(textsOf([1, 2.5, 1], 10));
  const given = [];
  await scanFiles(texts.map(packed), { onText: (_name, bytes) => void given.push(bytes) });
  expect(texts.map((text, i) => text.equals(given[i]))).toEqual([true, true, true]);
});

test('a text that is handed over stays as it is', async () => {
  const texts = textsOf(Array(40).fill(0.2), 10);
  const given = [];
  const onText = (_name, bytes) => void given.push(bytes);
  await scanFiles([new File([packed(await tarOf({ ...texts, last: textOf(3, 1) }))], 'x.tgz')], { onText });
  expect(Object.values(texts).map((text, i) => text.equals(given[i]))).toEqual(Array(40).fill(true));
});
