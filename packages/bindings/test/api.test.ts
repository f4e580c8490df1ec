import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { rayTimeMs, SOUND_RADAR, simulateHits } from '@sunhit/analysis/simulate';
import * as sunhit from '@sunhit/bindings';
import { build } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { must, ROOT } from '../../../test/support.js';
import { MARCH, sunnyVolume } from './samples.js';

const {
  fitHits,
  plotHits,
  plotNetwork,
  plotResiduals,
  plotSeries,
  SunhitError,
  scanFile,
  scanFiles,
  scanSweep,
} = sunhit;
const hits = simulateHits(SOUND_RADAR, { ...MARCH, days: 5 });
let sunny: Awaited<ReturnType<typeof sunnyVolume>>;
let arrays: sunhit.SweepData;

beforeAll(async () => {
  sunny = await sunnyVolume();
  const [, sweep] = sunny.sweeps;
  const azimuths = Array.from({ length: 360 }, (_, ray) => ray + 0.5);
  const timesMs = azimuths.map((_, ray) => rayTimeMs(sweep, ray));
  const { reflectivity, zdr } = sweep;
  arrays = {
    radar: 'sunny',
    ...SOUND_RADAR.site,
    hardware: SOUND_RADAR.hardware,
    azimuths,
    elevations: 6,
    timesMs,
    gateLengthKm: 1,
    reflectivity,
    zdr,
  };
});

test('the API is this and no more', () => {
  expect(Object.keys(sunhit).sort().join(' ')).toBe(
    'SunhitError checkHits checkNetwork fitHits fitTilt formatHits plotHits plotNetwork plotResiduals plotSeries readConfig readFlux readHits renderReport scanFile scanFiles scanSweep siblingKey sunPosition',
  );
});

test('bytes, a buffer, a Blob, a gzip and the caller’s own arrays give the same hits', async () => {
  const { bytes } = sunny;
  for (const input of [bytes.slice().buffer, new Blob([bytes]), gzipSync(bytes)])
    expect((await scanFile(input)).hits).toEqual(sunny.hits);
  expect((await scanFile(new File([bytes], 'a.h5'))).file).toBe('a.h5');
  expect(scanSweep(arrays, { name: '(bytes)' }).hits).toEqual(
    sunny.hits.map((hit) => ({ ...hit, timeSource: 'ray' })),
  );
});

test('scans take a configuration’s thresholds, and warn of an unknown option', async () => {
  const options = { detection: { minRangeKm: 900 }, colour: 1 };
  for (const scan of [
    scanSweep(arrays, options),
    await scanFile(sunny.bytes, options),
    await scanFiles([sunny.bytes], options),
  ])
    expect([scan.hits, scan.warnings]).toEqual([[], [expect.stringContaining('"colour" is unknown')]]);
});

test('a tar is refused as such, gzipped or not', async () => {
  const tar = must('tar', ['c', 'README.md'], { cwd: ROOT, encoding: 'buffer' });
  await expect(scanFile(tar, { name: 'day.tar' })).rejects.toThrow('day.tar: it is a tar archive');
  await expect(scanFile(gzipSync(tar))).rejects.toThrow('it is a tar archive: give it to scanFiles');
});

test('each fault has its code, names its file, and costs no other', async () => {
  const progress = [];
  const inputs = [
    '/no/such.h5',
    Buffer.from('text'),
    sunny.bytes.subarray(0, 3000),
    new Uint8Array(),
    7,
    sunny.bytes,
  ];
  const { hits: found, failures } = await scanFiles(inputs, {
    onProgress: ({ done, total }) => progress.push(`${done}/${total}`),
  });
  expect(failures.map(({ error }) => error.code)).toEqual([
    'unreadable-file',
    'not-radar-data',
    'damaged-file',
    'damaged-file',
    'invalid-argument',
  ]);
  expect(failures[0].error).toEqual(
    new SunhitError('unreadable-file', '/no/such.h5: no such file or directory'),
  );
  expect([found, progress.at(-1)]).toEqual([sunny.hits, '6/6']);
});

test('long calls stop when a timer aborts them', async () => {
  const year = simulateHits(SOUND_RADAR, { ...MARCH, days: 365 });
  await expect(fitHits(year, { signal: AbortSignal.timeout(1) })).rejects.toMatchObject({ code: 'aborted' });
  await expect(
    scanFiles(Array(50_000).fill(sunny.bytes), { signal: AbortSignal.timeout(1) }),
  ).rejects.toMatchObject({ code: 'aborted' });
});

test.each([
  [() => scanSweep({ ...arrays, timesMs: arrays.timesMs.map((ms) => ms / 1000) }), 'timesMs[0] must be from'],
  [
    () => scanSweep({ ...arrays, hardware: { wavelengthCm: 0.053 } }),
    'hardware.wavelengthCm must be from 0.8 to 30',
  ],
  [
    () => scanSweep({ ...arrays, zdr: { data: new Uint8Array(3) } }),
    'zdr.data must be a typed array of 86400',
  ],
  [() => scanFile(sunny.bytes, { thresholds: { window: 3 } }), 'no threshold "window"'],
  [() => fitHits([{ ...hits[0], power: '-100' }]), 'Hit 0: power is "-100"'],
  [() => fitHits(hits, { period: 'year' }), 'The period must be'],
  [() => plotHits([]), 'one radar, not of 0'],
])('a wrong argument is refused in words: %#', async (call, message) => {
  await expect(Promise.resolve().then(call)).rejects.toMatchObject({
    code: 'invalid-argument',
    message: expect.stringContaining(message),
  });
});

test('plots are SVG in which a name stays text, with a fit or without', async () => {
  const named = hits.map((hit) => ({ ...hit, radar: '</title><script>&', azimuth: hit.azimuth + 0.3 }));
  const fits = await fitHits(named);
  for (const svg of await Promise.all([
    plotHits(named),
    plotHits(named.slice(0, 2)),
    plotResiduals(named),
    plotSeries(fits, 'zdr'),
    plotNetwork(fits),
  ])) {
    expect(svg).toMatch(/^<svg [^>]*xmlns=/);
    expect(svg).toContain('&lt;/title&gt;&lt;script&gt;&amp;');
    expect(svg).not.toMatch(/<script|NaN|undefined/);
  }
});

test('for browsers, the first download is under 80 kB gzipped and holds nothing of Node', async () => {
  const { outputFiles, metafile } = await build({
    stdin: { contents: "export * from '@sunhit/bindings'", resolveDir: ROOT },
    absWorkingDir: ROOT,
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    outdir: 'out',
    write: false,
    metafile: true,
  });
  const eager = new Set(['out/stdin.js']);
  for (const name of eager)
    for (const { path, kind } of metafile.outputs[name].imports)
      if (kind === 'import-statement') eager.add(path);
  const code = [...eager]
    .map((name) => outputFiles.find(({ path }) => path === join(ROOT, name)).text)
    .join('');
  expect(gzipSync(code).length).toBeLessThan(80_000);
  expect(code).not.toMatch(/["']node:/);
  expect(
    [...eager]
      .flatMap((name) => Object.keys(metafile.outputs[name].inputs))
      .filter((path) => /h5wasm|valibot|smol-toml/.test(path)),
  ).toEqual([]);
});
