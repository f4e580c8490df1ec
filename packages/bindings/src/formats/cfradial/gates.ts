// A sweep's gates: where they lie, and their values.

import type { Moment, Rows, Sweep } from '@sunhit/analysis';
import { checkShape } from '../../hdf5/shape.js';
import { lacking } from '../odim/dataset.js';
import { extent } from '../odim/per-ray.js';
import type { Packed, Variable } from './group.js';
import { type Part, perRay } from './parts.js';

/** The share of a gate by which gates may lie off an even spacing. */
const UNEVEN_SHARE = 0.5;

function kilometresPerUnit(variable: Variable | undefined): number {
  return /^(km|kilomet)/i.test(variable?.text('units') ?? '') ? 1 : 1e-3;
}

/** The first gate's centre and the spacing, if the file gives them for each ray and they differ among its rays. */
function geometryOfRays({ group, first }: Part): [number, number] | undefined {
  const variables = [group.variable('ray_start_range'), group.variable('ray_gate_spacing')];
  const [start, spacing] = variables.map(
    (variable) => (variable?.at(first) ?? Number.NaN) * kilometresPerUnit(variable),
  );
  if (!(spacing > 0 && Number.isFinite(start))) return undefined;
  const varies = (variable: Variable | undefined): boolean => {
    const [least, greatest] = extent(variable?.values() ?? []);
    return greatest > least;
  };
  return variables.some(varies) ? [start, spacing] : undefined;
}

/** `range` holds the gates' centres: for all sweeps, or in a row for each. */
function geometryOfRange({ group, index }: Part, gates: number): [number, number] {
  const range = group.variable('range');
  const row =
    range?.shape.length === 2 ? range.values(index, index) : range?.values(0, Math.max(gates, 2) - 1);
  const missing = row?.findIndex(Number.isNaN) ?? 0;
  const centres = (row ?? new Float64Array()).subarray(0, missing < 0 ? undefined : missing);
  const spacing = (centres[centres.length - 1] - centres[0]) / (centres.length - 1);
  if (centres.some((centre, gate) => Math.abs(centre - centres[0] - gate * spacing) > UNEVEN_SHARE * spacing))
    throw lacking('range: its gates are not evenly spaced');
  return [centres[0] * kilometresPerUnit(range), spacing * kilometresPerUnit(range)];
}

export function readGeometry(part: Part, gates: number): Pick<Sweep, 'rangeStartKm' | 'gateLengthKm'> {
  const [centreKm, gateLengthKm] = geometryOfRays(part) ?? geometryOfRange(part, gates);
  if (!(gateLengthKm >= 0.001 && gateLengthKm <= 20 && Math.abs(centreKm) < 1000)) throw lacking('range');
  return { rangeStartKm: centreKm - gateLengthKm / 2, gateLengthKm };
}

/** For each ray, where its gates start among all of the field's, and how many they are. */
function runsOf(part: Part, field: Variable, rows: number[]): { starts: number[]; counts: number[] } {
  if (field.shape.length === 2) {
    if (rows[rows.length - 1] >= field.length) throw lacking('gates for all its rays');
    return { starts: rows.map((row) => row * field.shape[1]), counts: rows.map(() => field.shape[1]) };
  }
  const [allStarts, allCounts] = [perRay(part, 'ray_start_index'), perRay(part, 'ray_n_gates')];
  const starts = rows.map((row) => allStarts[row - part.first]);
  const counts = rows.map((row) => allCounts[row - part.first]);
  const isInside = (start: number, ray: number): boolean =>
    Number.isInteger(start) &&
    Number.isInteger(counts[ray]) &&
    Math.min(start, counts[ray]) >= 0 &&
    start + counts[ray] <= field.length;
  if (!starts.every(isInside)) throw lacking('ray_start_index and ray_n_gates');
  return { starts, counts };
}

/** Copies runs of gates into whole rows, with NaN for all that is missing. */
function gather({ data, missing }: Packed, starts: number[], counts: number[], gates: number): Float32Array {
  const rows = new Float32Array(starts.length * gates).fill(Number.NaN);
  for (let ray = 0; ray < starts.length; ray++)
    rows.set(data.subarray(starts[ray], starts[ray] + counts[ray]), ray * gates);
  for (const code of missing.map(Math.fround))
    for (let gate = 0; gate < rows.length; gate++) if (rows[gate] === code) rows[gate] = Number.NaN;
  return rows;
}

/** @param rows Those of the sweep's rays, in rising order. */
export function openMoment(
  quantity: string,
  part: Part,
  field: Variable,
  rows: number[],
): { gates: number; moment: Moment } {
  const { starts, counts } = runsOf(part, field, rows);
  const gates = extent(counts)[1];
  checkShape([rows.length, gates]);
  const width = field.shape[1] ?? 1;

  function read(first: number, last: number, isVerified: boolean): Rows {
    const [ownStarts, ownCounts] = [starts.slice(first, last + 1), counts.slice(first, last + 1)];
    const from = Math.min(extent(ownStarts)[0], field.length * width - 1);
    const end = Math.max(extent(ownStarts.map((start, ray) => start + ownCounts[ray]))[1], from + 1);
    const packed = field.packed(from / width, end / width - 1, isVerified);
    const { gain, offset, missing } = packed;
    if (gain === 0) throw lacking(`scale_factor for ${quantity}`);
    const isInRows = ownStarts.every(
      (start, ray) => start === from + ray * gates && ownCounts[ray] === gates,
    );
    if (isInRows && missing.length <= 2) {
      const [nodata = Number.NaN, undetect = Number.NaN] = missing;
      return { data: packed.data, gain, offset, nodata, undetect, firstRay: first };
    }
    const data = gather(
      packed,
      ownStarts.map((start) => start - from),
      ownCounts,
      gates,
    );
    return { data, gain, offset, nodata: Number.NaN, undetect: Number.NaN, firstRay: first };
  }
  return {
    gates,
    moment: {
      quantity,
      peek: (first, last) => read(first, last, false),
      read: () => read(0, rows.length - 1, true),
    },
  };
}
