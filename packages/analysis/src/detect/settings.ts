import type { Threshold, Values } from '../settings.js';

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
  floorNearest: [4, 1, 90],
  floorFarthest: [10, 1, 180],
  floorMarginDb: [3, 0.1, 30],
} as const satisfies Record<string, Threshold>;

export type DetectionSettings = Values<typeof DETECTION_THRESHOLDS>;
