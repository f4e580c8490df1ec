// What fitHits, checkHits, fitTilt and renderReport share: from hits and options to one radar after another.

import { type FitOptions, type Hit, type RadarFitter, SunhitError } from '@sunhit/analysis';
import { configOf, fitOptionsOf } from '../config/config.js';
import type { Config, ConfigOptions } from '../config/types.js';
import { checkedHit } from '../tables/record.js';
import type { Selected, Selection, SilentRadar } from './selection.js';
import { startTask, type TaskOptions } from './task.js';
import { announce, CONFIG_OPTIONS, optionWarnings, TASK_OPTIONS, type WarningOptions } from './warnings.js';

export type { SilentRadar };

/** Progress is counted in hits. */
export interface AnalysisOptions extends FitOptions, ConfigOptions, Selection, TaskOptions, WarningOptions {}

export interface Analysis extends Selected {
  config: Config;
  fitOptions: FitOptions;
  fitterOf(radarHits: Hit[]): RadarFitter;
  /** How many were selected. */
  hits: number;
}

const FIT_OPTIONS = ['period', 'method', 'widths', 'flux', 'thresholds'];
const ANALYSIS_OPTIONS = [...FIT_OPTIONS, 'radar', 'from', 'to', ...CONFIG_OPTIONS, ...TASK_OPTIONS];

/** Hits may come from anywhere, JSON included, so each is checked. */
function checkedHits(hits: Iterable<Hit>): Hit[] {
  if (!hits?.[Symbol.iterator]) throw new SunhitError('invalid-argument', 'The hits must be an array.');
  return Array.from(hits, (hit, index) => {
    try {
      return checkedHit(hit ?? {});
    } catch (error) {
      throw error instanceof SunhitError
        ? new SunhitError('invalid-argument', `Hit ${index}: ${error.message}.`)
        : error;
    }
  });
}

/**
 * Checks the hits and the options, applies the radars' entries, and selects.
 *
 * @param ownOptions The names of the caller's further options, which give no warning.
 */
export async function prepareAnalysis(
  hits: Iterable<Hit>,
  options: AnalysisOptions,
  ownOptions: readonly string[] = [],
): Promise<Analysis> {
  // Before any await, so that the caller may change its hits as soon as the call returns.
  const checked = checkedHits(hits);
  const warnings = optionWarnings(options, [...ownOptions, ...ANALYSIS_OPTIONS]);
  const config = await configOf(options, 'fit');
  const fitOptions = fitOptionsOf(config, options);
  const { checkFitOptions, radarFitter, selectHits } = await import('./fitter.js');
  checkFitOptions(fitOptions);
  const selected = selectHits(checked, options, config);
  warnings.push(...announce(options, selected.warnings));
  const count = selected.radars.reduce((sum, [, own]) => sum + own.length, 0);
  return {
    ...selected,
    config,
    fitOptions,
    fitterOf: (own) => radarFitter(own, fitOptions),
    warnings,
    hits: count,
  };
}

/** Does a job for each radar, with progress and the chance to abort after each. */
export async function mapRadars<Result>(
  { radars, fitterOf, hits }: Analysis,
  options: TaskOptions,
  job: (fitter: RadarFitter) => Result,
): Promise<Result[]> {
  const step = startTask(options, hits);
  const results: Result[] = [];
  let done = 0;
  for (const [, own] of radars) {
    results.push(job(fitterOf(own)));
    done += own.length;
    await step(done);
  }
  return results;
}
