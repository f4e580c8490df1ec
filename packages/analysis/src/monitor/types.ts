// What monitoring gives. All of it is plain data, which can cross threads.

import type { FitStatus } from '../fit/types.js';
import type { Site } from '../sun.js';
import type { SeriesName } from './quantities.js';

/** The gravest first. */
export const SEVERITIES = ['act', 'watch', 'note'] as const;

/**
 * `act`: far past its limit, newly past it after a change, or silent. `watch`: a standing offset past its limit.
 * `note`: history, steps that stay within the limits, and accepted offsets.
 */
export type Severity = (typeof SEVERITIES)[number];

export interface Alert {
  radar: string;
  /** A value is past its limit; a series has changed its level; the hits have stopped. */
  kind: 'limit' | 'step' | 'silence';
  series: SeriesName | null;
  /** YYYY-MM-DD: since when the limit is passed, the first day at the new level, or the day of the last hit. */
  date: string;
  /** The present value, the size of the step, or the days without a hit. */
  value: number;
  error: number | null;
  /** Most radars show this step on the same day, so it is probably the sun's and needs no visit. */
  likelySolar: boolean;
  message: string;
  severity: Severity;
  /** What the fault means, and what to do or to check first. */
  advice: string;
  /** What to add to the radar's readings, in the unit of the series. Null if there is nothing to correct. */
  correction: number | null;
  /** The size of the fault over its limit. Alerts of one severity are ranked by it. */
  timesLimit: number;
  /** The configuration accepts this offset or silence, and it has not moved. */
  accepted: boolean;
  /** Another alert, or a finding of the network, already tells of this step. Lists for people leave it out. */
  redundant: boolean;
}

/** The alerts of a severity and of the graver ones. */
export function atLeast(severity: Severity, alerts: readonly Alert[]): Alert[] {
  return alerts.filter((alert) => SEVERITIES.indexOf(alert.severity) <= SEVERITIES.indexOf(severity));
}

/** The fields of an alert, in the order of every table. */
export const ALERT_FIELDS = [
  'radar',
  'kind',
  'series',
  'date',
  'value',
  'error',
  'likelySolar',
  'message',
  'severity',
  'advice',
  'correction',
  'timesLimit',
  'accepted',
  'redundant',
] as const satisfies readonly (keyof Alert)[];

/** A known offset that is taken as a radar's baseline, or a known silence. */
export interface Acceptance {
  radar: string;
  series: 'azimuthBias' | 'elevationBias' | 'zdr' | 'receiverBias' | 'silence';
  /** In the unit of the series. A silence has none. */
  value?: number;
  /** ISO 8601. The entry holds up to this moment. */
  until?: string;
  reason?: string;
}

export interface Estimate {
  value: number;
  /** One standard error, which includes the scatter from fit to fit. */
  error: number;
}

/** A change of level. */
export interface Change extends Estimate {
  /** YYYY-MM-DD: the first day at the new level. */
  date: string;
}

/** A quantity as it is now. Alerts, tables and plots all show this one value. */
export interface PresentValue extends Estimate {
  /** YYYY-MM-DD: the first and the last day of the fits that were averaged. */
  from: string;
  to: string;
  /** Null for a width, for the measured flux, and for a receiver bias that is only relative. */
  limit: number | null;
  /** The accepted offset, from which the limit counts. */
  baseline: number | null;
  /** A change by more than the limit that led to this value within `recentDays`. */
  recentChange: Change | null;
}

export type PresentValues = Partial<Record<SeriesName, PresentValue>>;

/** The estimates that a series was judged on, in order of time. */
export interface Track {
  /** Of the start of each period, in days since 1970. */
  days: Int32Array;
  values: Float32Array;
  errors: Float32Array;
}

/** When something last happened, and how often it usually does. */
export interface Recurrence {
  lastMs: number;
  /** Nine in ten gaps are no longer than this. */
  usualGapDays: number;
}

/** What the network's review needs of one radar. It holds neither hits nor fits. */
export interface RadarSummary {
  radar: string;
  site: Site | null;
  /** Those that the radar's own fits show. Only `reviewNetwork` gives the final ones. */
  alerts: Alert[];
  presentValues: PresentValues;
  tracks: Partial<Record<SeriesName, Track>>;
  /** The usual length of the periods in `tracks`. */
  periodDays: number;
  hitsPerDay: number;
  hitDays: Recurrence;
  /** Of the fits with estimates; null unless there are two. */
  goodFits: Recurrence | null;
  /** The latest periods give no estimates one by one, but they do together. */
  hasPooledFit: boolean;
  /** Fits with estimates whose days the flux table lacks; all of them if there is no table. */
  unscaledFits: number;
  /** Of the latest fit; null if the radar has no hit in the time under review. */
  lastStatus: FitStatus | null;
}

/** Something that most radars of a network have in common. */
export interface SharedFinding {
  /** The median of their present values; a step on the same day; hits that stopped on the same day. */
  kind: 'offset' | 'step' | 'silence';
  series: SeriesName | null;
  /** YYYY-MM-DD; null for an offset. */
  date: string | null;
  /** The median over the radars. */
  value: number;
  /** How many radars it is taken over. */
  radars: number;
  likelySolar: boolean;
  message: string;
  advice: string;
}

export interface RadarState {
  radar: string;
  /** The gravest severity among its alerts, but `ok` for notes alone; `unknown` if no fit has estimates. */
  state: 'act' | 'watch' | 'ok' | 'unknown';
  /** Why no fit has estimates; null if some do. */
  reason: string | null;
  site: Site | null;
  presentValues: PresentValues;
}

export interface NetworkReview {
  /** The gravest first, and within a severity the largest `timesLimit` first. */
  alerts: Alert[];
  /** In order of name. */
  radars: RadarState[];
  shared: SharedFinding[];
}
