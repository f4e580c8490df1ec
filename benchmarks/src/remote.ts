// Scans from a store that answers after 30 ms, against the same files on disk.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { type Meter, SUNHIT } from './measure.js';
import { figure, heading, type Target } from './print.js';

const DELAY_MS = 30;
const PREFIX = 's3://bench/';

type Targets = Partial<Record<'bytes' | 'requests' | 'rate', Target>>;

const ODIM_TARGETS: Targets = { bytes: { atMost: 30 }, requests: { atMost: 4 }, rate: { atLeast: 150 } };
const LEVEL_2_TARGETS: Targets = { bytes: { atMost: 15 } };

/** The requests are signed, as they would be for a real bucket, and none of the user's AWS settings applies. */
function withStore(endpoint: string): string[] {
  const own = Object.keys(process.env).filter((name) => name.startsWith('AWS_'));
  return [
    'env',
    ...own.map((name) => `${name}=`),
    `AWS_ENDPOINT_URL=${endpoint}`,
    `AWS_CONFIG_FILE=${devNull}`,
    `AWS_SHARED_CREDENTIALS_FILE=${devNull}`,
    'AWS_ACCESS_KEY_ID=bench',
    'AWS_SECRET_ACCESS_KEY=bench',
  ];
}

async function scanServed(meter: Meter, title: string, folder: string, targets: Targets): Promise<void> {
  const sizes = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => statSync(join(parentPath, name)).size);
  const [files, size] = [sizes.length, sizes.reduce((sum, each) => sum + each)];
  const server = spawn(process.execPath, [
    join(import.meta.dirname, 'remote-server.js'),
    folder,
    String(DELAY_MS),
  ]);
  try {
    const endpoint = `http://127.0.0.1:${Number((await once(server.stdout, 'data'))[0])}`;
    const list = join(meter.scratch, 'remote-hits.csv');
    const scan = (path: string, ...options: string[]) => {
      rmSync(list, { force: true });
      const cost = meter.once([...withStore(endpoint), ...SUNHIT, 'scan', path, '--out', list, ...options]);
      return { ...cost, hits: readFileSync(list, 'utf8').replaceAll(path, '').trim().split('\n') };
    };
    const local = scan(join(folder, '/')).hits;
    for (const options of [[], ['--times-from-names']]) {
      const { wallS, cpuS, peakMb, hits } = scan(PREFIX, ...options);
      const { requests, bytes } = await (
        await fetch(`${endpoint}/traffic`, { headers: { connection: 'close' } })
      ).json();
      const met = options.length === 0 ? targets : {};
      const different =
        Math.abs(hits.length - local.length) || hits.filter((hit, i) => hit !== local[i]).length;
      heading(
        [`${files} ${title} files with ${local.length - 1} hits, behind ${DELAY_MS} ms`, ...options].join(
          ', with ',
        ),
      );
      figure('hits that differ from those from disk', different, '', { atMost: 0 });
      figure('fetched of the bytes', (100 * bytes) / size, '%', met.bytes);
      figure('fetched of a file', bytes / files / 1000, 'kB');
      figure('requests a file', requests / files, '', met.requests);
      figure('rate', files / wallS, 'files/s', met.rate);
      figure('CPU a file', (1000 * cpuS) / files, 'ms');
      figure('peak memory', peakMb, 'MB');
    }
  } finally {
    server.kill();
  }
}

/** Prints the figures for a folder of ODIM_H5 files, and for one of Level II files if there is one. */
export async function remoteScans(meter: Meter, odimFolder: string, level2Folder?: string): Promise<void> {
  await scanServed(meter, 'ODIM_H5', odimFolder, ODIM_TARGETS);
  if (level2Folder) await scanServed(meter, 'Level II', level2Folder, LEVEL_2_TARGETS);
}
