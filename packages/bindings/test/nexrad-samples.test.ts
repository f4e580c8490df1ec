import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect } from 'vitest';
import { DATA, expectWithin, SAMPLES, testWith, which } from '../../../test/support.js';
import { readVolume } from '../src/formats/read.js';
import { bytesSource } from '../src/io/source.js';
import { scanLevel2, scanRemote } from './level2.js';
import { codecOf, packWith, unpack } from './packing.js';

describe('the samples', () => {
  const sampleTest = testWith({ ...SAMPLES, compress: which('compress') });
  const expected = existsSync(DATA)
    ? JSON.parse(readFileSync(join(DATA, 'formats/expected.json'), 'utf8'))
    : {};
  const unwrapped = async (path) => {
    const bytes = readFileSync(join(DATA, 'formats', path));
    return codecOf(bytes) ? (await unpack(bytes)).bytes : bytes;
  };

  sampleTest('give the expected sweeps and hits, from a disk and from afar', async () => {
    const paths = Object.keys(expected).filter((path) => path.startsWith('level2/'));
    expect(paths.length).toBeGreaterThan(10);
    for (const path of paths) {
      const { radar, sweeps, hits } = expected[path];
      const bytes = await unwrapped(path);
      if (/chunk|metadata/.test(path)) {
        await expect(scanLevel2(bytes), path).rejects.toThrow(/lone real-time chunk/);
        continue;
      }
      const file = { source: bytesSource(bytes), name: radar ? basename(path) : 'KTLX' };
      const found = await readVolume(file, ({ volume }) =>
        volume.sweeps.map((entry) => entry.open(entry.quantities()[0])),
      );
      expect(
        found.map(({ rays }) => rays),
        path,
      ).toEqual(sweeps.map(({ rays }) => rays));
      found.forEach((sweep, i) => {
        expectWithin(sweep.elevation, sweeps[i].elevation, 0.001, path);
        expectWithin(sweep.rayAzimuth(0), sweeps[i].firstAzimuth, 0.001, path);
        expect(sweep.rayTimeMs(0), path).toBe(Date.parse(sweeps[i].start));
        if (sweep.moment.quantity !== 'DBZH') return;
        expect([sweep.gates, sweep.gateLengthKm], path).toEqual([
          sweeps[i].gates,
          sweeps[i].gateMetres / 1000,
        ]);
        expectWithin(
          sweep.rangeStartKm + sweep.gateLengthKm / 2,
          sweeps[i].firstGateMetres / 1000,
          1e-9,
          path,
        );
      });
      const scan = await scanLevel2(bytes, { name: file.name });
      expect([scan.radar, scan.warnings, scan.hits.length], path).toEqual([radar ?? 'KTLX', [], hits.length]);
      hits.forEach((hit, i) => {
        const tolerances = {
          azimuth: 0.002,
          elevation: 0.002,
          sunAzimuth: 0.02,
          power: 0.15,
          zdr: 0.05,
          rayWidth: 0.001,
        };
        expect([scan.hits[i].time, scan.hits[i].quantity], path).toEqual([
          hit.time,
          hit.method === 'noise' ? 'NOISEH' : 'DBZH',
        ]);
        for (const [key, tolerance] of Object.entries(tolerances))
          if (typeof hit[key] === 'number')
            expectWithin(scan.hits[i][key], hit[key], tolerance, `${path} ${key}`);
      });
      if (radar) expect((await scanRemote(bytes)).scan.hits, path).toEqual(scan.hits);
    }
  });

  sampleTest('survive Unix compress', async () => {
    const bytes = await unwrapped('level2/KABR-20050101-message1.gz');
    expect((await unpack(packWith('compress', bytes))).bytes.equals(bytes)).toBe(true);
  });
});
