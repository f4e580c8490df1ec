import { ruleOut } from '@sunhit/analysis';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RAINBOW } from '../src/formats/rainbow/format.js';
import { whenReady } from '../src/io/pending.js';
import { bytesSource } from '../src/io/source.js';
import { DAWN_MS, fuzz, NIGHT_MS, scanBytes, scanInBlocks, withVolume } from './made-files.js';
import { RADARINFO, rainbowFile } from './rainbow-file.js';

const near = (value, digits = 2) => expect.closeTo(value, digits);
const at = (seconds) => new Date(DAWN_MS + 1000 * seconds).toISOString();
const circle = (azimuth) => Array.from({ length: 360 }, (_, ray) => (azimuth(ray) + 720) % 360);
const elevationsOf = ({ hits }) => hits.map(({ elevation }) => elevation);
const THREE = { slices: [{ posangle: 5 }, { posangle: 6 }, { posangle: 7 }] };
const edited = (bytes, from, to) => Buffer.from(bytes.toString('latin1').replace(from, to), 'latin1');

test('a hit has the place, time and hardware that the file states', async () => {
  const settings = { dynpw: 0.8, spbantgain: 45.5, spbdpvantgain: 44, spbrxloss: 2, spbradomloss: 0.2 };
  const { hits, warnings, notes, format } = await scanBytes(rainbowFile({ settings }));
  expect([format, warnings, notes]).toEqual(['rainbow', [], []]);
  expect(hits).toMatchObject([
    {
      radar: 'TST',
      time: expect.stringMatching(/T05:00:03.05/),
      azimuth: near(60.5),
      elevation: 5,
      power: near(-105),
      quantity: 'DBZH',
      beamWidth: 0.95,
      wavelengthCm: 5.33,
      antennaGainDb: 45.5,
      receiverLossDb: 2,
      radomeLossDb: 0.1,
      timeErrorS: null,
      defaults: [],
    },
  ]);
});

const LIST = { rspradconst: '60 61 62 ', rspdphradconst: '70 71 72 ' };
test.each([
  ['8-bit gates', { depth: 8, type: 'dBuZ' }, { power: near(-105, 1), quantity: 'TH' }],
  [
    'a declaration and radarinfo',
    { prolog: '\ufeff<?xml version="1.0"?>\n', sensor: RADARINFO },
    { radar: 'R&D' },
  ],
  ['blobs that are not compressed', { isCompressed: false }, { power: near(-105) }],
  ['stop angles', { lists: { stopangle: (ray) => ray + 30.5 } }, { azimuth: near(60.25) }],
  [
    'elevations of rays',
    { lists: { startfixangle: () => 5.1, stopfixangle: () => 5.3 } },
    { elevation: near(5.2) },
  ],
  ['such that contradict the slice', { lists: { startfixangle: () => 0 } }, { elevation: 5 }],
  [
    'times of rays',
    { lists: { timestamp: (ray) => 110 * (ray % 41) + 100 * 41 * Math.floor(ray / 41) } },
    { time: at(3.7), timeSource: 'ray' },
  ],
  [
    'a fine clock that jumps',
    { lists: { timestamp: (ray) => 100 * ray + (ray > 99 ? 32_000 : 0) } },
    { timeSource: 'sweep' },
  ],
  ['a list of constants', { settings: { ...LIST, pw_index: 1 } }, { radarConstant: 61 }],
  [
    'both polarisations',
    { settings: { ...LIST, pw_index: 2, gdrx_dp_proc_mode: 'GdrxDpModeHV_HV' } },
    { radarConstant: 72 },
  ],
  [
    'a list and no index',
    { settings: LIST },
    { radarConstant: 60, defaults: expect.arrayContaining(['radarConstant']) },
  ],
  ['no bandwidth', { settings: { rxbandwidth: undefined, dynpw: 1.6 } }, { bandwidthMhz: 0.75 }],
  [
    'the vertical channel',
    { type: 'dBuZv', settings: { rspdpvradconst: 71, spbrxloss: 1, spbdpvrxloss: 2 } },
    { quantity: 'TV', power: near(-106), receiverLossDb: 2 },
  ],
  [
    'settings in the first slice',
    { slices: [{ posangle: 20, rspradconst: 72 }, { posangle: 5 }] },
    { radarConstant: 72 },
  ],
  [
    'no speed',
    { settings: { antspeed: undefined, anglestep: undefined } },
    { timeErrorS: 40, azimuth: near(60.5) },
  ],
  ['one time for all slices', { pauseMs: 0 }, { timeErrorS: 36 }],
])('a file with %s is read', async (_, options, hit) => {
  expect(await scanBytes(rainbowFile(options))).toMatchObject({ hits: [hit], warnings: [] });
});

test.each([
  ['turns anticlockwise', { azimuths: circle((ray) => 91 - ray), sunRay: 30 }, 3.05],
  ['loses rays', { azimuths: circle((ray) => ray + 200).filter((_, ray) => ray < 5 || ray > 210) }, 22.05],
  ['is timed at its end', { scan: 'datetimeendofslice="true"' }, 3.05 - 36],
])('the ray of an antenna that %s', async (_, options, seconds) => {
  const [hit] = (await scanBytes(rainbowFile(options))).hits;
  expect([hit.azimuth, (Date.parse(hit.time) - DAWN_MS) / 1000]).toEqual([near(60.5), near(seconds)]);
});

test('a file without reflectivity opens, for its siblings', async () => {
  const bytes = rainbowFile({ type: 'ZDRu', settings: { start_range: 2 } });
  const facts = await withVolume(bytes, ({ sweeps }) => [
    sweeps[0].quantities(),
    sweeps[0].open('UZDR').rangeStartKm,
  ]);
  expect([facts, (await scanBytes(bytes)).miss]).toEqual([[['UZDR'], 2], 'no-reflectivity']);
});

test.each([
  ['RHI', rainbowFile({ kind: 'ele' })],
  ['fixed antenna', rainbowFile({ kind: 'poi' })],
  ['vertical', rainbowFile({ kind: 'azi', slices: [{ posangle: 90 }] })],
  ['text', Buffer.from('<volume type="file"><name>disk</name></volume>')],
])('a file is named for what it is: %s', async (words, bytes) => {
  await expect(scanBytes(bytes)).rejects.toMatchObject({
    code: 'not-radar-data',
    message: expect.stringContaining(words),
  });
});

test('no blob is read at night, and a source may lack any range at first', async () => {
  const night = await scanInBlocks(rainbowFile({ startMs: NIGHT_MS, isCompressed: false }));
  expect([night.miss, night.bytesRead <= 20_480]).toEqual(['night', true]);
  const long = rainbowFile({ ...THREE, isCompressed: false, settings: { comment: 'x'.repeat(150_000) } });
  expect(elevationsOf(await scanInBlocks(long))).toEqual([5, 6, 7]);
});

test('a cut-off file is named, by night too, and keeps the hits of its whole slices', async () => {
  const bytes = rainbowFile(THREE);
  const scan = await scanBytes(bytes.subarray(0, -50));
  expect([elevationsOf(scan), scan.warnings]).toEqual([
    [5, 6],
    ['slice 3: damaged Rainbow file: blob 5 is missing or cut off', 'the file is cut off'],
  ]);
  expect((await scanBytes(rainbowFile({ startMs: NIGHT_MS }).subarray(0, -50))).warnings).toEqual([
    'the file is cut off',
  ]);
  await expect(scanBytes(bytes.subarray(0, 700))).rejects.toThrow('cut off in its XML header');
});

test.each([
  ['a blob tag', '<BLOB blobid="3"', '<BLUB blobid="3"', 'blob 3 is missing'],
  ['a checksum', /[\s\S](?=\n<\/BLOB>\n<BLOB blobid="4")/, '?', 'blob 3 fails its checksum'],
  ['a time', 'time="05:00:22"', 'time="25:00:22"', 'no valid date and time'],
  ['a size', /(?<=05:00:22"[\s\S]*?)bins="150"/, 'bins="99999"', 'over the limit on gates in a sweep'],
])('damage to %s costs only its slice', async (_, from, to, words) => {
  const scan = await scanBytes(edited(rainbowFile(THREE), from, to));
  expect([elevationsOf(scan), scan.warnings]).toEqual([[5, 7], [expect.stringContaining(words)]]);
});

test('the limit on sweeps holds', async () => {
  const bytes = edited(rainbowFile(), '</scan>', `${'<slice></slice>'.repeat(600)}</scan>`);
  await expect(scanBytes(bytes)).rejects.toMatchObject({ code: 'limit-exceeded' });
});

test('any damage gives a SunhitError or a result', async () => {
  const bytes = rainbowFile({ ...THREE, depth: 8, lists: { timestamp: (ray) => 100 * ray } });
  const digits = [...bytes.toString('latin1', 0, bytes.indexOf('<BLOB') + 50).matchAll(/\d/g)].map(
    ({ index }) => index,
  );
  await fuzz(
    bytes,
    fc.constantFrom(...digits),
    fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('0199e-."<>'))),
  );
});

test('the start of a file outlines all its slices', async () => {
  const preview = (length) =>
    whenReady(() => RAINBOW.preview({ source: bytesSource(rainbowFile().subarray(0, length)), name: 'f' }));
  expect((await preview(1500)).sweeps.map((sweep) => ruleOut(sweep.outline(), 5))).toEqual([
    null,
    'sun-not-near',
  ]);
  expect(await preview(500)).toBeUndefined();
});
