import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { sunAt } from '@sunhit/analysis';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { filesIn, scratchFolders } from '../../../test/support.js';
import { NightFilter } from '../src/times-from-names/night-filter.js';
import { readingsOf } from '../src/times-from-names/readings.js';
import { scanHits, unnamed } from './archive.js';
import { wholeDay } from './remote-support.js';

const scratch = scratchFolders();
const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const START = Date.UTC(2016, 8, 15);
const DE_BILT = { latitude: 52.1, longitude: 5.2 };

/** As strftime, with %j for the day of the year, %s for Unix time, and %r for a code that differs from file to file. */
function named(pattern, timeMs) {
  const [Y, m, d, H, M, S] = new Date(timeMs).toISOString().split(/\D/);
  const j = String(1 + Math.floor((timeMs - Date.UTC(+Y, 0)) / DAY)).padStart(3, '0');
  const fields = {
    Y,
    y: Y.slice(2),
    m,
    d,
    H,
    M,
    S,
    j,
    s: timeMs / 1000,
    r: String(1000 + ((timeMs / 1000) % 8999)),
  };
  return pattern.replace(/%([A-Za-z])/g, (_, letter) => fields[letter]);
}

test.each([
  '/archive/nldhl/%Y%m%d/%H%M%S.h5',
  's3://level2/%Y/%m/%d/KTLX/KTLX%Y%m%d_%H%M%S_V06',
  '/2024-run/%Y/%Y%m/%Y%m%d%H/T_PAGZ35_C_ENMI_%Y%m%d%H%M%S.hdf',
  '/data/%Y%m%d/10132_%H%M.h5',
  '/data/year=%Y/month=%m/day=%d/%H/66_%Y-%m-%dT%H:%M:%SZ.h5',
  'cfrad.%Y%m%d_%H%M%S.%j_to_%Y%m%d_%H%M59.000_SPOL.nc',
  'KIN%y%m%d%H%M%S.RAW%r',
  '%Y%m%d%H%M%S00dBZ.vol',
  '%Y/%j/MLA%y%j%H%M0U.001',
  'radar_%d.%m.%Y_%H-%M.h5',
  'radar%d%m%y_%H%M.h5',
  'https://host/radar%20%Y%m%d%20%H%M.h5',
  'volume-%s.h5',
])('%s is read, as one series over the years', (pattern) => {
  const times = [Date.UTC(2009, 11, 31, 23, 55), Date.UTC(2016, 1, 29, 0, 5), Date.UTC(2020, 9, 20, 20, 20)];
  const [first, ...others] = times.map((timeMs) =>
    readingsOf(named(pattern, timeMs)).flatMap((reading) =>
      reading.timeMs === timeMs ? reading.series : [],
    ),
  );
  expect(first.filter((series) => others.every((each) => each.includes(series)))).not.toEqual([]);
});

test('radars with numbers for names are different series', () => {
  for (const pattern of ['/X/%Y/%m/%d/%H%M.h5', '/%Y%m%d/X_%Y%m%d_%H%M.h5', '/%Y%m%d_%H%M_X.h5']) {
    const [one, other] = ['09', '15'].map((id) =>
      readingsOf(named(pattern.replace('X', id), START)).find(({ timeMs }) => timeMs === START),
    );
    expect(one.series).not.toBe(other.series);
  }
});

describe('the filter', () => {
  afterEach(() => void vi.restoreAllMocks());

  /** Five days of volumes. `change` gives what differs in the file of a time. Outcomes come late, as from workers. */
  async function filter(change = (_timeMs) => ({}), days = 5) {
    const messages = [];
    vi.spyOn(process.stderr, 'write').mockImplementation((text) => messages.push(text) > 0);
    const files = new Map();
    for (let timeMs = START; timeMs < START + days * DAY; timeMs += 5 * MINUTE) {
      const { offsetMs = 0, pattern = '/a/%Y%m%d/%Y%m%d%H%M.h5', isRadar = true, ...rest } = change(timeMs);
      const outline = {
        site: DE_BILT,
        lowestElevation: 0.5,
        earliestMs: timeMs,
        latestMs: timeMs + 4 * MINUTE,
        ...rest,
      };
      files.set(named(pattern, timeMs + offsetMs), isRadar ? outline : null);
    }
    const hitsOf = (path) => files.get(path)?.hits ?? [];
    const night = new NightFilter(5);
    const opened = [];
    let counted = 0;
    const progress = { advance: (count) => (counted += count) };
    async function scan(batches) {
      for await (const batch of batches) {
        opened.push(...batch.map(({ path }) => path));
        setImmediate(() =>
          batch.map((found) =>
            night.learn(found, { outline: files.get(found.path), hits: hitsOf(found.path) }),
          ),
        );
      }
      await new Promise(setImmediate);
    }
    await scan(night.filter([[...files.keys()].map((path) => ({ path }))], progress));
    while (night.isRevised) await scan(night.takeBack(progress));
    const isOpened = new Set(opened);
    const skipped = [...files].filter(([path]) => !isOpened.has(path)).map(([, outline]) => outline);
    expect([opened.length + night.skipped, skipped.length, counted]).toEqual([
      files.size,
      night.skipped,
      night.skipped,
    ]);
    const clearances = skipped.flatMap(({ site, lowestElevation, earliestMs, latestMs }) =>
      [earliestMs, latestMs].map((timeMs) => lowestElevation - sunAt(site, timeMs).elevation),
    );
    return {
      share: skipped.length / files.size,
      clearance: Math.min(...clearances),
      messages,
      explanation: night.explanation(),
    };
  }

  test('skips the night, with room to spare', async () => {
    const { share, clearance, messages, explanation } = await filter();
    expect(share).toBeGreaterThan(0.35);
    expect(clearance).toBeGreaterThan(6.5);
    expect([...messages, ...explanation]).toEqual([]);
  });

  test('allows for names that give the time of arrival, and for sweeps that turn out to lie lower', async () => {
    const { share, clearance } = await filter((timeMs) => ({
      offsetMs: 20 * MINUTE,
      lowestElevation: timeMs > START + 4 * DAY ? -6 : 0.5,
    }));
    expect(share).toBeGreaterThan(0.25);
    expect(clearance).toBeGreaterThan(6);
  });

  test.each([
    [
      'local time',
      () => ({ offsetMs: HOUR }),
      'its name says 2016-09-15 01:00, but its sweeps run from 2016-09-15 00:00 to 2016-09-15 00:04 UTC',
    ],
    ['half an hour behind', () => ({ offsetMs: -30 * MINUTE }), 'its name says'],
    [
      'summer time from the last day on',
      (timeMs) => ({ offsetMs: timeMs > START + 4 * DAY ? HOUR : 0 }),
      '2016-09-19',
    ],
    [
      'rays that lie an hour from their sweeps',
      (timeMs) => ({ hits: [{ time: new Date(timeMs + HOUR).toISOString(), elevation: 1 }] }),
      'from 2016-09-15 01:00',
    ],
    ['files of an hour', (timeMs) => ({ latestMs: timeMs + HOUR }), 'to 2016-09-15 01:00 UTC'],
    [
      'a move',
      (timeMs) => (timeMs > START + 4 * DAY ? { site: { ...DE_BILT, longitude: 6 } } : {}),
      'another site',
    ],
  ])('opens all files, and says so once, for %s', async (_, change, words) => {
    expect(await filter(change)).toMatchObject({ share: 0, messages: [expect.stringContaining(words)] });
  });

  test('keeps checking a sample in the polar night', async () => {
    const site = { latitude: -89, longitude: 0 };
    const inJune = (timeMs) => ({
      site,
      offsetMs: -90 * DAY,
      earliestMs: timeMs - 90 * DAY,
      latestMs: timeMs - 90 * DAY,
    });
    expect((await filter(inJune)).share).toBeCloseTo(31 / 32, 2);
    const late = await filter((timeMs) => ({
      ...inJune(timeMs),
      ...(timeMs > START + 4.8 * DAY && { offsetMs: -89 * DAY }),
    }));
    expect(late.share).toBe(0);
  });

  test('tells the year from the day where a name leaves both open', async () => {
    const { share, clearance, messages } = await filter(() => ({ pattern: '/a/%d%m%y%H%M.h5' }));
    expect([share > 0.35, clearance > 6.5, messages]).toEqual([true, true, []]);
  });

  test.each([{ isRadar: false }, { pattern: '/a/%r-%j.h5' }])(
    'opens files that tell nothing: %j',
    async (change) => {
      expect(await filter(() => change, 1)).toMatchObject({
        share: 0,
        explanation: [expect.stringContaining('opened all files')],
      });
    },
  );
});

test('the command gives the same hits, and a later run without the flag scans what was skipped', async () => {
  const [folder, shifted, db] = [await wholeDay(scratch(), 2), scratch(), join(scratch(), 'hits.db')];
  const { hits } = scanHits([folder]);
  const first = scanHits([folder, '--times-from-names', '--db', db]);
  const skipped = Number(/(\d+) files skipped by name/.exec(first.stderr)[1]);
  expect([hits.length > 0, first.hits]).toEqual([true, hits]);
  expect(skipped).toBeGreaterThan(filesIn(folder).length / 4);
  expect(scanHits([folder, '--db', db]).stderr).toMatch(new RegExp(`^${skipped} files scanned, 0 hits`));

  // The morning's names are right. The others are 12 hours ahead, so that sunset seems to be in the night.
  for (const [i, file] of filesIn(folder).entries()) {
    const timeMs = Date.UTC(2024, 2, 1) + i * (DAY / filesIn(folder).length);
    copyFileSync(file, join(shifted, named('%Y%m%d%H%M.h5', timeMs + (i < 20 ? 0 : 12 * HOUR))));
  }
  const doubted = scanHits([shifted, '--times-from-names']);
  const sorted = (list) => unnamed(list).sort((a, b) => a.time.localeCompare(b.time));
  expect(sorted(doubted.hits)).toEqual(sorted(hits));
  expect(doubted.stderr).toContain('Names and contents disagree');
  expect(doubted.stderr).not.toContain('skipped');
});
