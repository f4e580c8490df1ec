// Writes the sun into real ODIM_H5 volumes that were moved to other times, as their radars would have seen it.

import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { RAD, ruleOut, type Sweep, sunAt, wrap180 } from '@sunhit/analysis';
import { bytesSource, chooseChannels, type OpenFile, readVolume } from '@sunhit/bindings/internal';
import type * as h5wasm from 'h5wasm';
import type { Archive } from './archive.js';
import { editHdf5 } from './redate/hdf5.js';

const WIDTHS = { azimuth: 1.25, elevation: 1.05 };
/** The sun's reflectivity at 100 km on the beam's axis, and how far below that a radar's noise hides it. */
const PEAK_DBZ = 6;
const VISIBLE_DB = 7;
const GAS_DB_PER_KM = 0.016;
const ZDR_DB = 0.2;
const GATE_NOISE_DB = 0.6;

interface Planting {
  dataset: string;
  ray: number;
  /** By quantity, the value of each gate. */
  values: Map<string, number[]>;
}

/** Deterministic, and good enough for noise: the fractional part of a large sine. */
function noise(seed: number): number {
  return GATE_NOISE_DB * 2 * ((Math.abs(Math.sin(seed) * 43_758.5453) % 1) - 0.5);
}

function sunnyRays(sweep: Sweep): { ray: number; lossDb: number }[] {
  return Array.from({ length: sweep.rays }, (_, ray) => {
    const sun = sunAt(sweep.site, sweep.rayTimeMs(ray));
    const x = (wrap180(sweep.rayAzimuth(ray) - sun.azimuth) * Math.cos(sun.elevation * RAD)) / WIDTHS.azimuth;
    const y = (sweep.rayElevation(ray) - sun.elevation) / WIDTHS.elevation;
    return { ray, lossDb: sun.elevation > 0 ? 40 * Math.log10(2) * (x * x + y * y) : Number.NaN };
  }).filter(({ lossDb }) => lossDb < VISIBLE_DB);
}

function plantingsOf({ volume }: OpenFile): Planting[] {
  return volume.sweeps.flatMap((entry) => {
    const channels = ruleOut(entry.outline(), 1) ? null : chooseChannels(entry.quantities());
    if (!channels) return [];
    const sweep = entry.open(channels.reflectivity);
    const gates = (value: (km: number) => number, seed: number): number[] =>
      Array.from(
        { length: sweep.gates },
        (_, gate) => value(sweep.rangeStartKm + (gate + 0.5) * sweep.gateLengthKm) + noise(seed + gate),
      );
    return sunnyRays(sweep).map(({ ray, lossDb }) => {
      const reflectivity = gates(
        (km) => PEAK_DBZ - lossDb + 20 * Math.log10(km / 100) + GAS_DB_PER_KM * (km - 100),
        ray,
      );
      const values = new Map([
        ['TH', reflectivity],
        ['DBZH', reflectivity],
        ['ZDR', gates(() => ZDR_DB, -ray)],
      ]);
      return { dataset: entry.name, ray, values };
    });
  });
}

function plant(file: h5wasm.File, { dataset, ray, values }: Planting): void {
  const sweep = file.get(dataset) as h5wasm.Group;
  for (const name of sweep.keys().filter((key) => /^data\d+$/.test(key))) {
    const scopes = [`${name}/what`, 'what'].map(
      (path) => (sweep.get(path) as h5wasm.Group | null)?.attrs ?? {},
    );
    const stated = (attribute: string): string =>
      String(scopes.find((attrs) => attribute in attrs)?.[attribute].value);
    const row = values.get(stated('quantity'));
    if (!row) continue;
    const data = sweep.get(`${name}/data`) as h5wasm.Dataset;
    const [gain, offset] = [Number(stated('gain')), Number(stated('offset'))];
    const stored = data.slice([[ray, ray + 1]]) as Uint8Array;
    const isFloat = stored instanceof Float32Array || stored instanceof Float64Array;
    const highest = 256 ** stored.BYTES_PER_ELEMENT - 2;
    const encode = (raw: number): number => (isFloat ? raw : Math.min(highest, Math.max(1, Math.round(raw))));
    data.write_slice(
      [[ray, ray + 1]],
      stored.map((_, gate) => encode((row[gate] - offset) / gain)),
    );
  }
}

/** A copy of an archive with the sun in it. Returns the files that hold it, by their path in the archive. */
export async function plantSun({ folder, files }: Archive, out: string): Promise<string[]> {
  const planted: string[] = [];
  for (const path of files) {
    const name = relative(folder, path);
    const bytes = readFileSync(path);
    const plantings = await readVolume({ source: bytesSource(bytes), name }, plantingsOf);
    mkdirSync(dirname(join(out, name)), { recursive: true });
    if (plantings.length === 0) copyFileSync(path, join(out, name));
    else {
      const edited = await editHdf5(bytes, (file) => {
        for (const planting of plantings) plant(file, planting);
      });
      writeFileSync(join(out, name), edited);
      planted.push(name);
    }
  }
  return planted;
}
