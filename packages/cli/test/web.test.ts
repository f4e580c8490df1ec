// The command on files of a web server.
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { filesIn, must, scratchFolders, sunhit, testWith, which } from '../../../test/support.js';
import { splitVolumes } from '../../bindings/test/moment-files.js';
import { filesBehind, startFront } from '../../bindings/test/servers.js';
import { scanHits, simulateDay, unnamed } from './archive.js';
import { objectsOf, scan, start } from './remote-support.js';

const scratch = scratchFolders();
const folder = simulateDay(scratch);
const hits = unnamed(scanHits([folder]).hits);

const serve = (objects) =>
  startFront(filesBehind(new Map(objects.map(([key, bytes]) => [`/${key}`, bytes]))));

testWith({ zip: which('zip') })(
  'archives give the hits of their folder, with or without ranges',
  async () => {
    const out = scratch();
    const names = objectsOf(folder).map(([key]) => key);
    for (const [program, ...args] of [
      ['tar', 'cf', `${out}/a.tar`],
      ['tar', 'czf', `${out}/b.tgz`],
      ['zip', '-q0', `${out}/c.zip`],
      ['zip', '-q', `${out}/d.zip`],
    ])
      must(program, [...args, ...names], { cwd: folder });
    const objects = objectsOf(out);
    const front = await serve(objects);
    const urls = objects.map(([key]) => `${front.url}/${key}`);
    front.delayMs = 10;
    expect(unnamed((await scan([urls[2]])).hits)).toEqual(hits);
    expect(front.mostAtOnce).toBeGreaterThan(4);
    for (const ignoresRange of [false, true]) {
      front.fault = ({ headers }) => void (ignoresRange && delete headers.range);
      const result = await scan(urls);
      expect([result.status, unnamed(result.hits)]).toEqual([0, urls.flatMap(() => hits)]);
    }
  },
);

test('of a tar, only the parts that the sun touches are fetched', async () => {
  // Real volumes have more sweeps than these, at elevations that the sun does not reach.
  const [padded, tar] = [scratch(), join(scratch(), 'day.tar')];
  for (const [key, bytes] of objectsOf(folder))
    writeFileSync(join(padded, key), Buffer.concat([bytes, Buffer.alloc(3 * bytes.length)]));
  must('tar', ['cf', tar, '--sort=name', '-C', padded, '.']);
  const front = await serve([['day.tar', readFileSync(tar)]]);
  expect(unnamed((await scan([`${front.url}/day.tar`])).hits)).toEqual(hits);
  expect(front.bytes / readFileSync(tar).length).toBeLessThan(0.3);
});

test('siblings in a list are joined, and one that cannot be fetched is no reason to lose its moment for good', async () => {
  const [{ files, stamp, hits: whole }] = await splitVolumes(1);
  const front = await serve(
    ['th', 'zdr'].map((moment) => [`${stamp}_${moment}.h5`, Buffer.from(files[moment])]),
  );
  const list = ['th', 'zdr'].map((moment) => `${front.url}/${stamp}_${moment}.h5?token=${moment}`).join('\n');
  const args = ['-', '--db', join(scratch(), 'hits.db')];
  front.fault = ({ url }) => url.includes('zdr') && 'reset';
  expect((await scan(args, { AWS_MAX_ATTEMPTS: '1' }, list)).stderr).toContain(
    `_th.h5: its sibling ${front.url}/${stamp}_zdr.h5: `,
  );
  front.fault = () => {};
  expect(unnamed((await scan(args, {}, list)).hits)).toEqual(whole);
});

test('a report takes its lists, flux table and configuration from URLs, and shows no secret', async () => {
  const [source, out] = [scratch(), scratch()];
  sunhit(['simulate', '--out', source, '--format', 'csv', '--radars', '1', '--days', '3']);
  const objects = [...objectsOf(source), ['sunhit.toml', Buffer.from('[[radar]]\nname = "absent"\n')]];
  const list = objects.find(([key]) => key.endsWith('.csv'))[0];
  const front = await serve(objects);
  const url = (key) => `${front.url.replace('//', '//ann:hush@')}/${key}?token=hush`;
  const fit = (at) => start(['fit', at(list), '--flux', at('fluxtable.txt'), '--format', 'json']).ended;
  const [remote, local] = [await fit(url), await fit((key) => join(source, key))];
  expect([remote.status, remote.stdout]).toEqual([0, local.stdout]);
  expect(remote.stderr).toContain(`${front.requests.length} requests`);

  const options = ['--flux', url('fluxtable.txt'), '--config', url('sunhit.toml'), '--out', out];
  const { stderr } = await start(['report', url(list), url('missing.csv'), ...options]).ended;
  expect(stderr).toContain(`${front.url}/missing.csv: no such file`);
  expect(stderr).toContain(`${front.url}/sunhit.toml: `);
  expect(existsSync(join(out, 'index.html'))).toBe(true);
  expect([stderr, ...filesIn(out).map((file) => readFileSync(file, 'utf8'))].join()).not.toContain('hush');
  expect(sunhit([url(list)]).stderr).toContain(`unknown command '${front.url}/${list}'`);
});

test('an output cannot be a URL', () => {
  expect(sunhit(['scan', folder, '--db', 's3://radar/hits.db'], { cwd: scratch() })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--db must be a local path'),
  });
});

test('Ctrl-C does not wait for a server', async () => {
  const front = await serve([]);
  front.fault = () => 'stall';
  const { child, ended } = start(['scan', `${front.url}/a.h5`, '--watch'], { SUNHIT_TIMEOUT_S: '999' });
  await vi.waitFor(() => expect(front.requests).toHaveLength(1), { timeout: 60_000 });
  child.kill('SIGINT');
  expect((await ended).status).toBe(0);
});

test('a scan of local files loads no network module', () => {
  const probe = "data:text/javascript,process.on('exit',()=>console.error(process.moduleLoadList.join()))";
  const { stderr } = sunhit(['scan', folder], { env: { ...process.env, NODE_OPTIONS: `--import=${probe}` } });
  expect(stderr).toContain('NativeModule fs,');
  expect(stderr).not.toMatch(/NativeModule (https?|tls),/);
});

testWith({ OpenSSL: which('openssl') })(
  'https checks the certificate, says how to trust one, and goes through a proxy',
  async () => {
    const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(scratch(), name));
    const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1,IP:::ffff:127.0.0.1'];
    must('openssl', [
      'req',
      '-x509',
      '-newkey',
      'ed25519',
      '-nodes',
      '-keyout',
      key,
      '-out',
      cert,
      ...subject,
    ]);
    const [[, bytes]] = objectsOf(folder);
    const front = await startFront(filesBehind(new Map([['/a.h5', bytes]])), {
      key: readFileSync(key),
      cert: readFileSync(cert),
    });
    const refused = await scan([`${front.url}/a.h5`]);
    expect([refused.status, front.requests]).toEqual([2, []]);
    expect(refused.stderr).toContain('AWS_CA_BUNDLE');
    expect((await scan([`${front.url}/a.h5`], { AWS_CA_BUNDLE: cert })).stderr).toContain('1 file scanned');

    const proxy = createServer((_, response) => response.end(bytes)).listen(0, '127.0.0.1');
    let tunnels = 0;
    proxy.on('connect', (_, socket) => {
      tunnels++;
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      pipeline(socket, connect(new URL(front.url).port, '127.0.0.1'), socket, () => {});
    });
    onTestFinished(() => void proxy.close());
    await once(proxy, 'listening');
    const address = `127.0.0.1:${proxy.address().port}`;
    // In this spelling, 127.0.0.1 is not exempt from proxies.
    const url = `${front.url.replace('127.0.0.1', '[::ffff:127.0.0.1]')}/a.h5`;
    const variables = { AWS_CA_BUNDLE: cert, https_proxy: address, http_proxy: address, no_proxy: 'none' };
    expect((await scan([url, url.replace('https', 'http')], variables)).stderr).toContain('2 files scanned');
    expect(tunnels).toBeGreaterThan(0);
  },
);

test('an archive that is replaced while its members are read gives the hits of the new one alone', async () => {
  const [out, names] = [scratch(), objectsOf(folder).map(([key]) => key)];
  must('tar', ['cf', `${out}/1.tar`, '-C', folder, ...names.toReversed()]);
  must('tar', ['cf', `${out}/2.tar`, '-C', folder, ...names]);
  const [[, old], [, fresh]] = objectsOf(out);
  const files = new Map([['/a.tar', old]]);
  const front = await startFront(filesBehind(files));
  front.fault = (_, count) => void (count === 6 && files.set('/a.tar', fresh));
  const result = await scan([`${front.url}/a.tar`]);
  expect([result.status, unnamed(result.hits)]).toEqual([0, hits]);
});

test('of many files at once, the one that kills its worker is blamed, and a slow server is no stall', async () => {
  const [hook, config] = ['hook.cjs', 'sunhit.toml'].map((name) => join(scratch(), name));
  const kill = "({ request }) => { if (request.path === '/1.h5') throw new Error('fatal'); }";
  writeFileSync(
    hook,
    `require('node:diagnostics_channel').subscribe('http.client.response.finish', ${kill});`,
  );
  writeFileSync(config, '[scan]\nstallSeconds = 3\n');
  const front = await serve(objectsOf(folder).map(([, bytes], i) => [`${i}.h5`, bytes]));
  front.fault = ({ url, headers }) => url === '/2.h5' && !headers['if-match'] && setTimeout(4000);
  const urls = [0, 1, 2].map((i) => `${front.url}/${i}.h5`);
  const { stderr } = await scan([...urls, '--config', config], { NODE_OPTIONS: `--require=${hook}` });
  expect(stderr).toMatch(/^sunhit: \S+\/1\.h5: it crashed its worker.*\n2 files scanned/);
});
