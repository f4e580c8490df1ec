import type { Hit } from './hit.js';
import { median } from './statistics.js';
import { decibels } from './units.js';

/** The observed 10.7 cm solar flux in sfu, by UTC day counted from 1970-01-01. */
export type FluxTable = ReadonlyMap<number, number>;

// Tapping's S = p (F − 64) + q, for wavelengths of 1 to 12 cm.
const P = [0.67, 0.68, 0.69, 0.7, 0.71, 0.73, 0.78, 0.84, 0.96, 1, 1, 0.98];
const Q = [1980, 495, 255, 170, 126, 102, 88, 76, 72, 68, 64, 61];
/** The 10.7 cm flux of a sun without active regions, in sfu. */
const QUIET_FLUX = 64;

/** A day is a burst if it exceeds the median of the five days around it by this factor, which is 0.5 dB. */
const BURST_RATIO = 1.13;
const NEIGHBOUR_DAYS = [-2, -1, 0, 1, 2];

/** From dBm/MHz to dB sfu · m², and from one polarisation to both. */
const UNIT_CHANGE_DB = 130;
const ONE_POLARISATION_DB = 3.01;

/** The flux at a radar's wavelength, in sfu, from that at 10.7 cm. Linear between the columns of Tapping's table. */
export function fluxAtWavelength(flux: number, wavelengthCm: number): number {
  const place = Math.min(Math.max(wavelengthCm, 1), P.length) - 1;
  const at = (column: number): number => P[column] * (flux - QUIET_FLUX) + Q[column];
  const below = at(Math.floor(place));
  return below + (place % 1) * (at(Math.ceil(place)) - below);
}

/** A day's flux, unless the table lacks it or a running median shows it to be a burst. */
function soundFlux(table: FluxTable, day: number): number | undefined {
  const flux = table.get(day);
  if (flux === undefined) return undefined;
  const usual = median(NEIGHBOUR_DAYS.flatMap((offset) => table.get(day + offset) ?? []));
  return flux > BURST_RATIO * usual ? undefined : flux;
}

/**
 * The 10.7 cm flux that holds for a day's hits. A burst gives way to the mean of the nearest sound days.
 * A day that the table lacks takes the nearest sound day within `maxGapDays`; of two as near, the earlier.
 */
export function fluxOfDay(table: FluxTable, day: number, maxGapDays: number): number | undefined {
  const isListed = table.get(day) !== undefined;
  const reach = isListed ? Math.max(...NEIGHBOUR_DAYS) : maxGapDays;
  for (let gap = 0; gap <= reach; gap++) {
    const before = soundFlux(table, day - gap);
    const after = gap === 0 ? before : soundFlux(table, day + gap);
    if (isListed && before !== undefined && after !== undefined) return (before + after) / 2;
    if ((before ?? after) !== undefined) return before ?? after;
  }
  return undefined;
}

/** What turns a power in dBm/MHz into a flux in dB sfu, short of the scan loss. */
export function fluxOffsetDb(
  radar: Pick<Hit, 'antennaGainDb' | 'wavelengthCm' | 'receiverLossDb' | 'radomeLossDb'>,
): number {
  const areaDb = radar.antennaGainDb + decibels((radar.wavelengthCm / 100) ** 2 / (4 * Math.PI));
  return UNIT_CHANGE_DB - areaDb + ONE_POLARISATION_DB + radar.receiverLossDb + (radar.radomeLossDb ?? 0);
}
