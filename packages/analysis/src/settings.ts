import { SunhitError } from './errors.js';

/** A threshold's default, least and greatest value. docs/configuration.md says what each one means. */
export type Threshold = readonly [fallback: number, least: number, greatest: number];
type Values<Table> = { [Name in keyof Table]: number };

export const DETECTION_THRESHOLDS = {
  searchWindow: [5, 0.1, 30],
  gasAttenuationDbPerKm: [0.008, 0, 0.1],
  minRangeKm: [50, 0, 1000],
  farHeightKm: [8, 0, 50],
  nearHeightKm: [4, 0, 50],
  minLengthKm: [20, 1, 1000],
  minFarShare: [0.7, 0.01, 1],
  minKeptShare: [0.7, 0.01, 1],
  gateWindowDb: [2, 0.1, 20],
} as const satisfies Record<string, Threshold>;

export const FIT_THRESHOLDS = {
  minElevation: [1, -5, 90],
  maxElevation: [10, -5, 90],
  gasAttenuationDbPerKm: [0.008, 0, 0.1],
  atmosphereHeightKm: [8.4, 0, 50],
  consensusDb: [1.5, 0.1, 20],
  outlierDb: [1, 0.1, 100],
  outlierSigmas: [3, 1, 10],
  minHits: [8, 4, 1e6],
  minHitsForWidths: [20, 7, 1e6],
  minSideShare: [0.05, 0, 0.5],
  minEvidence: [12, 0, 1000],
  maxRmsDb: [2.5, 0.1, 100],
  maxBiasError: [0.1, 0.001, 10],
  maxWidthErrorShare: [0.1, 0.001, 1],
  maxWidthRatio: [1.4, 1, 100],
  maxFluxGapDays: [3, 0, 366],
} as const satisfies Record<string, Threshold>;

export const ALERT_THRESHOLDS = {
  pointing: [0.15, 0, 360],
  zdrDb: [0.2, 0, 100],
  receiverDb: [1, 0, 100],
  sigmas: [2, 0, 100],
  silentDays: [3, 0.1, 1e5],
  stepSigmas: [4.5, 1, 1000],
  pointingStep: [0.06, 0, 360],
  widthStep: [0.08, 0, 360],
  zdrStepDb: [0.15, 0, 100],
  receiverStepDb: [0.2, 0, 100],
} as const satisfies Record<string, Threshold>;

export const TILT_THRESHOLDS = {
  maxElevation: [60, 1, 85],
  minAzimuthSpread: [0.15, 0, 1],
  maxError: [0.02, 0.001, 10],
} as const satisfies Record<string, Threshold>;

export type DetectionSettings = Values<typeof DETECTION_THRESHOLDS>;
export type FitSettings = Values<typeof FIT_THRESHOLDS>;
export type AlertSettings = Values<typeof ALERT_THRESHOLDS>;
export type TiltSettings = Values<typeof TILT_THRESHOLDS>;

/** Fills in the defaults, and refuses unknown names and values out of range. */
export function resolveSettings<Table extends Record<string, Threshold>>(
  table: Table,
  given: Partial<Values<Table>> = {},
): Values<Table> {
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(table, name));
  if (unknown !== undefined) {
    const known = Object.keys(table).join(', ');
    throw new SunhitError('invalid-argument', `There is no threshold "${unknown}". There are: ${known}.`);
  }
  const entries = Object.entries(table).map(([name, [fallback, least, greatest]]) => {
    const value = given[name] ?? fallback;
    if (typeof value === 'number' && value >= least && value <= greatest) return [name, value];
    throw new SunhitError('invalid-argument', `${name} must be from ${least} to ${greatest}, not ${value}.`);
  });
  return Object.fromEntries(entries);
}
