// The command on a real S3 server, behind a front that adds faults.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, vi } from 'vitest';
import { jsonLines, must, scratchFolders, testWith } from '../../../test/support.js';
import { splitVolumes } from '../../bindings/test/moment-files.js';
import { awsVariables, portBehind, s3Error, startFront } from '../../bindings/test/servers.js';
import { query, scanHits, simulateDay, unnamed } from './archive.js';
import { CEPH, KEYS, startCeph } from './ceph.js';
import { moved, objectsOf, scan, start } from './remote-support.js';

const scratch = scratchFolders();
const cephTest = testWith(CEPH);
const DAY = 's3://radar/day';
const folder = simulateDay(scratch);
const objects = objectsOf(folder);
const hits = moved(scanHits([folder]).hits, folder, DAY);
const hitsOf = (key) => hits.filter(({ file }) => file === `${DAY}/${key}`);
const [first, second] = objects.filter(([key]) => hitsOf(key).length > 0);
let ceph = null;

beforeAll(async () => {
  if (!CEPH.Ceph) return;
  ceph = await startCeph(scratch());
  await ceph.put('radar');
  await Promise.all(objects.map(([key, bytes]) => ceph.put(`radar/day/${key}`, bytes)));
  await ceph.put('radar/day2/other.h5', first[1]);
});
afterAll(() => ceph?.stop());

const isListing = ({ url }) => url.includes('list-type=2');

async function connect(variables = KEYS) {
  const front = await startFront(portBehind(ceph.port));
  return { front, env: awsVariables(front.url, variables) };
}

cephTest(
  'a prefix gives the hits of the disk through every kind of fault, and the traffic is counted',
  async () => {
    const { front, env } = await connect();
    const faults = [s3Error(503, 'SlowDown'), 'reset', s3Error(500, 'InternalError'), 'short'];
    front.fault = (_, count) => count % 3 === 1 && count < 60 && faults[count % 4];
    front.delayMs = 20;
    const result = await scan([DAY, `${DAY}/${first[0]}`], env);
    expect([result.status, result.hits]).toEqual([0, hits]);
    expect(result.stderr).toContain(
      `; ${front.requests.length} requests, ${(front.bytes / 1e6).toFixed(1)} MB fetched.`,
    );
    expect(front.mostAtOnce).toBeGreaterThan(4);
  },
);

cephTest('a rerun asks only for the listing, and for what failed or has changed', async () => {
  const { front, env } = await connect({ ...KEYS, AWS_MAX_ATTEMPTS: '2' });
  const db = join(scratch(), 'hits.db');
  await Promise.all([first, second].map(([, bytes], i) => ceph.put(`radar/rerun/${i}.h5`, bytes)));
  const rerun = () => {
    front.requests.length = 0;
    return scan(['s3://radar/rerun/', '--db', db], env);
  };
  front.fault = ({ url }) => url.endsWith('1.h5') && s3Error(503, 'SlowDown');
  const failed = await rerun();
  expect(failed.status).toBe(1);
  expect(failed.stderr).toContain(
    's3://radar/rerun/1.h5: the server asks for fewer requests (503 SlowDown) (tried 2 times)',
  );

  front.fault = () => {};
  expect(unnamed((await rerun()).hits)).toEqual(unnamed(hitsOf(second[0])));
  expect((await rerun()).stderr).toMatch(
    /^0 files scanned, 0 hits; 2 files already in the database; 1 request, /,
  );

  // The same size and the same hits, but another ETag.
  await ceph.put(
    'radar/rerun/0.h5',
    Buffer.from(first[1].toString('latin1').replace('sim001', 'sim009'), 'latin1'),
  );
  await rerun();
  expect(query(db, 'SELECT DISTINCT radar, file FROM hits ORDER BY file')).toEqual([
    { radar: 'sim009', file: 's3://radar/rerun/0.h5' },
    { radar: 'sim001', file: 's3://radar/rerun/1.h5' },
  ]);
});

cephTest('keys may hold any character, on any page of the listing and in a list', async () => {
  const { front, env } = await connect();
  const keys = ['%20%.h5', '&<a>=?#\'".h5', 'a b+c.h5', 'ä/雷达🌞.h5'].map((key) => `radar/odd +/${key}`);
  const fillers = Array.from({ length: 1000 }, (_, i) => `radar/odd +/0/${i}/`);
  for (const key of [...keys, ...fillers]) await ceph.put(key, key.endsWith('/') ? '' : first[1]);
  const names = keys.map((key) => `s3://${key}`);
  const filesOf = (result) => [...new Set(result.hits.map(({ file }) => file))];
  expect(filesOf(await scan(['s3://radar/odd +'], env))).toEqual(names);
  expect(front.requests.filter(isListing)).toHaveLength(2);
  const listed = await scan(
    ['-'],
    env,
    [...names, 's3://radar/day2/missing', 's3://radar/day2', 's3://radar/rerun/0'].join('\n'),
  );
  expect(filesOf(listed).slice(0, 5)).toEqual([...names, 's3://radar/day2/other.h5']);
  expect(listed.stderr).toContain('s3://radar/day2/missing: no such object or prefix');
});

cephTest('an object that is replaced while it is read gives the hits of its new version', async () => {
  const { front, env } = await connect();
  await ceph.put('radar/live/a.h5', first[1]);
  let replaced = null;
  front.fault = async ({ headers }) => {
    if (headers['if-match']) replaced ??= ceph.put('radar/live/a.h5', second[1]);
    await replaced;
  };
  const result = await scan(['s3://radar/live/'], env);
  expect([result.status, unnamed(result.hits)]).toEqual([0, unnamed(hitsOf(second[0]))]);
});

cephTest('wrong keys or a missing bucket end the run at once with one message', async () => {
  const list = objects.map(([key]) => `${DAY}/${key}`).join('\n');
  for (const [variables, path, words, mostRequests] of [
    [{ ...KEYS, AWS_SECRET_ACCESS_KEY: 'hush' }, DAY, 'have a wrong secret key', 1],
    [{ ...KEYS, AWS_ACCESS_KEY_ID: 'hush' }, '-', 'are not known to the server', 1],
    [KEYS, 's3://nothing/day', 'there is no bucket "nothing"', 1],
    [{}, `${DAY}/`, 'access is denied without keys', 1],
  ]) {
    const { front, env } = await connect(variables);
    const { status, stderr } = await scan([path, folder], env, list);
    expect([status, front.requests.length]).toEqual([2, mostRequests]);
    expect(stderr).toMatch(new RegExp(`^sunhit: s3://.*${words}.*\n$`));
    expect(stderr).not.toContain('hush');
  }
  const { front, env } = await connect();
  front.fault = (request) => !isListing(request) && s3Error(400, 'ExpiredToken');
  expect(await scan([DAY], env)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^[^\n]*have expired.*\n$/),
  });
});

cephTest('a public bucket needs no keys, and a profile gives keys, a token and the endpoint', async () => {
  const { front, env } = await connect({});
  const isPublic = { 'x-amz-acl': 'public-read' };
  await ceph.put('public', '', isPublic);
  await ceph.put('public/a.h5', first[1], isPublic);
  expect(unnamed((await scan(['s3://public'], env)).hits)).toEqual(unnamed(hitsOf(first[0])));

  const config = join(scratch(), 'config');
  const settings = Object.entries({ ...KEYS, aws_session_token: 'hush', region: 'eu-north-1' }).map((pair) =>
    pair.join(' = '),
  );
  writeFileSync(config, ['\ufeff[profile radar]', ...settings].join('\r\n'), 'utf16le');
  const result = await scan([`${DAY}/${first[0]}`], {
    ...env,
    AWS_CONFIG_FILE: config,
    AWS_PROFILE: 'radar',
  });
  expect(result.hits).toEqual(hitsOf(first[0]));
  expect(front.requests.at(-1).headers).toMatchObject({
    authorization: expect.stringContaining('/eu-north-1/'),
    'x-amz-security-token': 'hush',
  });
});

cephTest('a signed URL is read and resumed, and its query is kept nowhere', async () => {
  const { front, env } = await connect({});
  const db = join(scratch(), 'hits.db');
  const names = [first[0], 'missing.h5'].map((key) => `${front.url}/radar/day/${key}`);
  const list = async (seconds) =>
    (await Promise.all(names.map((name) => ceph.signedUrl(`${name}?X-Amz-Expires=${seconds}`)))).join('\n');
  const result = await scan(['-', '--db', db], env, await list(900));
  expect(result.hits).toEqual(moved(hitsOf(first[0]), 's3:/', front.url));
  expect(result.stderr).toContain(`${names[1]}: no such object (404 NoSuchKey)`);
  expect(result.stdout + result.stderr + readFileSync(db, 'latin1')).not.toMatch(/X-Amz|SUNHITTESTKEYID/i);
  expect((await scan(['-', '--db', db], env, await list(800))).stderr).toContain(
    '1 file already in the database',
  );
});

cephTest(
  'shards take the files that they take on disk, and their databases merge from the bucket',
  async () => {
    const { env } = await connect();
    const out = scratch();
    for (const shard of [1, 2]) {
      const result = await scan([DAY, '--shard', `${shard}/2`, '--db', join(out, `${shard}.db`)], env);
      if (shard === 1)
        expect(result.hits).toEqual(moved(scanHits([folder, '--shard', '1/2']).hits, folder, DAY));
      await ceph.put(`radar/shards/${shard}.db`, readFileSync(join(out, `${shard}.db`)));
    }
    const merged = await start(
      ['merge', 's3://radar/shards/1.db', 's3://radar/shards/2.db', '--db', join(out, 'all.db')],
      env,
    ).ended;
    expect(merged.stderr).toContain(`holds ${objects.length} files and ${hits.length} hits`);
    const fitted = await start(['fit', 's3://radar/shards/', '--format', 'json'], env).ended;
    expect(fitted.stdout).toBe((await start(['fit', join(out, 'all.db'), '--format', 'json']).ended).stdout);
  },
);

cephTest(
  'files of one moment each are joined, side by side and in sibling folders, also when one comes late',
  async () => {
    const { env } = await connect();
    const [{ files, stamp, hits: whole }] = await splitVolumes(1);
    const db = join(scratch(), 'hits.db');
    for (const moment of ['th', 'zdr']) {
      await ceph.put(`radar/moments/${moment}/2024/${stamp}.h5`, files[moment]);
      await ceph.put(`radar/apart/${moment}/${stamp}_${moment}.h5`, files[moment]);
    }
    await ceph.put(`radar/late/${stamp}_th.h5`, files.th);
    const joined = await scan(
      ['s3://radar/moments', 's3://radar/apart/th', 's3://radar/apart/zdr/', 's3://radar/late', '--db', db],
      env,
    );
    expect(unnamed(joined.hits).map(({ zdr }) => zdr)).toEqual(
      [...whole, ...whole].map(({ zdr }) => zdr).concat(whole.map(() => null)),
    );
    await ceph.put(`radar/late/${stamp}_zdr.h5`, files.zdr);
    expect(unnamed((await scan(['s3://radar/late', '--db', db], env)).hits)).toEqual(whole);
  },
);

cephTest('--watch scans each new object once, and outlasts a failed listing', async () => {
  const { front, env } = await connect({ ...KEYS, AWS_MAX_ATTEMPTS: '1' });
  await ceph.put('radar/incoming/1.h5', first[1]);
  front.fault = (request) =>
    isListing(request) && front.requests.filter(isListing).length === 2 && s3Error(500, 'InternalError');
  const { child, output, ended } = start(
    ['scan', 's3://radar/incoming/', '--watch', '--format', 'jsonl'],
    env,
  );
  const until = (count) =>
    vi.waitFor(() => expect(jsonLines(output.stdout), output.stderr).toHaveLength(count), {
      timeout: 60_000,
    });
  await until(hitsOf(first[0]).length);
  await ceph.put('radar/incoming/2.h5', second[1]);
  await until(hitsOf(first[0]).length + hitsOf(second[0]).length);
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 0, stderr: expect.stringContaining('2 files scanned') });
});

cephTest('a shard whose listing fails stays unfinished', async () => {
  const { front, env } = await connect({ ...KEYS, AWS_MAX_ATTEMPTS: '1' });
  const db = join(scratch(), 'hits.db');
  for (const [finished, fault] of [
    [0, 'reset'],
    [1, undefined],
  ]) {
    front.fault = () => fault;
    const { status } = await scan(['s3://radar/day2', '--shard', '1/1', '--db', db], env);
    expect([status === 0, query(db, 'SELECT finished FROM shards')]).toEqual([!fault, [{ finished }]]);
  }
  expect(query(db, 'SELECT path FROM files')).toEqual([{ path: 's3://radar/day2/other.h5' }]);
});

cephTest('inspect takes an object, and a member as a hit names it', async () => {
  const { env } = await connect();
  const tar = join(scratch(), 'day.tar');
  must('tar', ['cf', tar, '-C', folder, first[0], second[0]]);
  await ceph.put('radar/day.tar', readFileSync(tar));
  const local = (await start(['inspect', join(folder, second[0])]).ended).stdout;
  for (const path of [`${DAY}/${second[0]}`, `${DAY}.tar/${second[0]}`])
    expect((await start(['inspect', path], env).ended).stdout).toBe(
      local.replace(join(folder, second[0]), path),
    );
});
