import { mkdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import {
  filesIn,
  jsonLines,
  must,
  scratchFolders,
  startSunhit,
  sunhit,
  testWith,
  which,
} from '../../../test/support.js';
import { splitVolumes } from '../../bindings/test/moment-files.js';
import { query, scanHits, unnamed } from './archive.js';

const scratch = scratchFolders();
let volumes = [];
let hits = [];
beforeAll(async () => {
  volumes = await splitVolumes(3);
  hits = volumes.flatMap((volume) => volume.hits);
});

const IN_FOLDERS = (moment, stamp) => `${moment.toUpperCase()}/2024/split_${stamp}.h5`;
const SIDE_BY_SIDE = (moment, stamp) => `split_${moment}_${stamp}.h5`;

function lay(layout, moments = ['dbzh', 'th', 'zdr'], folder = scratch()) {
  for (const { files, stamp } of volumes) {
    for (const moment of moments) {
      const path = join(folder, layout(moment, stamp));
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, files[moment]);
    }
  }
  return folder;
}
const inOrder = (found) => unnamed(found).sort((a, b) => (a.time < b.time ? -1 : 1));
const stored = (database) => inOrder(jsonLines(sunhit(['export', database, '--format', 'jsonl']).stdout));

test('moments in folders give the hits of whole files: walked, named, listed and in shards', () => {
  const folder = lay(IN_FOLDERS);
  const shards = [1, 2, 3].flatMap((i) => scanHits([folder, '--shard', `${i}/3`]).hits);
  for (const found of [
    scanHits(['TH', 'ZDR', './DBZH'], { cwd: folder }).hits,
    scanHits(filesIn(folder)).hits,
    scanHits(['-'], { input: filesIn(folder).join('\n') }).hits,
    shards,
  ])
    expect(inOrder(found)).toEqual(hits);
});

test('a file that is not among the inputs is no sibling, and takes no hit away', () => {
  const filtered = filesIn(lay(SIDE_BY_SIDE)).filter((path) => path.includes('_dbzh_'));
  for (const { hits: found } of [scanHits(filtered), scanHits(['-'], { input: filtered.join('\n') })])
    expect(found.map(({ quantity, zdr }) => [quantity, zdr])).toEqual(hits.map(() => ['DBZH', null]));
});

testWith({ zip: which('zip') })('so do the members of an archive, read in place or as a stream', () => {
  const [folder, out] = [lay(IN_FOLDERS), scratch()];
  // The padding makes an archive large enough to be spread over the workers.
  const script =
    'tar cf $0/small.tar *; tar czf $0/packed.tgz *; head -c 9M /dev/urandom > pad; tar cf $0/large.tar *; zip -qr $0/large.zip *';
  must('bash', ['-ec', script, out], { cwd: folder });
  const found = scanHits([out]).hits;
  for (const archive of filesIn(out))
    expect(inOrder(found.filter(({ file }) => file.startsWith(archive))), archive).toEqual(hits);
});

test('a rerun takes in the moments that came later, and then has nothing to do', () => {
  const [folder, database] = [scratch(), join(scratch(), 'hits.db')];
  for (const moment of ['dbzh', 'zdr', 'th']) {
    lay(SIDE_BY_SIDE, [moment], folder);
    expect(sunhit(['scan', folder, '--db', database]).status).toBe(0);
    expect(query(database, 'SELECT count(*) AS n, count(zdr) AS zdr FROM file_hits')).toEqual([
      { n: hits.length, zdr: moment === 'dbzh' ? 0 : hits.length },
    ]);
  }
  expect(stored(database)).toEqual(hits);
  expect(sunhit(['scan', folder, '--db', database]).stderr).toMatch(
    /^0 files scanned, 0 hits; 9 files already/,
  );
});

test('so does --watch, which prints each hit once', async () => {
  const [folder, database] = [lay(SIDE_BY_SIDE, ['th']), join(scratch(), 'hits.db')];
  const { child, ended, output } = startSunhit([
    'scan',
    folder,
    '--watch',
    '--db',
    database,
    '--format',
    'jsonl',
  ]);
  const patiently = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 });
  await patiently(() => expect(output.stderr).toContain('Watching'));
  await patiently(() => expect(query(database, 'SELECT 1 FROM hits')).toHaveLength(hits.length));
  lay(SIDE_BY_SIDE, ['zdr'], folder);
  await patiently(() =>
    expect(query(database, 'SELECT 1 FROM hits WHERE zdr NOT NULL')).toHaveLength(hits.length),
  );
  child.kill('SIGTERM');
  expect([await ended, inOrder(jsonLines(output.stdout)), stored(database)]).toEqual([0, hits, hits]);
});

test('names that tell no moment are joined by their timestamp, in a folder and in a tar', () => {
  const codes = { dbzh: 'a00', th: 'b01', zdr: 'c02' };
  const folder = lay((moment, stamp) => `${codes[moment][0]}_${stamp}${codes[moment].slice(1)}.h5`);
  expect(inOrder(scanHits([folder]).hits)).toEqual(hits);
  // One ZDR file is in the tars twice, as when it was sent again.
  const out = scratch();
  const script =
    'tar cf $0/small.tar *; head -c 9M /dev/zero > pad; tar cf $0/large.tar *; for t in $0/*; do tar rf $t $(ls c_* | head -1); done';
  must('bash', ['-ec', script, out], { cwd: folder });
  for (const archive of filesIn(out)) expect(inOrder(scanHits([archive]).hits), archive).toEqual(hits);
});

test('a scan says when the ZDR files could not be joined', () => {
  const folder = lay((moment, stamp) => `${moment.length}/${stamp}.h5`, ['th', 'zdr']);
  expect(scanHits([folder]).stderr).toContain('No hit of split has a ZDR');
  expect(scanHits([lay(SIDE_BY_SIDE)]).stderr).not.toContain('No hit');
});

test('a sibling that has been purged keeps what it gave', () => {
  const [folder, database] = [lay(SIDE_BY_SIDE), join(scratch(), 'hits.db')];
  sunhit(['scan', folder, '--db', database]);
  for (const path of filesIn(folder)) {
    if (path.includes('_zdr_')) rmSync(path);
    else if (path.includes('_dbzh_')) utimesSync(path, 1, 1);
  }
  sunhit(['scan', folder, '--db', database]);
  expect(stored(database)).toEqual(hits);
});

test('a packed tar whose siblings lie too far apart to be held at once is joined in several passes', () => {
  const [folder, tar] = [lay(IN_FOLDERS, ['th', 'zdr']), join(scratch(), 'far.tgz')];
  must('bash', ['-ec', 'truncate -s 50M TH/*/*; tar c TH ZDR | gzip -1 > $0', tar], { cwd: folder });
  expect(inOrder(scanHits([tar]).hits)).toEqual(hits);
});
