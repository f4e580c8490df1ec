import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { DETECTION_THRESHOLDS, resolveSettings } from '@sunhit/analysis';
import { expect, test } from 'vitest';
import {
  DATA,
  dataTest,
  expectWithin,
  filesIn,
  must,
  PYTHON,
  run,
  scratchFolders,
  testWith,
} from '../../../test/support.js';
import { parseTime } from '../src/formats/iso-time.js';
import { readVolume } from '../src/formats/read.js';
import { Pending } from '../src/io/pending.js';
import { bytesSource } from '../src/io/source.js';
import { chooseChannels } from '../src/scan/channels.js';
import { scanVolume } from '../src/scan/volume.js';
import { fuzz } from './mutations.js';
import { sunnyVolume } from './samples.js';

const scratch = scratchFolders();
const settings = resolveSettings(DETECTION_THRESHOLDS);
const withPython = testWith({
  h5py: PYTHON,
  netCDF4: PYTHON && run(PYTHON, ['-c', 'import netCDF4']).status === 0,
});

const scanOpened = (opened) => scanVolume(opened, settings, '');
const scan = (bytes, reader?) => readVolume({ source: bytesSource(bytes), name: '' }, scanOpened, reader);

let making: Promise<{ folder: string; hits }> | undefined;
/** The copies that netcdf_and_gamic.py makes of a simulated volume, and that volume's hits. */
function copies() {
  making ??= sunnyVolume().then(({ bytes, hits }) => {
    const [original, folder] = [join(scratch(), 'sunny.h5'), scratch()];
    writeFileSync(original, bytes);
    must(PYTHON, [join(import.meta.dirname, 'netcdf_and_gamic.py'), original, folder]);
    return { folder, hits };
  });
  return making;
}
const copy = async (name) => readFileSync(join((await copies()).folder, name));

/** @param powerOf What a hit of the ODIM file should have become. */
async function expectSunnyHits(hits, label, powerOf = ({ power }) => power, timeToleranceMs = 2) {
  const expected = (await copies()).hits;
  expect(hits.length, label).toBe(expected.length);
  for (const hit of expected) {
    const found = hits.find(({ azimuth }) => azimuth === hit.azimuth);
    const { radar, elevation, gates, latitude, longitude, beamWidth, rayWidth, wavelengthCm } = hit;
    expect(found, label).toMatchObject({
      radar,
      elevation,
      gates,
      latitude,
      longitude,
      beamWidth,
      rayWidth,
      wavelengthCm,
    });
    expectWithin(Date.parse(found.time), Date.parse(hit.time), timeToleranceMs, label);
    expectWithin(found.power, powerOf(hit), 0.002, label);
    expectWithin(found.zdr, hit.zdr, 0.002, label);
  }
}

/** GAMIC has no constant, and its bandwidth follows from the copies' pulse of 0.8 µs. */
const inGamic = ({ power, radarConstant, bandwidthMhz }) =>
  power + radarConstant - 64 + 10 * Math.log10(bandwidthMhz / 1.5);

withPython(
  'every way of writing a volume in CfRadial or GAMIC gives the hits that it has in ODIM',
  async () => {
    const { folder, hits } = await copies();
    const files = filesIn(folder).filter((file) => basename(file).startsWith('same-'));
    expect(files).toHaveLength(29);
    for (const file of files) {
      const isGamic = file.endsWith('.mvol');
      const result = await scan(readFileSync(file));
      const reader = file.includes('nested') ? 'h5wasm' : 'direct';
      expect(result, file).toMatchObject({
        format: isGamic ? 'gamic' : 'cfradial',
        reader,
        warnings: [],
        notes: [],
      });
      await expectSunnyHits(result.hits, file, isGamic ? inGamic : undefined);
      const { pulseWidthUs, antennaGainDb } = hits[0];
      expect(result.hits[0], file).toMatchObject({
        quantity: /standard-name|floats.mvol/.test(file) ? 'DBZH' : 'TH',
        timeSource: 'ray',
        timeErrorS: null,
        ...(isGamic
          ? { pulseWidthUs: 0.8 }
          : { pulseWidthUs, antennaGainDb, radomeLossDb: 0.25, defaults: ['receiverLossDb'] }),
      });
      if (readFileSync(file)[1] === 0x48)
        expect((await scan(readFileSync(file), 'h5wasm')).hits, file).toEqual(result.hits);
    }
  },
);

const DOUBTS = [
  ['base-time.nc', 'contradicts base_time', 'ray', null, 2],
  ['elevations-zero.nc', "elevations contradict their sweep's", 'ray', null, 2],
  ['outside-coverage.nc', 'outside time_coverage_start', 'ray', expect.closeTo(275, -1.3), 2],
  ['sweep-times.nc', 'times are guessed', 'sweep', 30, 10_000],
  ['volume-time.nc', 'all sweeps carry one time', 'volume', 60, 20_000],
  ['no-ray-times.mvol', 'times are guessed', 'sweep', null, 2],
] as const;

for (const [name, note, timeSource, timeErrorS, toleranceMs] of DOUBTS) {
  withPython(`a doubt is noted, and marked in the hits: ${name}`, async () => {
    const { hits, notes } = await scan(await copy(name));
    expect(notes).toEqual([expect.stringContaining(note)]);
    await expectSunnyHits(hits, name, name.endsWith('.mvol') ? inGamic : undefined, toleranceMs);
    expect(hits[0]).toMatchObject({ timeSource, timeErrorS });
  });
}

withPython('a file that cannot show the sun is told for what it is', async () => {
  const refusals = [
    ['rhi.nc', 'not-radar-data', 'RHI'],
    ['rhi-unnamed.nc', 'not-radar-data', 'RHI'],
    ['rhi.mvol', 'not-radar-data', 'RHI'],
    ['vertical.nc', 'not-radar-data', 'a vertical scan'],
    ['vertical.mvol', 'not-radar-data', 'a vertical scan'],
    ['pointing.nc', 'not-radar-data', 'a fixed antenna'],
    ['mobile.nc', 'not-radar-data', 'a moving platform'],
    ['drifting.nc', 'not-radar-data', 'a moving platform'],
    ['ship.nc', 'not-radar-data', 'a moving platform (ship)'],
    ['lidar.nc', 'not-radar-data', 'a lidar'],
    ['other-netcdf.nc', 'not-radar-data', 'netCDF, but not CfRadial'],
    ['no-site.nc', 'damaged-file', 'no valid latitude'],
    ['bad-origin.nc', 'damaged-file', 'no valid time:units'],
    ['uneven-gates.nc', 'damaged-file', 'not evenly spaced'],
    ['too-many-sweeps.nc', 'limit-exceeded', 'sweeps in a file'],
  ];
  for (const [name, code, words] of refusals)
    await expect(scan(await copy(name)), name).rejects.toMatchObject({
      code,
      message: expect.stringContaining(words),
    });
  const source = bytesSource(await copy('no-reflectivity.nc'));
  const described = await readVolume({ source, name: '' }, (opened) => [
    scanOpened(opened).miss,
    opened.volume.sweeps[0].quantities(),
  ]);
  expect(described).toEqual(['no-reflectivity', ['VEL']]);
});

withPython("the user's site stands in for a missing one", async () => {
  const [{ latitude, longitude }] = (await copies()).hits;
  const siteOf = (radar) => (radar === 'sunny' ? { latitude, longitude } : undefined);
  const { hits } = await readVolume(
    { source: bytesSource(await copy('no-site.nc')), name: '', siteOf },
    scanOpened,
  );
  await expectSunnyHits(hits, 'no-site');
});

withPython('a cut-off file is named, and keeps the hits of its sound sweeps', async () => {
  for (const name of ['sun-first.nc', 'sun-first.mvol']) {
    const bytes = await copy(name);
    const size = Math.round(0.7 * bytes.length);
    const { hits, warnings } = await scan(bytes.subarray(0, size));
    await expectSunnyHits(hits, name, name.endsWith('.mvol') ? inGamic : undefined);
    expect(warnings).toEqual([
      expect.stringMatching(/^(sweep 2|scan1): /),
      expect.stringContaining(`cut off: ${size} of`),
    ]);
    await expect(scan(bytes.subarray(0, 900)), name).rejects.toThrow('cut off');
  }
});

withPython('where the headers rule the sun out, little else is read', async () => {
  for (const name of ['same-classic.nc', 'same-records.nc', 'same-version-2.nc', 'same-bytes.mvol']) {
    const inner = bytesSource(await copy(name));
    let bytesRead = 0;
    const read = (target, at, length, position) => {
      bytesRead += length;
      inner.read(target, at, length, position);
    };
    const outlines = await readVolume(
      { source: { size: inner.size, read, isRemote: true }, name },
      ({ volume }) => volume.sweeps.map((sweep) => sweep.outline().lowestElevation),
    );
    expect(outlines).toEqual([4, 6]);
    expect(bytesRead / inner.size, name).toBeLessThan(0.4);
  }
});

withPython('a source that lacks each block at first gives the same result', async () => {
  for (const name of ['same-records.nc', 'same-ragged.nc', 'same-version-2.nc', 'same-words.mvol']) {
    const inner = bytesSource(await copy(name));
    const fetched = new Set();
    const read = (target, at, length, position) => {
      for (let block = position >> 14; block <= (position + length - 1) >> 14; block++)
        if (!fetched.has(block)) throw new Pending(async () => fetched.add(block));
      inner.read(target, at, length, position);
    };
    const result = await readVolume({ source: { size: inner.size, read, isRemote: true }, name }, scanOpened);
    expect(result, name).toEqual(await scan(await copy(name)));
  }
});

withPython('cut and mutated files end in a result or a clean error', async () => {
  for (const name of [
    'same-transitions.nc',
    'same-cdf5.nc',
    'sun-first.nc',
    'same-ragged.nc',
    'same-version-2.nc',
    'same-bytes.mvol',
  ]) {
    const bytes = await copy(name);
    await scan(bytes);
    // The gates of netCDF-3 look like metadata, and would draw nearly all mutations from its header.
    expect(fuzz(bytes, 150, bytes[0] === 0x43 ? 3000 : undefined), name).toEqual(
      expect.arrayContaining(['result', 'damaged-file']),
    );
  }
});

test('times are read as ISO 8601 and UDUNITS write them', () => {
  const time = Date.UTC(2020, 1, 5, 10, 8, 25);
  const same = [
    '2020-02-05T10:08:25Z',
    '2020-2-5 10:08:25 0:00',
    '2020-02-05 10:08:25 UTC',
    '2020-02-05T12:08:25.000+02:00',
    '2020-02-05 04:38:25 -0530',
  ];
  expect(same.map(parseTime)).toEqual(same.map(() => time));
  expect(['2020-02-05', '2020-02-05T10:08:25.5'].map(parseTime)).toEqual([Date.UTC(2020, 1, 5), time + 500]);
  expect(['2020-02-30', '05.02.2020', '2020-02-05 10:08:25 CET', undefined].map(parseTime)).toEqual(
    Array(4).fill(Number.NaN),
  );
});

dataTest('the real files give their expected sweeps and hits, without h5wasm', async () => {
  const samples = Object.entries(JSON.parse(readFileSync(`${DATA}/formats/expected.json`, 'utf8'))).filter(
    ([name]) => /^(cfradial|gamic)/.test(name),
  );
  expect(samples).toHaveLength(17);
  for (const [name, expected] of samples) {
    const source = bytesSource(readFileSync(`${DATA}/formats/${name}`));
    const reading = readVolume({ source, name }, (opened) => {
      const { sweeps, site } = opened.volume;
      expect([opened.reader, opened.volume.radar, sweeps.length], name).toEqual([
        'direct',
        expected.radar,
        expected.sweeps.length,
      ]);
      expectWithin(site.latitude, expected.latitude, 0.001, name);
      expectWithin(site.longitude, expected.longitude, 0.001, name);
      sweeps.forEach((entry, i) => {
        const sweep = entry.open(chooseChannels(entry.quantities())?.reflectivity ?? entry.quantities()[0]);
        const { rays, gates, elevation, firstGateMetres, gateMetres, start } = expected.sweeps[i];
        expect(sweep, name).toMatchObject({ rays, gates, elevation: expect.closeTo(elevation, 2) });
        expectWithin(1000 * (sweep.rangeStartKm + sweep.gateLengthKm / 2), firstGateMetres, 0.01, name);
        expectWithin(1000 * sweep.gateLengthKm, gateMetres, 0.01, name);
        expectWithin(sweep.rayTimeMs(0), Date.parse(start), 1500, name);
        expectWithin(sweep.hardware().radarConstant, expected.radarConstant ?? 64, 0.001, name);
        expectWithin(sweep.hardware().bandwidthMhz, expected.bandwidthMHz ?? 0.6, 0.001, name);
      });
      return scanOpened(opened);
    });
    if (/rhi|vertical/.test(expected.sweeps[0].mode)) {
      await expect(reading, name).rejects.toMatchObject({ code: 'not-radar-data' });
      continue;
    }
    const { hits, warnings } = await reading;
    expect([hits.length, warnings], name).toEqual([expected.hits.length, []]);
    hits.forEach((hit, i) => {
      const wanted = expected.hits[i];
      expectWithin(Date.parse(hit.time), Date.parse(wanted.time), 1500, name);
      for (const angle of ['azimuth', 'elevation', 'sunAzimuth', 'sunElevation'])
        expectWithin(hit[angle], wanted[angle], 0.02, name);
      expectWithin(hit.power, wanted.power, 0.15, name);
      if (wanted.zdr === null) expect(hit.zdr, name).toBeNull();
      else expectWithin(hit.zdr, wanted.zdr, 0.05, name);
    });
  }
});
