import type { Threshold, Values } from '../settings.js';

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

export type FitSettings = Values<typeof FIT_THRESHOLDS>;
