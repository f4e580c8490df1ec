import { gzipSync } from 'node:zlib';
import { scanFiles } from '@sunhit/bindings';
import { beforeAll, expect, test } from 'vitest';
import { siblingKey } from '../src/scan/sibling-names.js';
import { splitVolumes } from './moment-files.js';

let volume = { hits: [], files: {}, other: async () => {} };
beforeAll(async () => {
  [volume] = await splitVolumes(1);
});

async function scan(files) {
  const result = await scanFiles(Object.entries(files).map(([name, bytes]) => new File([bytes], name)));
  return { ...result, hits: result.hits.map(({ file: _, ...hit }) => hit) };
}
const withoutZdr = (hits) => hits.map((hit) => ({ ...hit, zdr: null, zdrSd: null, zdrQuantity: null }));

test.each([
  ['a_th_20240301.h5', 'a_uzdr_20240301.h5.gz', 'a_DBZH_VRADH_20240301.h5'],
  [
    '2017121520051400dBuZ.azi',
    '2017121520051400ZDR.azi',
    '2017121520051400dBZ.azi',
    '2017121520051400ZDRu.azi',
  ],
  ['T_PAGZ35_C_ENMI_20170421090837.hdf', 'T_PAKZ35_C_ENMI_20170421090837.hdf'],
  ['TH/2024/03/a.h5', 'ZDR/2024/03/a.h5', 'reflectivity/2024/03/a.h5'],
  ['vol_z/ras07-stqual-vol_dbzh_00-20210612', 'vol_zdr/ras07-vol_uzdr_00-20210612'],
  ['se_20171204T0715Z_0x2.h5', 'se_20171204T0715Z_0x1c0.h5'],
  ['volumeTH2024.h5', 'volumeZDR2024.h5'],
])('%s has siblings', (...names) => {
  expect(siblingKey(names[0])).not.toBeNull();
  expect(new Set(names.map(siblingKey)).size).toBe(1);
});

test('other times and radars are no siblings, and a name without a moment has none', () => {
  expect(new Set(['a_th_0300.h5', 'a_zdr_0305.h5', 'b_zdr_0300.h5'].map(siblingKey)).size).toBe(3);
  expect(
    ['north/path_20240301T0300Z.h5', 'KTLX20130520_201643_V06', 'thule_pvol.h5'].map(siblingKey),
  ).toEqual([null, null, null]);
});

test('the moments of several files give the hits of one file, in any order and packing', async () => {
  const { th, dbzh, zdr } = volume.files;
  expect(volume.hits.every((hit) => hit.zdr !== null)).toBe(true);
  const files = {
    'v_dbzh.h5': dbzh,
    'v_zdr.h5.gz': gzipSync(zdr),
    'v_th.h5': th,
  };
  for (const entries of [Object.entries(files), Object.entries(files).reverse()])
    expect((await scan(Object.fromEntries(entries))).hits).toEqual(volume.hits);
  const filtered = await scan({ 'v_dbzh.h5': dbzh, 'v_zdr.h5': zdr });
  expect(filtered.hits).toEqual(volume.hits.map((hit) => ({ ...hit, quantity: 'DBZH' })));
  expect(filtered.files[1].quantities).toEqual(['ZDR']);
});

test('a name is not enough: the site, the elevation and the time must agree', async () => {
  const strangers = [
    await volume.other((sweeps) => sweeps, { site: { latitude: 55, longitude: 12.1 } }),
    await volume.other((sweeps) => sweeps.map((sweep) => ({ ...sweep, elevation: sweep.elevation + 0.2 }))),
    await volume.other((sweeps) => sweeps.map((sweep) => ({ ...sweep, startMs: sweep.startMs + 10_000 }))),
  ];
  for (const zdr of strangers)
    expect((await scan({ 'v_th.h5': volume.files.th, 'v_zdr.h5': zdr })).hits).toEqual(
      withoutZdr(volume.hits),
    );
  const reordered = await volume.other((sweeps) => sweeps.toReversed());
  expect((await scan({ 'v_th.h5': volume.files.th, 'v_zdr.h5': reordered })).hits).toEqual(volume.hits);
});

test('a damaged sibling costs no hit, and is named', async () => {
  const { th, dbzh, zdr } = volume.files;
  const cut = await scan({ 'v_dbzh.h5': dbzh, 'v_th.h5': th.subarray(0, 3000) });
  expect([cut.hits.length, cut.failures.map(({ file }) => file)]).toEqual([volume.hits.length, ['v_th.h5']]);
  const spoilt = Buffer.from(zdr);
  for (let at = spoilt.indexOf('x\x9c', 0, 'latin1'); at > 0; at = spoilt.indexOf('x\x9c', at + 1, 'latin1'))
    spoilt[at + 2] = 7;
  const result = await scan({ 'v_th.h5': th, 'v_zdr.h5': spoilt });
  expect(result.hits).toEqual(withoutZdr(volume.hits));
  expect(result.files[0].warnings[0]).toContain('cannot be joined with v_zdr.h5');
});

test('the library joins by content, so bytes without a name will do', async () => {
  const { th, dbzh, zdr } = volume.files;
  expect((await scanFiles([zdr, dbzh, th])).hits.map(({ file: _, ...hit }) => hit)).toEqual(volume.hits);
});

test('a file gives its hits up only to a better reflectivity, not to a filtered copy of its own', async () => {
  const { dbzh, blank } = volume.files;
  expect((await scan({ 'corrected/v.h5': blank, 'raw/v.h5': dbzh })).hits).toHaveLength(volume.hits.length);
});
