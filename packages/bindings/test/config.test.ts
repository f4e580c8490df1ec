import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readConfig } from '@sunhit/bindings';
import { siteFrom, timeSpan } from '@sunhit/bindings/internal';
import { expect, test } from 'vitest';
import { DATA, dataTest } from '../../../test/support.js';

const TOML = `
[alerts]
pointing = 0.1

[[radar]]
name = "Hill"
ids = ["NOD:xxhil"]
from = 2016-11-01
latitude = 60
longitude = 25
radomeLossDb = 0.2

[[accept]]
radar = "xxhil"
series = "zdr"
value = -0.4
until = 2024-03-31
reason = "new\u00a0receiver on order"
`;

test('a configuration is read whole, with its defaults', async () => {
  const config = await readConfig(TOML);
  expect(config).toMatchObject({ alerts: { pointing: 0.1, zdrDb: 0.2 }, scan: { stallSeconds: 60 } });
  expect([config.radars, config.accept]).toEqual([
    [
      {
        name: 'Hill',
        ids: ['xxhil'],
        from: '2016-11-01T00:00:00.000Z',
        latitude: 60,
        longitude: 25,
        radomeLossDb: 0.2,
      },
    ],
    [
      {
        radar: 'Hill',
        series: 'zdr',
        value: -0.4,
        until: '2024-04-01T00:00:00.000Z',
        reason: 'new\u00a0receiver on order',
      },
    ],
  ]);
  const site = { latitude: 60, longitude: 25 };
  const radars = [...config.radars, { name: 'Hill', beamWidth: 1 }];
  expect(['Hill', 'xxhil', 'other'].map((name) => siteFrom(radars, name))).toEqual([site, site, null]);
});

test('it is the same however it was saved', async () => {
  const expected = await readConfig(TOML);
  for (const input of [
    new Blob([TOML]),
    Buffer.from(`\ufeff${TOML.replaceAll('\n', '\r\n')}`, 'utf16le'),
    `${TOML.replaceAll('\n', '\r')}\n\x1a`,
    TOML.replaceAll(' = ', '\u00a0=\u00a0'),
    TOML.replace('2024-03-31', '"31.3.2024"').replace('2016-11-01', '2016-11-01T02:00:00+02:00'),
  ])
    expect(await readConfig(input)).toEqual(expected);
});

const RADAR = '[[radar]]\nname = "a"\n';
const ACCEPT = '[[accept]]\nradar = "a"\n';

test.each([
  [
    '[alerts]\npointing = 0,1 # tight',
    'c.toml: line 2: 0,1 has a decimal comma; write it with a point: pointing = 0.1',
  ],
  ['[fit]\nminHits = 1,000', 'write minHits = 1.000 or 1000, whichever you mean'],
  ['[fit]\nminHits = 10 000', 'write minHits = 10000'],
  ['[alerts]\npointing = .1', 'write pointing = 0.1'],
  ['[alerts]\npointing = 0.1°', 'a unit or other text after the number; write pointing = 0.1'],
  ['[alerts]\nzdrDb = 0,3 dB', 'write zdrDb = 0.3'],
  ['[alerts]\npointing = "0,1"', 'write 0.1, without quotes'],
  ['[alerts]\npointing: 0.1', 'write pointing = 0.1'],
  ['[alerts]\npointing =\n', 'pointing has no value'],
  ['[alerts]\npointing = 0.1;', 'the line ends with ";"'],
  ['[alerts]\npointing = 0.1 ; tight', 'a comment must start with #'],
  ['// limits', 'a comment must start with #'],
  ['```toml', 'no part of TOML'],
  ['[alerts]\npointing = 1\npointing = 2', 'line 3: pointing is given twice'],
  ['[[alerts]]\npointing = 1', 'alerts must be one table'],
  ['[alerts', 'line 1: not TOML'],
  ['[fit]\nminElevation = −1', 'write minElevation = -1'],
  ['[fit]\nmin_elevation = 2', 'fit.min_elevation is unknown; did you mean minElevation?'],
  ['[fit]\nxyz = 2', 'there are minElevation, maxElevation'],
  ['[fit]\nbeamWidth = 2', 'it belongs under [[radar]]'],
  ['[alert]', 'did you mean alerts?'],
  ['outlierDb = 2', 'it belongs under [fit]'],
  ['[radar]\nname = "a"', 'must be written as [[radar]]'],
  ['[radar]\nname = "a"\n[radar]', 'each entry starts with [[radar]]'],
  ['[[radar]]\nnme = "a"', 'radar[1].nme is unknown; did you mean name?'],
  ['[[radar]]\nname = “a”', 'typographic quotes; write name = "a"'],
  ['[[radar]]\nname = Hill', 'write name = "Hill"'],
  ['[[radar]]\nname = 06234', 'write name = "06234"'],
  ['[[radar]]\nname = " "', 'name is empty'],
  ['[[radar]]\nname = "C:\\data"', 'a backslash'],
  [`${RADAR}ids = [NL51]`, 'names in a list need quotes'],
  [`${RADAR}beamWidth = 40`, 'radar[1].beamWidth must be a number from 0.2 to 5, not 40'],
  [`${RADAR}from = "March"`, 'from must be a date'],
  [`${RADAR}from = 12:00:00`, 'from must be a date'],
  [`${RADAR}from = 31.3.2024`, 'write it as year-month-day'],
  [`${RADAR}latitude = 60`, 'needs both latitude and longitude'],
  [`${RADAR}ids = ["x"]\n[[radar]]\nname = "b"\nids = ["x"]`, '"x" stands for both a and b'],
  [`${ACCEPT}series = "azimuth"\nvalue = 1`, 'did you mean azimuthBias?'],
  [`${ACCEPT}series = "zdr"`, 'the accepted zdr of a needs a value'],
  [`${ACCEPT}series = "silence"\nvalue = 1`, 'takes no value'],
  [`${ACCEPT}series = "zdr"\nvalue = 1\nend = 2024-03-31`, 'did you mean until?'],
])('%j is refused with its cause and cure', async (text, message) => {
  await expect(readConfig(new File([text], 'c.toml'))).rejects.toMatchObject({
    code: 'invalid-argument',
    message: expect.stringContaining(message),
  });
});

dataTest('a real decimal comma is named', async () => {
  await expect(readConfig(readFileSync(join(DATA, 'resaved/decimal-comma.toml')))).rejects.toThrow(
    'decimal comma',
  );
});

test.each([
  ['2016', '2016-01-01', '2017-01-01'],
  ['2016-12', '2016-12-01', '2017-01-01'],
  ['2016-2', '2016-02-01', '2016-03-01'],
  ['201609', '2016-09-01', '2016-10-01'],
  ['20160911', '2016-09-11', '2016-09-12'],
  [' 11.9.2016', '2016-09-11', '2016-09-12'],
  ['2016-09-11T12:00Z', '2016-09-11T12:00Z', '2016-09-11T12:00Z'],
])('%s spans from %s to %s', (text, start, end) => {
  expect(timeSpan(text)).toEqual({ startMs: Date.parse(start), endMs: Date.parse(end) });
});

test('what is no date has no span', () => {
  expect(['2016-13', '2016-02-30', '9/11/2016', '', 'March'].map(timeSpan)).toEqual(Array(5).fill(null));
});
