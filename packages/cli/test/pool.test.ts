import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ScanPool } from '../src/scan/pool.js';

test('a file that kills or stalls its worker is blamed, and costs no other', async () => {
  const pool = new ScanPool({
    worker: join(import.meta.dirname, 'unruly-worker.js'),
    jobs: 2,
    stallSeconds: 1,
  });
  const batches = [
    ['a', 'exits', 'b', 'spins', 'c'],
    ['d', 'e'],
    ['throws', 'f'],
  ];
  const outcomes = await Promise.all(
    batches.map((paths) =>
      pool.scan(
        paths.map((path) => ({ path })),
        {},
      ),
    ),
  );
  await pool.close();
  expect(outcomes.flat().map(({ path, reason }) => (reason ? `${path}: ${reason}` : path))).toEqual([
    'a',
    expect.stringMatching(/^exits: it .* its worker/),
    'b',
    'spins: it stalled its worker for 1 s',
    'c',
    'd',
    'e',
    'throws: it crashed its worker: out of bounds',
    'f',
  ]);
});
