// Each of the V8 flags that the command sets has to earn its place.

import { join } from 'node:path';
import { realLists, tolerant } from './analysis.js';
import { type Archive, warm } from './archive.js';
import { type Meter, SUNHIT } from './measure.js';
import { figure, heading } from './print.js';

/** Each is a part of the names of the flags that are left out together. */
const COMMON_FLAGS = ['max-inlined', 'no-turbo', 'heap-growing'];

async function withoutEach(
  meter: Meter,
  title: string,
  flags: string[],
  argsOf: (flag: string) => string[],
  wrap = (command: string[]): string[] => command,
): Promise<void> {
  const [node, program] = SUNHIT;
  const preload = join(import.meta.dirname, 'without-flag.cjs');
  const [all, ...without] = await meter.together(
    ['none', ...flags].map((flag) =>
      wrap(['env', `SUNHIT_WITHOUT_FLAG=${flag}`, node, '-r', preload, program, ...argsOf(flag)]),
    ),
  );
  heading(`${title} without some of the V8 flags, over the same with all`);
  for (const [i, flag] of flags.entries()) {
    figure(`${flag}: CPU`, without[i].cpuS / all.cpuS, '×');
    figure(`${flag}: peak memory`, without[i].peakMb / all.peakMb, '×');
  }
}

export async function scanFlags(meter: Meter, day: Archive, days: Archive): Promise<void> {
  for (const [{ folder, files }, jobs] of [
    [day, 1],
    [days, 1],
    [days, 2],
  ] as const) {
    warm(day);
    const args = ['scan', folder, '--jobs', `${jobs}`];
    await withoutEach(
      meter,
      `${files.length} files at --jobs ${jobs}`,
      [...COMMON_FLAGS, 'semi-space'],
      () => args,
    );
  }
}

export function reportFlags(meter: Meter, data: string): Promise<void> {
  return withoutEach(
    meter,
    'The report of the real radars',
    [...COMMON_FLAGS, 'interrupt-budget'],
    (flag) => [
      'report',
      ...realLists(data),
      ...['--jobs', '2', '--out', join(meter.scratch, `without-${flag}`)],
    ],
    tolerant,
  );
}
