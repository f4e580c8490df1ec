import { inspect } from 'node:util';
import { ruleOut, sunAt } from '@sunhit/analysis';
import { describe, expect, test } from 'vitest';
import { expectWithin, testWith, which } from '../../../test/support.js';
import { NEXRAD } from '../src/formats/nexrad/format.js';
import { readVolume } from '../src/formats/read.js';
import { whenReady } from '../src/io/pending.js';
import { bytesSource } from '../src/io/source.js';
import {
  chunksOf,
  GATE_POWER,
  NIGHT,
  NOISE_POWER,
  packRecords,
  plainVolume,
  QUIET,
  SETTINGS,
  SITE,
  SUNRISE,
  scanLevel2,
  scanRemote,
  volumeParts,
} from './level2.js';
import { mutated, seeded } from './packing.js';

const recordTest = testWith({ bzip2: which('bzip2') });
const SUNNY = volumeParts();
const scanPlain = (options, file?) => scanLevel2(plainVolume(volumeParts(options)), file);
const timesOf = (hits) => hits.map((hit) => hit.timeMs ?? Date.parse(hit.time));

function sweepNames(bytes) {
  return readVolume({ source: bytesSource(bytes), name: '' }, ({ volume }) =>
    volume.sweeps
      .filter((entry) => entry.quantities().length > 0 || expect.fail('an empty sweep'))
      .map(({ name }) => name),
  );
}

/** Scans a volume, and tells which of its chunks were read from start to end. */
async function scanChunks(chunks) {
  const whole = bytesSource(Buffer.concat(chunks));
  const reads = [];
  const read = (target, at, length, position) => {
    reads.push([position, position + length]);
    whole.read(target, at, length, position);
  };
  const scan = await scanLevel2({ size: whole.size, read });
  let end = 0;
  const isRead = chunks.map(({ length }) => {
    end += length;
    // The first kilobyte is read to tell what the file is.
    return reads.slice(1).some(([from, to]) => from <= end - length && to >= end);
  });
  return { ...scan, records: isRead.slice(2).flatMap((was, record) => (was ? [record] : [])) };
}

describe('the noise method', () => {
  test('finds the sun in the surveillance and batch cuts, and not again in the Doppler cut', async () => {
    const { hits, radar, format, warnings } = await scanPlain({});
    const seen = SUNNY.sunRays.filter(({ waveform }) => waveform !== 2);
    expect(new Set(SUNNY.sunRays.map(({ waveform }) => waveform))).toEqual(new Set([1, 2, 4]));
    expect([radar, format, warnings, timesOf(hits)]).toEqual(['KTLX', 'nexrad', [], timesOf(seen)]);
    expect(hits[0]).toMatchObject({
      ...SITE,
      azimuth: seen[0].azimuth,
      elevation: 1.5,
      power: NOISE_POWER,
      quantity: 'NOISEH',
      zdrQuantity: 'NOISEV',
      // 10 log 9 - 10 log(10^0.9 - 1)
      zdr: 1.127,
      rayWidth: 1,
      wavelengthCm: 10.7069,
      beamWidth: 0.9166,
      antennaGainDb: 45.5,
      bandwidthMhz: 0.714,
      radarConstant: null,
      defaults: [],
    });
    expect(hits.at(-1).rayWidth).toBe(0.1851);
    expectWithin(hits.at(-1).azimuth, seen.at(-1).azimuth - 0.4075, 1e-4);
  });

  test('takes the calibration and the bandwidth of the long pulse', async () => {
    const { hits } = await scanPlain({ pulse: 4 });
    expectWithin(hits[0].power, NOISE_POWER + 10 * Math.log10(0.714 / 0.252), 0.002);
  });

  test('needs a rise in both channels, unless there is only one', async () => {
    expect((await scanPlain({ riseOfV: 1.9 })).miss).toBe('rays-empty');
    const { hits } = await scanPlain({ riseOfV: Number.NaN });
    expect(hits[0]).toMatchObject({ power: NOISE_POWER, zdr: null, zdrQuantity: null });
  });

  test('takes no noise for the sun that is raised all round', async () => {
    expect((await scanPlain({ floorDb: 2.1 })).miss).toBe('rays-uneven');
  });

  test('keeps to the search window', async () => {
    const { hits } = await scanLevel2(plainVolume(SUNNY), {}, { ...SETTINGS, searchWindow: 0.5 });
    expect(hits.map(({ elevation }) => elevation)).toEqual([2.5]);
  });

  test.each([{ quiet: { ...QUIET, input: 0 } }, { quiet: { ...QUIET, loss: 9 } }, { plannedPattern: 12 }])(
    'gives no hit, and says why, with the metadata %j',
    async (options) => {
      const { hits, notes } = await scanPlain(options);
      expect([hits, notes]).toEqual([
        [],
        [expect.stringMatching(/calibration or coverage pattern is missing/)],
      ]);
    },
  );
});

describe('older files', () => {
  test.each(['reflectivity', 'constant', 'legacy'])('%s: the sun is found in reflectivity', async (era) => {
    const { hits } = await scanPlain({ era });
    expect(timesOf(hits)).toEqual(timesOf(SUNNY.sunRays));
    expectWithin(hits[0].power, GATE_POWER, 0.05);
    expectWithin(hits[0].azimuth, SUNNY.sunRays[0].azimuth, 0.003);
    expectWithin(hits[0].wavelengthCm, 10.7, 0.01);
    expect(hits[0]).toMatchObject({
      ...SITE,
      quantity: 'DBZH',
      zdr: era === 'legacy' ? null : 0.5,
      rayWidth: 0.5,
    });
    expect(hits[0].defaults).toContain('radarConstant');
    expect(hits[0].defaults.includes('wavelengthCm')).toBe(era === 'legacy');
  });

  recordTest('a TDWR has only its pattern for metadata, and may state its site in thousandths', async () => {
    const parts = volumeParts({ era: 'reflectivity', siteScale: 1000, pattern: 80, plannedPattern: 80 });
    const { hits, records } = await scanChunks(chunksOf({ ...parts, first: parts.first.subarray(-2432) }));
    expect(hits[0]).toMatchObject({ ...SITE, beamWidth: 0.55, wavelengthCm: 5.3 });
    expect([hits.length, records.length]).toEqual([SUNNY.sunRays.length, 15]);
  });

  test("message 1: the site is the user's or the table's, and the station the header's or the name's", async () => {
    const nameless = plainVolume(volumeParts({ era: 'legacy', station: '\0' }));
    const mine = { latitude: 35.3, longitude: -97.3 };
    const siteOf = (radar) => (['KTLX', 'XTST'].includes(radar) ? mine : undefined);
    for (const name of ['a/KFTG/KTLX19990503_235621.gz', 'copy_6500ktlx.ar2', 'ARCH-KTLX'])
      expect(await scanLevel2(nameless, { name })).toMatchObject({
        radar: 'KTLX',
        notes: [expect.stringMatching(/file's name/)],
      });
    for (const name of ['KTLX.gz', 'data_XTST'])
      expect((await scanLevel2(nameless, { name, siteOf })).hits[0]).toMatchObject(mine);
    expect((await scanPlain({ era: 'legacy' }, { name: 'KFTG.gz' })).radar).toBe('KTLX');
    expect((await scanPlain({}, { siteOf })).hits[0]).toMatchObject(SITE);
    await expect(scanLevel2(nameless, { name: 'KTLX/data.gz' })).rejects.toThrow(/does not name its station/);
    await expect(scanLevel2(nameless, { name: 'XTST20030101' })).rejects.toThrow(
      /site of XTST.*\[\[radar\]\]/,
    );
  });

  test.each(['legacy', 'noise'])(
    "%s: a file's start tells when the rest need not be unpacked",
    async (era) => {
      const isRuledOut = async (startMs) => {
        const source = bytesSource(plainVolume(volumeParts({ era, startMs })).subarray(0, 1 << 19));
        const { sweeps } = await whenReady(() => NEXRAD.preview({ source, name: '' }));
        return sweeps.every((entry) => ruleOut(entry.outline(), 5));
      };
      const times = [NIGHT, SUNRISE, SUNRISE + 6_000_000, SUNRISE + 4 * 3_600_000];
      expect(await Promise.all(times.map(isRuledOut))).toEqual([true, false, false, true]);
    },
  );
});

describe('records', () => {
  recordTest(
    'at night, only the first is unpacked, or the second too where the first has no pattern',
    async () => {
      expect(await scanChunks(chunksOf(volumeParts({ startMs: NIGHT })))).toMatchObject({
        miss: 'night',
        records: [],
      });
      const legacy = chunksOf(volumeParts({ startMs: NIGHT, era: 'legacy' }), 100);
      expect(await scanChunks(legacy)).toMatchObject({ miss: 'night', records: [0] });
    },
  );

  recordTest('those that face the sun give the hits of the whole, wherever the turn starts', async () => {
    for (const firstAzimuth of [10, 27, 31, 55, 91, 95, 211, 300]) {
      const parts = volumeParts({ firstAzimuth });
      const { hits, records } = await scanChunks(chunksOf(parts));
      expect(hits).toEqual((await scanLevel2(plainVolume(parts))).hits);
      expect(hits.length).toBeGreaterThan(2);
      expect(records.length, `${firstAzimuth}: ${records}`).toBeLessThanOrEqual(5);
      if (firstAzimuth === 10) expect(records).toEqual([0, 1, 12]);
    }
  });

  recordTest('a volume that stops early has the cuts that were flown, and no fault', async () => {
    const chunks = chunksOf(volumeParts({ flown: 3, startMs: SUNRISE + 5_400_000 }));
    expect(await scanChunks(chunks)).toMatchObject({ miss: 'sun-not-near', warnings: [], records: [14] });
    expect(await sweepNames(Buffer.concat(chunks))).toEqual(['cut 1', 'cut 2', 'cut 3']);
    expect(await sweepNames(Buffer.concat(chunks.slice(0, 3)))).toEqual(['cut 1']);
    const { hits, warnings } = await scanChunks(chunksOf(SUNNY).slice(0, 4));
    expect([timesOf(hits), warnings]).toEqual([timesOf(SUNNY.sunRays.filter(({ cut }) => cut === 1)), []]);
  });

  recordTest('files that are not as their metadata says give the same hits', async () => {
    const chunks = chunksOf(SUNNY);
    const [status] = packRecords([Buffer.alloc(2432)]);
    const files = {
      'one record': [SUNNY.header, ...packRecords([plainVolume(SUNNY).subarray(24)])],
      'records of 100': chunksOf(SUNNY, 100),
      'a chunk missing': chunks.toSpliced(9, 1),
      'a record without radials': chunks.toSpliced(3, 0, status),
      'no header': chunks.slice(1),
      padding: [...chunks, Buffer.alloc(5000)],
      'a wrong time in the header': chunksOf(volumeParts({ headerMs: SUNRISE + 2_000_000 })),
      'a wrong site in the metadata': chunksOf(
        volumeParts({ statedSite: { latitude: 36, longitude: -97.278 } }),
      ),
    };
    const { hits } = await scanPlain({});
    for (const [habit, file] of Object.entries(files)) {
      const bytes = Buffer.concat(file);
      expect(await scanLevel2(bytes), habit).toMatchObject({ hits, warnings: [] });
      expect((await scanRemote(bytes)).scan, habit).toMatchObject({ hits, warnings: [] });
    }
    expect((await scanChunks(files['a record without radials'])).records.length).toBeLessThan(7);
  });

  recordTest('a lone chunk is said to be one', async () => {
    const [header, metadata, radials] = chunksOf(SUNNY);
    for (const chunk of [radials, metadata, Buffer.concat([header, metadata])])
      await expect(scanLevel2(chunk)).rejects.toMatchObject({
        code: 'not-radar-data',
        message: expect.stringMatching(/lone real-time chunk/),
      });
  });

  recordTest('a far record of a remote file is found in few requests', async () => {
    const cuts = Array.from({ length: 16 }, (_, i) => [1 + 6 * i * (i < 15 ? 0.1 : 0.22), 3, 1]);
    const parts = volumeParts({ cuts, startMs: SUNRISE + 5_400_000 });
    const random = seeded(3);
    // Gates that do not pack, so that records are as far apart as real ones.
    for (const radial of parts.radials) for (let at = 304; at < 504; at++) radial[at] = random(256);
    const bytes = Buffer.concat(chunksOf(parts));
    const { scan, fetched } = await scanRemote(bytes);
    expect(timesOf(scan.hits)).toEqual(timesOf(parts.sunRays));
    expect(scan.hits.length).toBeGreaterThan(0);
    expect(fetched.length).toBeLessThanOrEqual(6);
    expect(fetched.reduce((sum, size) => sum + size)).toBeLessThan(0.15 * bytes.length);
  });
});

describe('damage', () => {
  const inCut = (cut) => timesOf(SUNNY.sunRays.filter((ray) => ray.cut === cut));

  recordTest('a file that is cut off is named, by day and by night, and keeps its hits', async () => {
    const cut = (parts) => Buffer.concat(chunksOf(parts).slice(0, 10)).subarray(0, -9);
    const { hits, warnings } = await scanLevel2(cut(SUNNY));
    expect([timesOf(hits), warnings]).toEqual([inCut(1), ['cut off in record 8']]);
    expect((await scanRemote(cut(SUNNY))).scan.warnings).toEqual(warnings);
    expect((await scanLevel2(cut(volumeParts({ startMs: NIGHT })))).warnings).toEqual(warnings);
    for (const size of [10, 30, 100])
      await expect(scanLevel2(cut(SUNNY).subarray(0, size))).rejects.toThrow(/^cut off/);
  });

  recordTest(
    'a damaged record is named and costs only its own radials; a wrong size costs none',
    async () => {
      for (const [at, times, faults] of [
        [200, inCut(3), 1],
        [5, inCut(3), 1],
        [2, [...inCut(1), ...inCut(3)], 0],
      ]) {
        const chunks = chunksOf(SUNNY);
        chunks[3][at] ^= 1;
        const { hits, warnings } = await scanChunks(chunks);
        expect([timesOf(hits), warnings]).toEqual([
          times,
          Array(faults).fill(expect.stringMatching(/^record 2 /)),
        ]);
      }
    },
  );

  test('plain messages: a wrong length, angle or time costs one radial, and a cut is named', async () => {
    const parts = volumeParts();
    parts.radials[5].writeUInt16BE(77, 12);
    parts.radials[9].writeFloatBE(Number.NaN, 40);
    parts.radials[15].writeUInt16BE(9, 36);
    const { hits, warnings } = await scanLevel2(plainVolume(parts).subarray(0, -50));
    expect(timesOf(hits)).toEqual([...inCut(1), ...inCut(3)]);
    expect(warnings).toEqual(['cut off in a message', '3 damaged radials were left out']);
  });

  recordTest('limits hold', async () => {
    const [zeros] = packRecords([Buffer.alloc(20 << 20)]);
    const bomb = Buffer.concat([SUNNY.header, ...Array(500).fill(zeros)]);
    await expect(scanLevel2(bomb)).rejects.toThrow(/limit on inflated size/);
    const repeated = (radial, count) =>
      plainVolume({ ...SUNNY, radials: Array(count).fill(SUNNY.radials[radial]) });
    await expect(scanLevel2(repeated(0, 501))).rejects.toThrow(/limit on sweeps/);
    await expect(scanLevel2(repeated(1, 20_001))).rejects.toThrow(/limit on rays/);
  });

  recordTest('any damage gives a SunhitError or a result', async () => {
    const random = seeded(11);
    const outcomes = new Set();
    const attempt = (bytes, scan = scanLevel2) =>
      scan(bytes).then(
        () => outcomes.add('result'),
        (error) => outcomes.add(error.name === 'SunhitError' ? 'error' : inspect(error)),
      );
    const { azimuth } = sunAt(SITE, SUNRISE);
    for (const era of ['noise', 'reflectivity', 'legacy']) {
      const parts = volumeParts({
        era,
        cuts: [
          [1.5, 1, 1],
          [2.5, 4, 1],
        ],
        firstAzimuth: Math.round(azimuth) - 6,
      });
      const chunks = chunksOf(parts);
      const damage = (bytes) => (random(4) ? bytes : mutated(bytes, random));
      for (let round = 0; round < 200; round++) {
        const radials = parts.radials.slice(0, 12).map((radial) => (round % 2 ? damage(radial) : radial));
        // Most of a frame is not looked at, so the damage goes to where the fields are.
        const first = Buffer.from(parts.first);
        const pattern = first.subarray(-2432, -2300);
        pattern.set(damage(pattern));
        await attempt(plainVolume({ header: damage(parts.header), first, radials }));
        if (round % 7 === 0)
          await attempt(Buffer.concat(chunks.map(damage)), round % 2 ? scanRemote : scanLevel2);
        if (round % 25 === 0) {
          const record = Buffer.concat(
            parts.radials.slice(0, 120).map((radial, i) => (i % 40 === 6 ? mutated(radial, random) : radial)),
          );
          await attempt(Buffer.concat(chunks.toSpliced(1, 2, ...packRecords([first, record]))));
        }
      }
    }
    expect([...outcomes].sort()).toEqual(['error', 'result']);
  });
});
