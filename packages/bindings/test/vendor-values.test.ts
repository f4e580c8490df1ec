// The values that the readers of IRIS and Rainbow hand on, before any hit is looked for.
import { describe, expect, test } from 'vitest';
import { irisFile, RECORD } from './iris-file.js';
import { scanBytes, sunDbz, withVolume } from './made-files.js';
import { rainbowFile } from './rainbow-file.js';

const withSweep = (bytes, use) =>
  withVolume(bytes, ({ sweeps: [entry] }) => use(entry.open(entry.quantities()[0])));
const quantitiesOf = (bytes) => withVolume(bytes, ({ sweeps }) => sweeps[0].quantities());
const elevationsOf = async (bytes) => (await scanBytes(bytes)).hits.map((hit) => Math.floor(hit.elevation));

describe('IRIS', () => {
  const file = (options = {}) => irisFile({ elevations: [5], types: [9], ...options });

  test('each data type has its name', async () => {
    const names = { 1: 'TH', 2: 'DBZH', 4: 'WIDTH', 5: 'ZDR', 7: 'DBZC', 57: 'ZDRC', 61: 'TV', 63: 'DBZV' };
    const wide = {
      8: 'TH',
      9: 'DBZH',
      12: 'ZDR',
      21: 'DBZC',
      58: 'ZDRC',
      62: 'TV',
      64: 'DBZV',
      99: 'type 99',
    };
    for (const types of [names, wide])
      expect(await quantitiesOf(file({ types: Object.keys(types).map(Number) }))).toEqual(
        Object.values(types),
      );
  });

  test.each([
    [60, 60],
    [58, 60],
    [60, 62],
  ])('the rays %i to %i are read with both ends', async (first, last) => {
    await withSweep(file(), ({ moment, gates }) => {
      const { data, gain, offset, firstRay } = moment.peek(first, last);
      for (const gate of [0, 70, gates - 1])
        expect(offset + gain * data[(60 - firstRay) * gates + gate]).toBeCloseTo(sunDbz(gate + 1), 1);
    });
  });

  test('each channel has its radar constant', async () => {
    const hardware = await withSweep(file(), (sweep) => sweep.hardware());
    expect(hardware).toMatchObject({ radarConstant: 70, radarConstantV: 73, bandwidthMhz: 1 });
  });

  test('a site may lie on the equator or on the prime meridian, but not on both', async () => {
    const [LATITUDE_AT, LONGITUDE_AT] = [RECORD + 180, RECORD + 184];
    const siteOf = async (from, to) => withVolume(file().fill(0, from, to), ({ site }) => site);
    expect(await siteOf(LATITUDE_AT, LONGITUDE_AT)).toEqual({
      latitude: 0,
      longitude: expect.closeTo(-5.25),
    });
    expect(await siteOf(LONGITUDE_AT, LONGITUDE_AT + 4)).toEqual({
      latitude: expect.closeTo(52),
      longitude: 0,
    });
    await expect(siteOf(LATITUDE_AT, LONGITUDE_AT + 4)).rejects.toThrow('no valid latitude');
  });

  test('a file that is cut off between two sweeps says so, and keeps its hit', async () => {
    const cut = file({ elevations: [5, 6, 7] }).subarray(0, file().length);
    const { hits, warnings } = await scanBytes(cut);
    expect([hits.length, warnings]).toEqual([1, ['the file is cut off in or after sweep 1']]);
  });

  test('a vertical sweep costs the others nothing', async () => {
    expect(await elevationsOf(file({ elevations: [90, 5] }))).toEqual([5]);
  });
});

describe('Rainbow', () => {
  const file = (options = {}) => rainbowFile({ slices: [{ posangle: 5 }], ...options });
  const edited = (bytes, from, to) => Buffer.from(bytes.toString('latin1').replace(from, to), 'latin1');

  test.each(Object.entries({ dBuZ: 'TH', dBZ: 'DBZH', dBuZv: 'TV', dBZv: 'DBZV', ZDRu: 'UZDR', ZDR: 'ZDR' }))(
    '%s is called %s',
    async (type, quantity) => {
      expect(await quantitiesOf(file({ type }))).toEqual([quantity]);
    },
  );

  test('a vertical slice costs the others nothing', async () => {
    expect(await elevationsOf(file({ slices: [{ posangle: 90 }, { posangle: 5 }] }))).toEqual([5]);
  });

  test.each([
    ['a blob’s tag ends in CR LF', /(compression="\w+">)\n/g, '$1\r\n'],
    ['a list of rays is named last in its tag', /(refid="startangle") ([^/]*)/g, '$2 $1'],
  ])('the hit is the same where %s', async (_, from, to) => {
    const [original, changed] = [file(), edited(file(), from, to)];
    expect(changed.equals(original)).toBe(false);
    const { hits } = await scanBytes(original);
    expect(hits).toHaveLength(1);
    expect(await scanBytes(changed)).toMatchObject({ hits, warnings: [] });
  });
});
