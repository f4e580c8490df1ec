import { gzipSync } from 'node:zlib';
import { SOUND_RADAR, simulateHits } from '@sunhit/analysis/simulate';
import { formatHits, readFlux, readHits } from '@sunhit/bindings';
import { hitListReader } from '@sunhit/bindings/internal';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DATA, dataTest } from '../../../test/support.js';
import { MARCH } from './samples.js';

const hits = simulateHits({ ...SOUND_RADAR, name: 'Bålsta' }, MARCH).map((hit, i) => ({
  ...hit,
  timeErrorS: i % 5 ? null : 30,
  radomeLossDb: i % 7 ? null : 0.25,
  defaults: i % 2 ? ['beamWidth', 'antennaGainDb'] : [],
}));
const csv = formatHits(hits);
const read = (content, name = 'list') => readHits(Buffer.from(content), { name });
const jsonLinesOf = (change) => hits.map((hit) => JSON.stringify(change(hit))).join('\n');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const withDecimalCommas = (separator) => csv.replaceAll(',', separator).replace(/(?<=[;\t]-?\d+)\./g, ',');

test.each([
  ['csv', csv],
  ['jsonl', formatHits(hits, 'jsonl')],
  ['a JSON array', formatHits(hits, 'json')],
  ['a JSON array on one line', JSON.stringify(hits)],
  ['an indented JSON array', JSON.stringify(hits, null, 2)],
  ['indented JSON objects', hits.map((hit) => JSON.stringify(hit, null, 2)).join('\n')],
  [
    'JSON whose values are all text',
    jsonLinesOf((hit) =>
      Object.fromEntries(Object.entries(hit).map(([key, value]) => [key, String(value ?? '')])),
    ),
  ],
  [
    'the times of pandas',
    jsonLinesOf((hit) => ({ ...hit, time: Date.parse(hit.time), defaults: hit.defaults.join(' ') })),
  ],
  ['the NaN of Python', formatHits(hits, 'jsonl').replaceAll(':null', ': NaN')],
  ['quantities in small letters', csv.replaceAll(',TH,', ',th,')],
  ['gzip', gzipSync(csv)],
  ['a byte-order mark and CRLF', `\ufeff${csv.replaceAll('\n', '\r\n')}`],
  ['CR alone', csv.replaceAll('\n', '\r')],
  ['UTF-16', utf16(`\ufeff${withDecimalCommas('\t')}`)],
  ['UTF-16, big-endian and unmarked', utf16(csv).swap16()],
  ['semicolons and decimal commas', `sep=;\n${withDecimalCommas(';')}`],
  ['another header case', csv.replace(/.*/, (header) => header.replaceAll('sun', 'sun ').toUpperCase())],
  ['a title and empty rows', `Sun hits, March,,\n\n${csv.replaceAll('\n', '\n,,,\n')}`],
  ['quotes everywhere', csv.replace(/[^,\n]+/g, '"$&"')],
  ['times with a space and no zone', csv.replace(/T(\d\d:[\d:.]+)Z/g, ' $1')],
])('a list with %s gives the hits that were written', async (_, content) => {
  expect(await read(content)).toEqual(hits);
});

test('a list may arrive in pieces cut anywhere, and joined to another', () => {
  for (const bytes of [Buffer.from((csv + csv).replaceAll('\n', '\r\n')), utf16(`\ufeff${csv}${csv}`)]) {
    for (const size of [1, 3, 61]) {
      const found = [];
      const reader = hitListReader('list', (hit) => found.push(hit), expect.unreachable);
      for (let at = 0; at < bytes.length; at += size) reader.push(bytes.subarray(at, at + size));
      reader.end();
      expect(found).toEqual([...hits, ...hits]);
    }
  }
});

test.each([
  [csv.replace('2024-03-01T', '03/01/2024 '), /list: line 2: time is .*does not tell day from month/],
  [
    withDecimalCommas(';').replace(';0,95;', ';1.234;'),
    /line 2: beamWidth is "1.234", but the table's decimal mark is ","/,
  ],
  [csv.replace('power,', 'level,'), /line 1: the header lacks power/],
  [csv.slice(0, 350), /line 2: it has \d+ cells, but the header has 30/],
  [Buffer.from(csv, 'latin1'), /line 2: .*save the table as UTF-8/],
  [csv.replace(/T[\d:.]+Z/, ''), /line 2: .*has no time of day.*format the column/],
  [csv.replace(/2024[^,]+Z/, '45352.26'), /line 2: .*count of days/],
  [csv.replace('2024-03-01T', '2024-02-30T'), /line 2: .*is no date and time/],
  [csv.replace(',0.95,', ',Jan 25,'), /line 2: .*taken it for a date/],
  [JSON.stringify(hits, null, 2).slice(0, -100), /cut off within a hit/],
  [JSON.stringify({ hits }, null, 2), /neither radar data nor a hit list/],
  ['Dear diary\n', /neither radar data nor a hit list/],
])('what is ambiguous or broken is refused with its cause and line: %#', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test('without the column of defaults, a value that equals its default counts as one', async () => {
  const [hit] = await read(csv.replace(/(,[^,\n]*){4}$/gm, ''));
  expect(hit.defaults).toEqual(['radarConstantV', 'antennaGainDb']);
});

test('an emptied column of defaults does not pass them off as known, and known ones stay known', async () => {
  const lossless = (defaults) => formatHits([{ ...hits[0], receiverLossDb: 0, defaults }]);
  const emptied = lossless(['receiverLossDb']).replace('receiverLossDb,30', ',30');
  expect((await read(emptied))[0].defaults).toContain('receiverLossDb');
  expect((await read(lossless([])))[0].defaults).toEqual([]);
  expect((await read(lossless([]).replace(/,0$/m, ',')))[0].defaults).toContain('receiverLossDb');
});

test('text that we write is no formula, and reads back as it was', async () => {
  const names = ['=1+1', '+a', '-b', '@c', "'d", "'=e", 'f,"g"'];
  const named = names.map((radar) => ({ ...hits[0], radar, file: radar }));
  const text = formatHits(named);
  expect(text).not.toMatch(/(^|,)"?[=+@]|^-/m);
  expect(await read(text)).toEqual(named);
});

test('mutated lists end in hits or a typed error', async () => {
  const texts = ['csv', 'jsonl', 'json', 'scansun'].map((format) => formatHits(hits.slice(0, 3), format));
  const edit = fc.tuple(
    fc.nat(2000),
    fc.nat(12),
    fc.constantFrom('', '"', ',', '\n', '#', '9', '-', 'e999', ':', '{', 'null', '\0'),
  );
  const property = fc.asyncProperty(
    fc.constantFrom(...texts),
    fc.array(edit, { maxLength: 4 }),
    async (original, edits) => {
      const text = edits.reduce(
        (sofar, [at, cut, piece]) =>
          sofar.slice(0, at % sofar.length) + piece + sofar.slice((at % sofar.length) + cut),
        original,
      );
      const isSound = (hit) =>
        Number.isFinite(hit.power + hit.azimuth + hit.sunElevation + Date.parse(hit.time));
      return read(text).then(
        (found) => found.every(isSound),
        (error) => error.name === 'SunhitError',
      );
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 2000, unbiased: true });
});

describe('RAVE’s layout', () => {
  const fields = ({ radar, time, sunElevation, power, zdr }) => ({
    radar,
    time,
    sunElevation: expect.closeTo(sunElevation, 3),
    power: expect.closeTo(power, 1),
    zdr: expect.closeTo(zdr, 1),
  });

  test('takes its radar from the file’s name', async () => {
    const text = formatHits(hits, 'scansun');
    expect(text.match(/^#/gm)).toHaveLength(1);
    expect(await read(text, 'lists/Bålsta.scansun')).toMatchObject(hits.map(fields));
  });

  test('keeps several radars apart', async () => {
    const mixed = hits.map((hit, i) => ({ ...hit, radar: i % 3 ? 'a' : 'b' }));
    expect(await read(formatHits(mixed, 'scansun'))).toMatchObject(mixed.map(fields));
  });

  test('is read as the stand-alone program prints it, with N out of place', async () => {
    const header =
      '#Date Time Elevatn Azimuth ElevSun AzimSun N dBSunFlux SunMean SunStdd ZdrMean ZdrStdd Refl ZDR Source';
    const row =
      '20240301 063000.500 1.500 104.50 1.0000 104.2000 20.10 -105.20 0.700 nan nan 88 DBZH NA PLC:Far Hill,NOD:xxfar';
    expect(await read(`${header}\n${row}\n`)).toMatchObject([
      { radar: 'xxfar', power: -105.2, gates: 88, zdr: null, sunElevation: 1.4418 },
    ]);
  });
});

describe('flux tables', () => {
  const day = (date) => Date.parse(date) / 86_400_000;

  test('DRAO’s gives each day’s median of the observed flux', async () => {
    const rows = [
      '20240301 170000 0100.0 1',
      '20240301 200000 0900.0 1',
      '20240301 230000 0102.0 1',
      '20240302 170000 0000.0 1',
    ];
    const table = await readFlux(
      Buffer.from(['fluxdate fluxtime fluxobsflux fluxadjflux', '---- ---- ---- ----', ...rows].join('\r\n')),
    );
    expect([...table]).toEqual([[day('2024-03-01'), 102]]);
  });

  test('CelesTrak’s gives its observed rows only', async () => {
    const table = await readFlux(
      Buffer.from('DATE;F10.7_OBS;F10.7_DATA_TYPE\n2024-03-01;150,5;OBS\n2024-03-02;151;PRD\n'),
    );
    expect([...table]).toEqual([[day('2024-03-01'), 150.5]]);
  });

  test('another table is refused', async () => {
    await expect(readFlux(Buffer.from(csv))).rejects.toMatchObject({ code: 'invalid-table' });
  });

  dataTest('the real ones agree, and a burst does not count', async () => {
    const [drao, celestrak] = await Promise.all(
      ['fluxtable.txt', 'SW-Last5Years.csv'].map((name) => readFlux(`${DATA}/flux/${name}`)),
    );
    expect(drao.get(day('2019-09-17'))).toBeLessThan(75);
    expect(celestrak.size).toBe(1956);
    expect(
      [...celestrak].filter(([key, flux]) => Math.abs(drao.get(key) / flux - 1) < 0.03).length,
    ).toBeGreaterThan(0.9 * 1956);
  });
});
