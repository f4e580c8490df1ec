// Which siblings are left out of a join, and what the joined files then say.
import { scanFiles } from '@sunhit/bindings';
import tar from 'tar-stream';
import { beforeAll, expect, test } from 'vitest';
import { splitVolumes } from './moment-files.js';

let volume = { hits: [], files: {}, other: async () => {} };
beforeAll(async () => {
  [volume] = await splitVolumes(1);
});

const scan = (entries) => scanFiles(entries.map(([name, bytes]) => new File([bytes], name)));
const zdrsOf = ({ hits }) => hits.map(({ zdr }) => zdr);

async function scanTar(entries) {
  const archive = tar.pack();
  for (const [name, bytes] of entries) archive.entry({ name }, Buffer.from(bytes));
  archive.finalize();
  const pieces = [];
  for await (const piece of archive) pieces.push(piece);
  return scan([['all.tar', Buffer.concat(pieces)]]);
}

test.each([
  ['latitude', 0.0005, true],
  ['latitude', 0.002, false],
  ['latitude', -0.002, false],
  ['longitude', -0.002, false],
])('a sibling whose %s is %f° off is joined: %s', async (angle, apart, isJoined) => {
  const { latitude, longitude, [angle]: own } = volume.hits[0];
  const zdr = await volume.other((sweeps) => sweeps, { site: { latitude, longitude, [angle]: own + apart } });
  const result = await scan(Object.entries({ 'v_th.h5': volume.files.th, 'v_zdr.h5': zdr }));
  expect(zdrsOf(result)).toEqual(zdrsOf(volume).map((value) => (isJoined ? value : null)));
});

test('a file that leaves its hits to a sibling says so', async () => {
  const { files } = await scan(
    Object.entries({ 'v_dbzh.h5': volume.files.dbzh, 'v_th.h5': volume.files.th }),
  );
  expect(files.map(({ notes }) => notes)).toEqual([[expect.stringContaining('a better reflectivity')], []]);
});

test('siblings in an archive are joined, also if one was appended again', async () => {
  const entries = Object.entries({ 'v_zdr.h5': volume.files.zdr, 'v_th.h5': volume.files.th });
  expect(zdrsOf(await scanTar(entries))).toEqual(zdrsOf(volume));
  expect(zdrsOf(await scanTar([...entries, entries[0]]))).toEqual(zdrsOf(volume));
});
