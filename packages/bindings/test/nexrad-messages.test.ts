// Single messages of Level II: their gates, their damage, and their place in the schedule.
import { expect, test } from 'vitest';
import { readMessages } from '../src/formats/nexrad/messages.js';
import { isOnSchedule, placeOf } from '../src/formats/nexrad/schedule.js';
import { sweepOf } from '../src/formats/nexrad/sweep.js';
import { SITE, volumeParts } from './level2.js';

const { first, radials } = volumeParts({ cuts: [[2.5, 4, 1]], era: 'reflectivity' });
/** Places in a message that level2.ts has written. */
const AT = { length: 12, type: 15, blockCount: 58, reflectivity: 148, zdr: 276 };
const [BITS_AT, SCALE_AT, GATES_AT, GATE_LENGTH_AT] = [19, 20, 28, 12];
const FRAME_BYTES = 2432;

const copies = (count) => radials.slice(0, count).map((message) => Buffer.from(message));
const read = (messages) => readMessages(Buffer.concat(messages));
const numbersOf = (found) => found.radials.map(({ number }) => number);
const sweepFrom = (messages, quantity) => sweepOf({ site: SITE }, 2.5, read(messages).radials, quantity);

test.each([
  ['DBZH', AT.reflectivity, 1, { gain: 0.5, offset: -33 }],
  ['ZDR', AT.zdr, 2, { gain: 1 / 32, offset: -418 / 32 }],
])('each gate of %s is in its place', (quantity, block, bytes, scaling) => {
  const codes = Array.from({ length: 300 }, (_, i) => (7 * i + 2) % 256 ** bytes);
  const messages = copies(3);
  for (const [i, code] of codes.entries())
    messages[Math.floor(i / 100)].writeUIntBE(code, block + GATES_AT + (i % 100) * bytes, bytes);
  const sweep = sweepFrom(messages, quantity);
  expect(sweep).toMatchObject({ rays: 3, gates: 100, rangeStartKm: 0, gateLengthKm: 2 });
  expect(sweep.moment.read()).toMatchObject({ ...scaling, nodata: 1, undetect: 0 });
  expect([...sweep.moment.read().data]).toEqual(codes);
});

test.each([
  ['no scale', (block) => block.writeFloatBE(0, SCALE_AT)],
  ['an endless scale', (block) => block.writeFloatBE(Number.POSITIVE_INFINITY, SCALE_AT)],
  ['4 bits', (block) => block.writeUInt8(4, BITS_AT)],
  ['no length', (block) => block.writeUInt16BE(0, GATE_LENGTH_AT)],
])('gates with %s are refused', (_, spoil) => {
  const [message] = copies(1);
  spoil(message.subarray(AT.reflectivity));
  expect(() => sweepFrom([message], 'DBZH')).toThrow('coded in an unknown way');
});

test.each([0, 200, 65_535])('a radial with %i blocks is damaged, and costs no other', (count) => {
  const messages = copies(3);
  messages[1].writeUInt16BE(count, AT.blockCount);
  const found = read(messages);
  expect([numbersOf(found), found.damaged]).toEqual([[1, 3], 1]);
});

test.each([
  ['a status message', 2, 1216, FRAME_BYTES, 0],
  ['model data, longer than a frame', 29, 2000, 4012, 0],
  ['an unknown type', 41, 40, 100, 1],
  ['a length that no frame can have', 2, 1217, 100, 1],
])('between radials, %s costs none of them', (_, type, halfwords, bytes, damaged) => {
  const other = Buffer.alloc(bytes);
  other.writeUInt16BE(halfwords, AT.length);
  other[AT.type] = type;
  const found = read(copies(10).toSpliced(1, 0, other));
  expect([found.radials.length, found.damaged, found.isCutOff]).toEqual([10, damaged, false]);
});

test('the coverage pattern may come as message 7', () => {
  const remote = Buffer.from(first);
  remote[2 * FRAME_BYTES + AT.type] = 7;
  expect(read([remote]).metadata.pattern).toEqual({ ...read([first]).metadata.pattern, number: 215 });
});

const RECORD = read(radials.slice(120, 240)).radials;
const [earliestMs, latestMs] = [RECORD[0].timeMs, RECORD[119].timeMs];
const SCHEDULE = {
  pattern: 215,
  site: SITE,
  cuts: [
    { plan: { elevation: 2.5, spacing: 1 }, extent: { earliestMs, latestMs }, firstRecord: 7, records: 3 },
  ],
};

test('a record that is as planned has its place', () => {
  expect(placeOf(SCHEDULE, RECORD)).toBe(8);
});

test.each([
  ['of another pattern', { pattern: 12 }],
  ['of a cut that is not planned', { cut: 2 }],
  ['too early', { timeMs: earliestMs - 1 }],
  ['too late', { timeMs: latestMs + 1 }],
  ['further north', { site: { ...SITE, latitude: 40 } }],
  ['further east', { site: { ...SITE, longitude: -90 } }],
])('a radial %s is off the schedule, and so is its record', (_, change) => {
  const radial = { ...RECORD[5], ...change };
  expect(isOnSchedule(SCHEDULE, radial)).toBe(false);
  expect(placeOf(SCHEDULE, RECORD.with(5, radial))).toBeUndefined();
});

test.each([
  ['at another elevation', () => ({ elevation: 3.2 })],
  ['with closer radials', ({ azimuth }) => ({ azimuth: azimuth / 2 })],
  ['that starts in mid-record', ({ number }) => ({ number: number + 1 })],
  ['past the cut’s end', ({ number }) => ({ number: number + 240 })],
])('a record %s has no place', (_, change) => {
  const changed = RECORD.map((radial) => ({ ...radial, ...change(radial) }));
  expect(placeOf(SCHEDULE, changed)).toBeUndefined();
});
