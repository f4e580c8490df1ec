// Writes small Level II volumes with a sun in them, and scans them.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DAY_MS, DETECTION_THRESHOLDS, resolveSettings, sunAt, wrap180 } from '@sunhit/analysis';
import { readVolume } from '../src/formats/read.js';
import { cachedSource } from '../src/io/ranges.js';
import { bytesSource } from '../src/io/source.js';
import { scanVolume } from '../src/scan/volume.js';

export const SITE = { latitude: 35.333, longitude: -97.278 };
/** The sun stands 2° high at the site, in the east. */
export const SUNRISE = Date.parse('2020-03-20T12:44:00Z');
export const NIGHT = Date.parse('2020-03-20T06:00:00Z');
/** N0, I0 and L. With them, a noise 10 dB above N0 is the sun's -114 + 9.542 - 0.5 + 1.463 dBm/MHz. */
export const QUIET = { h: -82, v: -83, input: -114, loss: -0.5 };
export const NOISE_POWER = -103.495;
export const GATE_POWER = -100;

const SPEED = 18;
const GATES = 100;
/** Elevation, waveform and the degrees between radials: a split cut, a batch cut, and two Doppler cuts. */
const CUTS = [
  [1.5, 1, 0.5],
  [1.5, 2, 0.5],
  [2.5, 4, 1],
  [9, 3, 1],
  [20, 3, 1],
];

function message(type, bodyBytes = 2404) {
  const bytes = Buffer.alloc(28 + bodyBytes);
  bytes.writeUInt16BE(8 + bodyBytes / 2, 12);
  bytes[15] = type;
  bytes.writeUInt16BE(1, 26);
  return [bytes, bytes.subarray(28)];
}

const binaryAngle = (degrees) => Math.round((degrees / 360) * 65536) & 0xffff;

function writeTime(bytes, dayAt, msAt, timeMs) {
  bytes.writeUInt16BE(Math.floor(timeMs / DAY_MS) + 1, dayAt);
  bytes.writeUInt32BE(timeMs % DAY_MS, msAt);
}

function metadata({ cuts, plannedPattern = 215, statedSite = SITE, quiet = QUIET, pulse = 2 }) {
  const [pattern, plan] = message(5);
  plan.writeUInt16BE(plannedPattern, 4);
  plan.writeUInt16BE(cuts.length, 6);
  plan[11] = pulse;
  cuts.forEach(([elevation, waveform, spacing], i) => {
    const cut = plan.subarray(22 + 46 * i);
    cut.writeUInt16BE(binaryAngle(elevation));
    // 5 pulses at 446.43 Hz take 11.2 ms, and 54 at 1,094.89 Hz take 49.32 ms.
    cut.set([waveform, spacing < 1 ? 1 : 0, 4, 0, 5], 3);
    cut.writeInt16BE(Math.round((SPEED * 32768) / 45), 8);
    cut.set([6, 0, 54], 25);
  });
  const [performance, levels] = message(3);
  const long = pulse === 4 ? 4 : 0;
  for (const [at, value] of [
    [700 + long, quiet.h],
    [712 + long, quiet.v],
    [764, quiet.input],
    [768, quiet.input],
  ])
    levels.writeFloatBE(value, at);
  const [adaptation, data] = message(18);
  data.writeUInt32BE(2800, 1092);
  data.writeFloatBE(quiet.loss, 1124 - long);
  data.writeFloatBE(45.5, 1136);
  [statedSite.latitude, statedSite.longitude].forEach((angle, i) => {
    const minutes = (Math.abs(angle) % 1) * 60;
    data.writeUInt32BE(Math.floor(Math.abs(angle)), 1300 + 8 * i);
    data.writeUInt32BE(Math.floor(minutes), 1304 + 8 * i);
    data.writeFloatBE((minutes % 1) * 60, 1288 + 4 * i);
    data.write(['NS', 'EW'][i][Number(angle < 0)], 1316 + 4 * i);
  });
  return Buffer.concat([adaptation, performance, pattern]);
}

/** The sun's reflectivity in gates of 2 km, with the default constant and bandwidth. */
function sunGates() {
  return Array.from({ length: GATES }, (_, gate) => {
    const km = 1 + 2 * gate;
    return Math.round(66 + 2 * (GATE_POWER + 64 + 10 * Math.log10(0.6) + 20 * Math.log10(km) + 0.016 * km));
  });
}

function legacyMessage({ timeMs, azimuth, elevation, cut, number, isSun }) {
  const [bytes, body] = message(1);
  writeTime(body, 4, 0, timeMs);
  const fields = {
    8: binaryAngle(azimuth),
    10: number,
    14: binaryAngle(elevation),
    16: cut,
    18: 1000,
    22: 2000,
  };
  for (const [at, value] of Object.entries({ ...fields, 26: GATES, 36: 100, 44: 21 }))
    body.writeUInt16BE(value, +at);
  if (isSun) body.set(sunGates(), 100);
  return bytes;
}

function genericMessage({ timeMs, azimuth, elevation, cut, number, isSun }, options) {
  const { era = 'noise', siteScale = 1, pattern = 215, floorDb = 0, riseOfV = 9 } = options;
  const [bytes, body] = message(31, 48 + 44 + 28 + 28 + GATES + 28 + 2 * GATES);
  body.write('KTLX');
  writeTime(body, 8, 4, timeMs);
  body.writeUInt16BE(number, 10);
  body.writeFloatBE(azimuth, 12);
  body[22] = cut;
  body.writeFloatBE(elevation, 24);
  body.writeUInt16BE(4, 30);
  const places = { RVOL: 48, RRAD: 92, DREF: 120, DZDR: 148 + GATES };
  const [volume, radial, reflectivity, zdr] = Object.entries(places).map(([name, at], i) => {
    body.writeUInt32BE(at, 32 + 4 * i);
    body.write(name, at);
    return body.subarray(at);
  });
  volume.writeFloatBE(SITE.latitude * siteScale, 8);
  volume.writeFloatBE(SITE.longitude * siteScale, 12);
  volume.writeUInt16BE(pattern, 40);
  const rise = (db) => (era !== 'noise' ? 0 : isSun ? db : floorDb + (number % 7) / 10);
  radial.writeUInt16BE(era === 'reflectivity' ? 20 : 28, 4);
  radial.writeFloatBE(QUIET.h + rise(10), 8);
  radial.writeFloatBE(QUIET.v + rise(riseOfV), 12);
  for (const [block, bits, scale, offset] of [
    [reflectivity, 8, 2, 66],
    [zdr, 16, 32, 418],
  ]) {
    for (const [i, value] of [GATES, 1000, 2000].entries()) block.writeUInt16BE(value, 8 + 2 * i);
    block[19] = bits;
    block.writeFloatBE(scale, 20);
    block.writeFloatBE(offset, 24);
  }
  if (isSun && era !== 'noise') {
    reflectivity.set(sunGates(), 28);
    zdr.fill(Buffer.of(1, 178), 28); // 434: half a dB.
  }
  return bytes;
}

/**
 * A volume's parts. In each cut within a degree of the sun, the radials within 0.6° of its azimuth see it.
 * `era` is `noise`, `constant` (a noise that never changes), `reflectivity` or `legacy` (message 1).
 */
export function volumeParts(options = {}) {
  const {
    startMs = SUNRISE,
    headerMs = startMs,
    cuts = CUTS,
    flown = cuts.length,
    era,
    station = 'KTLX',
  } = options;
  const header = Buffer.alloc(24);
  header.write(era === 'legacy' ? 'ARCHIVE2.001' : 'AR2V0006.001');
  writeTime(header, 14, 16, headerMs);
  header.write(station, 20);
  const rays = cuts.slice(0, flown).flatMap(([elevation, waveform, spacing], i) =>
    Array.from({ length: 360 / spacing }, (_, ray) => {
      const timeMs = startMs + Math.round(21_000 * i + (1000 * ray * spacing) / SPEED);
      const azimuth = ((options.firstAzimuth ?? 10) + 18 * i + (ray + 0.5) * spacing) % 360;
      const sun = sunAt(SITE, timeMs);
      const isSun = Math.abs(wrap180(azimuth - sun.azimuth)) < 0.6 && Math.abs(elevation - sun.elevation) < 1;
      return { timeMs, azimuth, elevation, cut: i + 1, number: ray + 1, isSun, waveform };
    }),
  );
  const radials = rays.map((ray) => (era === 'legacy' ? legacyMessage(ray) : genericMessage(ray, options)));
  const first = era === 'legacy' ? message(2)[0] : metadata({ ...options, cuts });
  return { header, first, radials, sunRays: rays.filter(({ isSun }) => isSun) };
}

export function plainVolume({ header, first, radials }) {
  return Buffer.concat([header, first, ...radials]);
}

/** Each buffer as a record, with its size. */
export function packRecords(buffers) {
  const folder = mkdtempSync(join(tmpdir(), 'sunhit-test-'));
  for (const [i, buffer] of buffers.entries()) writeFileSync(join(folder, `${i}`), buffer);
  execFileSync('bzip2', ['-4', ...buffers.map((_, i) => `${i}`)], { cwd: folder });
  const streams = buffers.map((_, i) => readFileSync(join(folder, `${i}.bz2`)));
  rmSync(folder, { recursive: true });
  return streams.map((stream, i) => {
    const record = Buffer.concat([Buffer.alloc(4), stream]);
    record.writeInt32BE(i % 2 ? -stream.length : stream.length);
    return record;
  });
}

/** The header, the metadata's record, and the records of radials. */
export function chunksOf({ header, first, radials }, inRecord = 120) {
  const groups = Array.from({ length: Math.ceil(radials.length / inRecord) }, (_, i) =>
    Buffer.concat(radials.slice(i * inRecord, (i + 1) * inRecord)),
  );
  return [header, ...packRecords([first, ...groups])];
}

export const SETTINGS = resolveSettings(DETECTION_THRESHOLDS);

export function scanLevel2(input, file = {}, settings = SETTINGS) {
  const source = input instanceof Uint8Array ? bytesSource(input) : input;
  return readVolume({ source, name: 'volume', ...file }, (opened) => scanVolume(opened, settings, 'volume'));
}

export async function scanRemote(bytes) {
  const fetched = [];
  const fetch = async (start, end) => bytes.subarray(start, start + fetched[fetched.push(end - start) - 1]);
  return { scan: await scanLevel2(cachedSource({ size: bytes.length, fetch })), fetched };
}
