import type { Hit, Tilt } from '@sunhit/analysis';
import { type AnalysisOptions, mapRadars, prepareAnalysis } from './analysis.js';
import { type Warned, withWarnings } from './warnings.js';

/**
 * Fits the lean of each radar's pedestal, in order of name. It takes months of hits, or hits at high elevations;
 * a tilt's `status` says what is lacking.
 *
 * @param hits Of any radars, in any order.
 * @param options The limits are under `tilt`. `period` has no effect on the result.
 * @throws SunhitError `invalid-argument` for a faulty hit or option; `aborted`.
 */
export async function fitTilt(hits: Iterable<Hit>, options: AnalysisOptions = {}): Promise<Warned<Tilt[]>> {
  const analysis = await prepareAnalysis(hits, options);
  const { tiltOf } = await import('./network.js');
  const tilts = await mapRadars(analysis, options, (fitter) => tiltOf(fitter, analysis.config));
  return withWarnings(tilts, analysis.warnings);
}
