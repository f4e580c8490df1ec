// Writes small IRIS RAW files.
import { DAWN_MS, SITE, sunDbz } from './made-files.js';

export const RECORD = 6144;
const GATES = 151;
const bin2 = (degrees) => Math.round((degrees / 360) * 2 ** 16) & 0xffff;
const bin4 = (degrees) => Math.round((degrees / 360) * 2 ** 32);

function writeTime(bytes, at, timeMs, flags) {
  const date = new Date(timeMs);
  bytes.writeInt32LE(Math.floor(timeMs / 1000) % 86_400, at);
  const words = [flags | (timeMs % 1000), date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  for (const [i, word] of words.entries()) bytes.writeUInt16LE(word, at + 4 + 2 * i);
}

/** Runs of three zeros or more are counted; zeros at the end are left out. */
function encode(words) {
  const codes = [];
  const end = words.findLastIndex(Boolean) + 1;
  const isRun = (at) => words[at] === 0 && words[at + 1] === 0 && words[at + 2] === 0;
  for (let at = 0, next = 0; at < end; at = next) {
    if (isRun(at)) {
      while (words[next] === 0) next++;
      codes.push(next - at);
    } else {
      while (next < end && !isRun(next)) next++;
      codes.push(0x8000 | (next - at), ...words.slice(at, next));
    }
  }
  return [...codes, 1];
}

function gatesOf(type, ray, gas) {
  const isWide = [8, 9, 12, 62].includes(type);
  const codes = Array.from({ length: GATES }, (_, gate) => {
    if (ray !== 60) return gate < 4 ? 90 : 0;
    const value = { 5: 0.5, 12: 0.5, 62: sunDbz(gate + 1) - 0.75 }[type] ?? sunDbz(gate + 1, gas);
    return Math.round(isWide ? 32768 + 100 * value : type === 5 ? 128 + 16 * value : 64 + 2 * value);
  });
  return isWide ? codes : [...new Uint16Array(Uint8Array.from([...codes, 0]).buffer)];
}

function sweepRecords(number, elevation, startMs, { types, flags, emptyRays, gas }) {
  const headers = Buffer.alloc(76 * types.length);
  for (const [i, type] of types.entries()) {
    writeTime(headers, 76 * i + 12, startMs, flags);
    for (const [at, word] of Object.entries({ 0: 24, 24: number, 30: 360, 34: bin2(elevation), 38: type }))
      headers.writeUInt16LE(word, 76 * i + Number(at));
  }
  const words = [];
  for (let ray = 0; ray < 360; ray++) {
    const head = [
      bin2(ray),
      bin2(elevation),
      bin2(ray + 1),
      bin2(elevation + 0.1),
      GATES,
      Math.floor(ray / 18),
    ];
    for (const type of types) {
      const data = type === 0 ? [Math.round((1000 * ray) / 18), 0, 7] : gatesOf(type, ray, gas);
      words.push(...(emptyRays.includes(ray) ? [1] : encode([...head, ...data])));
    }
  }
  const payload = Buffer.concat([headers, Buffer.from(Uint16Array.from(words).buffer)]);
  return Array.from({ length: Math.ceil(payload.length / (RECORD - 12)) }, (_, i) => {
    const record = Buffer.alloc(RECORD);
    record.writeInt16LE(number, 2);
    payload.copy(record, 12, i * (RECORD - 12));
    return record;
  });
}

/** The sun is in ray 60 of every sweep. `kept` are the numbers of the task's sweeps that the file holds. */
export function irisFile({
  startMs = DAWN_MS + 250,
  elevations = [5, 20],
  kept = elevations.map((_, i) => i + 1),
  types = [2, 3, 5],
  mode = 4,
  flags = 0x800,
  minutesWest = 0,
  emptyRays = [],
  gas = 0.016,
} = {}) {
  const [product, header] = [Buffer.alloc(RECORD), Buffer.alloc(RECORD)];
  for (const [at, word] of Object.entries({
    0: 27,
    12: 26,
    24: 15,
    188: Number(kept.length < elevations.length),
  }))
    product.writeInt16LE(word, Number(at));
  writeTime(header, 100, startMs, flags);
  header.write('Test, Radar     ', 162);
  const shorts = {
    0: 23,
    94: kept.at(-1),
    178: minutesWest,
    794: 1e5 * gas,
    1000: 7000,
    1002: 7300,
    1004: 1000,
  };
  const task = { 1274: GATES, 1424: mode, 1428: bin2(18), 1430: elevations.length };
  for (const [at, word] of Object.entries({ ...shorts, ...task })) header.writeInt16LE(word, Number(at));
  for (const [i, elevation] of elevations.entries()) header.writeUInt16LE(bin2(elevation), 1436 + 2 * i);
  const site = { 180: bin4(SITE.latitude), 184: bin4(SITE.longitude) };
  for (const [at, value] of Object.entries({
    ...site,
    764: 80,
    1264: 1e5,
    1280: 1e5,
    1744: 533,
    1808: bin4(0.95),
  }))
    header.writeInt32LE(value, Number(at));
  const records = kept.flatMap((number) =>
    sweepRecords(number, elevations[number - 1], startMs + 22_000 * (number - 1), {
      types,
      flags,
      emptyRays,
      gas,
    }),
  );
  product.writeInt32LE(RECORD * (2 + records.length), 4);
  return Buffer.concat([product, header, ...records]);
}
