// A real S3 server that checks signatures: Ceph's gateway, with one monitor and one disk in memory, on loopback.
import { execFile, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { AwsClient } from 'aws4fetch';
import { vi } from 'vitest';
import { which } from '../../../test/support.js';

export const CEPH = {
  Ceph: ['radosgw', 'radosgw-admin', 'ceph', 'ceph-mon', 'ceph-osd', 'monmaptool'].every((name) =>
    which(name),
  ),
};
export const KEYS = { AWS_ACCESS_KEY_ID: 'SUNHITTESTKEYID', AWS_SECRET_ACCESS_KEY: 'test/secret+of/sunhit' };

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

function configuration(folder, id, monitorPort, port) {
  return `[global]
fsid = ${id}
mon host = v2:127.0.0.1:${monitorPort}
public addr = 127.0.0.1
cluster addr = 127.0.0.1
auth cluster required = none
auth service required = none
auth client required = none
ms mon client mode = crc
ms bind msgr1 = false
run dir = ${folder}
crash dir = ${folder}
admin socket =
log file = ${folder}/$name.log
mon cluster log file = ${folder}/cluster.log
mon data = ${folder}/mon
mon data avail crit = 0
paxos propose interval = 0.02
paxos min wait = 0.01
osd data = ${folder}/osd
osd objectstore = memstore
osd pool default size = 1
osd pool default pg num = 1
osd pool default pgp num = 1
osd pool default pg autoscale mode = off
osd crush chooseleaf type = 0
rgw data = ${folder}
rgw frontends = beast endpoint=127.0.0.1:${port}
rgw thread pool size = 8
rgw enable gc threads = false
rgw enable lc threads = false
`;
}

export async function startCeph(folder) {
  const [id, monitorPort, port] = [randomUUID(), await freePort(), await freePort()];
  const [config, map, url] = [join(folder, 'ceph.conf'), join(folder, 'monmap'), `http://127.0.0.1:${port}`];
  writeFileSync(config, configuration(folder, id, monitorPort, port));
  mkdirSync(join(folder, 'osd'));
  const options = { env: { ...process.env, CEPH_CONF: config } };
  const daemons = [];
  const run = (name, ...args) => promisify(execFile)(which(name), args, { ...options, timeout: 200_000 });
  const start = (name, ...args) =>
    daemons.push(spawn(which(name), ['-f', ...args], { ...options, stdio: 'ignore' }));
  const stop = () => Promise.all(daemons.map((daemon) => daemon.kill('SIGKILL') && once(daemon, 'exit')));
  try {
    await run('monmaptool', '--create', '--fsid', id, '--addv', 'a', `[v2:127.0.0.1:${monitorPort}]`, map);
    await run('ceph-mon', '--mkfs', '-i', 'a', '--monmap', map);
    start('ceph-mon', '-i', 'a', '--public-addr', `v2:127.0.0.1:${monitorPort}`);
    await run('ceph', 'osd', 'create');
    await run('ceph-osd', '--mkfs', '-i', '0');
    start('ceph-osd', '-i', '0');
    const keys = ['--access-key', KEYS.AWS_ACCESS_KEY_ID, '--secret-key', KEYS.AWS_SECRET_ACCESS_KEY];
    await run('radosgw-admin', 'user', 'create', '--uid', 'test', '--display-name', 'test', ...keys);
    start('radosgw');
    await vi.waitFor(() => fetch(url), { timeout: 200_000, interval: 200 });
  } catch (error) {
    await stop();
    throw error;
  }

  // Another signer than the product's fills the buckets.
  const client = new AwsClient({
    accessKeyId: KEYS.AWS_ACCESS_KEY_ID,
    secretAccessKey: KEYS.AWS_SECRET_ACCESS_KEY,
    service: 's3',
    region: 'us-east-1',
  });
  async function ask(path, init) {
    const answer = await client.fetch(`${url}/${path.split('/').map(encodeURIComponent).join('/')}`, init);
    const text = await answer.text();
    if (!answer.ok) throw new Error(`${path}: ${answer.status} ${text}`);
    return text;
  }
  return {
    port,
    stop,
    /** Makes a bucket, or stores an object. */
    put: (path, body?, headers = {}) => ask(path, { method: 'PUT', body, headers }),
    signedUrl: async (address) => (await client.sign(address, { aws: { signQuery: true } })).url,
  };
}
