import type { Fit, FitResult, Hit } from '@sunhit/analysis';
import { type AnalysisOptions, prepareAnalysis } from './analysis.js';
import { startTask } from './task.js';
import { withWarnings } from './warnings.js';

/**
 * Fits the sun's image to hits: one fit for each radar and period, in order of name and time.
 * The result is also typed as `Fit[]`, so that stored fits can be added to it.
 *
 * @param hits Of any radars, in any order. A ray that comes twice counts once.
 * @param options Progress is counted in hits.
 * @returns The fits. Their `warnings` name unknown options, and radars that the hits lack.
 * @throws SunhitError `invalid-argument` for a faulty hit or option; `aborted`.
 */
export async function fitHits(
  hits: Iterable<Hit>,
  options: AnalysisOptions = {},
): Promise<FitResult[] & Fit[] & { readonly warnings?: string[] }> {
  const analysis = await prepareAnalysis(hits, options);
  const step = startTask(options, analysis.hits);
  const fits: FitResult[] = [];
  let done = 0;
  for (const [, own] of analysis.radars) {
    const fitter = analysis.fitterOf(own);
    done += own.length - fitter.hits.length;
    for (const { fit } of fitter.periods()) {
      fits.push(fit);
      done += fit.hits;
      await step(done);
    }
  }
  return withWarnings(fits, analysis.warnings);
}
