// The conventions of CfRadial one by one, on groups that need no file.
import { describe, expect, test } from 'vitest';
import { readClock } from '../src/formats/cfradial/clock.js';
import { fieldsOf } from '../src/formats/cfradial/fields.js';
import { Variable } from '../src/formats/cfradial/group.js';
import { checkPlatform } from '../src/formats/cfradial/kinds.js';
import { asRadarName, asSite, settleElevations } from '../src/formats/stated-rays.js';
import { valuesOf } from '../src/hdf5/views.js';

const datasetOf = (data, shape = [data.length]) => ({ holds: 'numbers', shape, numbers: () => data });
const variableOf = (attributes, data = Float32Array.of(0), shape?) =>
  new Variable({ attribute: (name) => attributes[name] }, datasetOf(data, shape));
const groupOf = (variables, texts = {}) => ({
  node: { childNames: () => Object.keys(variables) },
  variable: (name) => variables[name],
  text: (name) => texts[name],
});

describe('fields', () => {
  /** For each quantity, the name of the variable that stands for it. */
  function chosen(names) {
    const fields = names.map((name) => [name, variableOf({ name }, undefined, [1, 1])]);
    const group = groupOf({ azimuth: variableOf({}), range: variableOf({}), ...Object.fromEntries(fields) });
    return Object.fromEntries(
      [...fieldsOf(group)].map(([quantity, field]) => [quantity, field.text('name')]),
    );
  }

  test.each([
    ['TH', 'TH DBZ_TOT total_power DBTH'],
    [
      'DBZH',
      'DBZH DBZ DBZHC REF reflectivity reflectivity_horizontal DBZ_H DBT DZ ZH UH corrected_reflectivity',
    ],
    ['TV', 'TV DBTV total_power_v'],
    ['DBZV', 'DBZV DBZVC reflectivity_v reflectivity_vv reflectivity_vertical'],
    ['UZDR', 'UZDR'],
    ['ZDR', 'ZDR differential_reflectivity ZDRM DR uncorrected_differential_reflectivity'],
  ])('%s is found under each of its names', (quantity, names) => {
    for (const name of names.split(' ')) expect(chosen([name])).toEqual({ [quantity]: name });
  });

  test.each([
    ['ZDR', 'ZDRC'],
    ['UZDR', 'ZDRC'],
    ['DBZH', 'DZ'],
    ['TH', 'DZ'],
  ])('beside %s, %s keeps its own name', (usual, rare) => {
    expect(chosen([rare, usual])).toEqual({ [usual]: usual, [rare]: rare });
  });
});

describe('time', () => {
  const ORIGIN = '2024-06-01T00:00:00Z';
  const clockIn = (unit) => {
    const root = groupOf({ time: variableOf({ units: `${unit} since ${ORIGIN}` }) });
    return readClock(root, root, new Set());
  };

  test.each([
    ['ns nanosecond nanoseconds', 6e10],
    ['us microsecond microseconds', 6e7],
    ['ms msec millisecond milliseconds', 60_000],
    ['s sec secs second Seconds', 60],
    ['min minute minutes', 1],
    ['h hr hour hours', 1 / 60],
    ['d day days', 1 / 1440],
  ])('is counted in %s', (units, minute) => {
    for (const unit of units.split(' '))
      expect(clockIn(unit)(minute) - Date.parse(ORIGIN)).toBeCloseTo(60_000);
  });

  test('is missing before 1980 and after 2200', () => {
    expect([-45, -44, 175, 177].map((years) => Number.isNaN(clockIn('days')(365.25 * years)))).toEqual([
      true,
      false,
      false,
      true,
    ]);
  });
});

test.each([
  [Int16Array, -32_767],
  [Uint16Array, 65_535],
  [Int32Array, -2_147_483_647],
  [Uint32Array, 4_294_967_295],
  [Float32Array, 9.969209968386869e36],
])('netCDF’s own fill value of %o is missing, unless the variable names another', (Type, fill) => {
  expect(variableOf({}, Type.of(fill)).at(0)).toBeNaN();
  expect(variableOf({ _FillValue: 1 }, Type.of(fill)).at(0)).toBe(fill);
});

test('an antenna must turn about the vertical', () => {
  const check = (axis) => () => checkPlatform(groupOf({}, { primary_axis: axis }));
  for (const axis of ['axis_x', 'AXIS_Y_PRIME']) expect(check(axis)).toThrow('a level axis');
  expect(check('axis_z')).not.toThrow();
});

test.each([
  [52, 355, { latitude: 52, longitude: -5 }],
  [0, 180, { latitude: 0, longitude: 180 }],
  [-90, 0, { latitude: -90, longitude: 0 }],
  [0, 0, undefined],
  [90.1, 5, undefined],
  [52, -180.1, undefined],
  [52, 360.1, undefined],
])('a stated site of %f, %f is %o', (latitude, longitude, site) => {
  expect(asSite(latitude, longitude)).toEqual(site);
});

test('a radar’s name is tidied, and a placeholder is none', () => {
  expect([' Vantaa\0', 'Unknown ', '', undefined].map(asRadarName)).toEqual([
    'Vantaa',
    undefined,
    undefined,
    undefined,
  ]);
});

test.each([
  ['all are zero', [0, 0, 0], [0.5, 0.5, 0.5]],
  ['one is zero or missing', [0, Number.NaN, 0.75], [0, 0.5, 0.75]],
  ['most are far off', [2, 2, 0.75], [0.5, 0.5, 0.5]],
])('the rays’ elevations in a sweep at 0.5°, where %s', (_, stated, settled) => {
  expect([...settleElevations(Float64Array.from(stated), 0.5, new Set())]).toEqual(settled);
});

test('a dataset is a list if it has numbers in one row or one column', () => {
  const data = Int16Array.of(1, 2, 3, 4);
  for (const shape of [[4], [1, 4], [4, 1]])
    expect(valuesOf(datasetOf(data, shape))).toEqual(Float64Array.from(data));
  for (const other of [datasetOf(data, [2, 2]), { ...datasetOf(data), holds: 'text' }, undefined])
    expect(valuesOf(other)).toBeUndefined();
});
