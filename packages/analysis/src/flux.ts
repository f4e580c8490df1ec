import type { Hardware } from './hardware.js';
import { decibels } from './units.js';

/** The observed 10.7 cm solar flux in sfu, by UTC day counted from 1970-01-01. */
export type FluxTable = ReadonlyMap<number, number>;

// Tapping's S = p (F − 64) + q, for wavelengths of 1 to 12 cm.
const P = [0.67, 0.68, 0.69, 0.7, 0.71, 0.73, 0.78, 0.84, 0.96, 1, 1, 0.98];
const Q = [1980, 495, 255, 170, 126, 102, 88, 76, 72, 68, 64, 61];

/** From dBm/MHz to dB sfu · m², and from one polarisation to both. */
const UNIT_CHANGE_DB = 130;
const ONE_POLARISATION_DB = 3.01;

/** The flux at a radar's wavelength, in sfu, from that at 10.7 cm. */
export function fluxAtWavelength(flux: number, wavelengthCm: number): number {
  const row = Math.min(Math.max(Math.round(wavelengthCm), 1), P.length) - 1;
  return P[row] * (flux - 64) + Q[row];
}

/** A day's flux, or the nearest day's; of two as near, the earlier. */
export function fluxOfDay(table: FluxTable, day: number, maxGapDays: number): number | undefined {
  for (let gap = 0; gap <= maxGapDays; gap++) {
    const flux = table.get(day - gap) ?? table.get(day + gap);
    if (flux !== undefined) return flux;
  }
  return undefined;
}

/** What turns a power in dBm/MHz into a flux in dB sfu, short of the scan loss. */
export function fluxOffsetDb(
  radar: Pick<Hardware, 'antennaGainDb' | 'wavelengthCm' | 'receiverLossDb'>,
): number {
  const areaDb = radar.antennaGainDb + decibels((radar.wavelengthCm / 100) ** 2 / (4 * Math.PI));
  return UNIT_CHANGE_DB - areaDb + ONE_POLARISATION_DB + radar.receiverLossDb;
}
