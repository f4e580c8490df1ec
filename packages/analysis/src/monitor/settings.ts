import type { Threshold, Values } from '../settings.js';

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
  farFactor: [3, 1, 1000],
  zdrFarFactor: [5, 1, 1000],
  recentDays: [14, 1, 1e5],
  widthChange: [0.25, 0, 360],
} as const satisfies Record<string, Threshold>;

export type AlertSettings = Values<typeof ALERT_THRESHOLDS>;
