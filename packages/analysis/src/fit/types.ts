import type { Widths } from '../beam.js';
import type { FluxTable } from '../flux.js';
import type { FitSettings } from './settings.js';

export const PERIODS = ['day', 'week', 'month', 'all'] as const;
export const METHODS = ['robust', 'paper'] as const;
export type Period = (typeof PERIODS)[number];
export type Method = (typeof METHODS)[number];

/** Why a fit gives no estimates, and what would help. */
export const FIT_FAILURES = {
  'too-few-hits':
    'too few hits at usable elevations: fit a longer period, send TH, or send volumes more often',
  'one-sided':
    'the hits lie on one side of the sun only: fit a longer period, or send TH if DBZH is filtered',
  'one-offset': 'the hits lie at one offset from the sun: fit a longer period, or scan more elevations',
  'no-peak': 'the power does not peak: the hits are probably interference',
  'too-scattered':
    'the hits do not trace one beam: look for interference, wrong times, or a change within the period',
  'implausible-widths':
    'the widths are far from what the beam should give: check the beam width, and look for interference',
  'poorly-constrained': 'the hits leave the biases uncertain: fit a longer period',
} as const;

export type FitStatus = 'ok' | keyof typeof FIT_FAILURES;

export interface FitOptions {
  /** UTC; weeks start on Monday. `auto`, the default, takes the shortest that gives a radar enough hits. */
  period?: Period | 'auto';
  /** `robust` by default. */
  method?: Method;
  /** Fixes the widths instead of fitting them. */
  widths?: Widths;
  flux?: FluxTable;
  thresholds?: Partial<FitSettings>;
}

/** The peak of hits that share a quantity and pulse width. */
export interface Level {
  quantity: string;
  pulseWidthUs: number;
  used: number;
  peakPower: number;
  peakPowerError: number;
}

export const ESTIMATES = [
  'azimuthBias',
  'elevationBias',
  'azimuthWidth',
  'elevationWidth',
  'peakPower',
  'zdr',
  'azimuthBiasV',
  'elevationBiasV',
  'flux',
  'receiverBias',
] as const;

export type EstimateName = (typeof ESTIMATES)[number];

/** Each bias at sunrise minus the same at sunset, in degrees. A leaning pedestal or a wrong clock shows here. */
export const RISE_MINUS_SET = ['azimuthRiseMinusSet', 'elevationRiseMinusSet'] as const;

/** The fields that follow those of the first release in a table of fits. */
export const LATER_FIT_FIELDS = [
  'azimuthRiseMinusSet',
  'azimuthRiseMinusSetError',
  'elevationRiseMinusSet',
  'elevationRiseMinusSetError',
  'timeErrorS',
] as const satisfies readonly (keyof Fit)[];

/**
 * One radar over one period. Each estimate has its standard error beside it, as `azimuthBiasError`.
 * Biases are reading minus truth and, like widths, in degrees; `peakPower` is in dBm/MHz, `flux` in dB sfu,
 * `zdr` and `receiverBias` in dB. What is unknown is null, and a fit that is not `ok` has no estimates.
 */
export interface Fit extends Record<EstimateName | `${EstimateName}Error`, number | null> {
  radar: string;
  /** ISO 8601. The period ends just before `end`. */
  start: string;
  end: string;
  period: Period;
  method: Method;
  status: FitStatus;
  /** All hits of the period, and those that the estimates rest on. */
  hits: number;
  used: number;
  /** Of the residuals, in dB. */
  rms: number | null;
  widthSource: 'fitted' | 'given' | 'long-term' | 'beam' | null;
  /** The sun's flux by the table, at the radar's wavelength, in dB sfu. */
  referenceFlux: number | null;
  /** Whether the hits were scaled by the sun's daily flux. */
  fluxScaled: boolean;
  /** `relative` if `flux` and `receiverBias` rest on defaults and so show stability alone. */
  calibration: 'absolute' | 'relative' | null;
  /** The first is the one that `peakPower`, `zdr` and `flux` speak of. */
  levels: Level[];
  /** The azimuth bias at sunrise minus that at sunset. Null unless both were seen well. */
  azimuthRiseMinusSet?: number | null;
  azimuthRiseMinusSetError?: number | null;
  /** The same for the elevation bias. */
  elevationRiseMinusSet?: number | null;
  elevationRiseMinusSetError?: number | null;
  /** Where the hits' times were guessed: how far they may be off, in seconds. The biases' errors include it. */
  timeErrorS?: number | null;
}

/** The numbers that every fit with the status `ok` has. */
type Certain =
  | `${'azimuthBias' | 'elevationBias' | 'peakPower' | 'flux'}${'' | 'Error'}`
  | 'azimuthWidth'
  | 'elevationWidth'
  | 'rms';

/** A fit that gave estimates. */
export type OkFit = Required<Fit> &
  Record<Certain, number> & {
    status: 'ok';
    widthSource: NonNullable<Fit['widthSource']>;
    calibration: NonNullable<Fit['calibration']>;
  };

/** A fit that gave none. Its status says why. */
export type DeclinedFit = Required<Fit> & { status: Exclude<FitStatus, 'ok'> };

/** A fit as sunhit returns it: after `fit.status === 'ok'`, its biases, widths and flux are numbers. */
export type FitResult = OkFit | DeclinedFit;
