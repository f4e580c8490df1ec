import type { Alert, Hit, NetworkReview, Severity } from '@sunhit/analysis';
import { type AnalysisOptions, mapRadars, prepareAnalysis } from './analysis.js';
import { announce, fluxGapWarnings, type Warned, withWarnings } from './warnings.js';

export interface CheckOptions extends AnalysisOptions {
  /** Only alerts of this severity and of the graver ones. All of them by default. */
  severity?: Severity;
}

export interface NetworkCheck extends NetworkReview {
  /** Of unknown options, and of radars that could not be checked. */
  warnings: string[];
}

/**
 * Reviews a network: its alerts, each radar's state and present values, and what the radars share.
 *
 * @param hits Of any radars, in any order.
 * @param options `period` has no effect on the result. Silence is measured up to `to`, or else to the newest hit.
 * @throws SunhitError `invalid-argument` for a faulty hit or option; `aborted`.
 */
export async function checkNetwork(hits: Iterable<Hit>, options: CheckOptions = {}): Promise<NetworkCheck> {
  const { severity = 'note' } = options;
  const analysis = await prepareAnalysis(hits, options, ['severity']);
  const { atLeast, checkSeverity, networkOf, summaryOf } = await import('./network.js');
  checkSeverity(severity);
  const { config, silent, toMs, warnings } = analysis;
  const summaries = await mapRadars(analysis, options, (fitter) => summaryOf(fitter, config));
  const review = networkOf(summaries, silent, config, toMs);
  const unchecked = review.radars.flatMap(({ radar, reason }) =>
    reason ? `${radar} could not be checked: ${reason}.` : [],
  );
  return {
    ...review,
    alerts: atLeast(severity, review.alerts),
    warnings: [...warnings, ...announce(options, [...unchecked, ...fluxGapWarnings(options, summaries)])],
  };
}

/**
 * The alerts of `checkNetwork` alone, the gravest first: the same as `sunhit check --format json` gives.
 *
 * @throws SunhitError `invalid-argument` for a faulty hit or option; `aborted`.
 */
export async function checkHits(hits: Iterable<Hit>, options: CheckOptions = {}): Promise<Warned<Alert[]>> {
  const { alerts, warnings } = await checkNetwork(hits, options);
  return withWarnings(alerts, warnings);
}
