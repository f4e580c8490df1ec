import {
  checkFitOptions,
  compareText,
  type Fit,
  type FitOptions,
  type FitResult,
  groupBy,
  type Hit,
  radarFitter,
  SunhitError,
} from '@sunhit/analysis';
import { checkedHit } from '../tables/record.js';
import { startTask, type TaskOptions } from './task.js';

/** Hits may come from anywhere, JSON included, so each is checked. */
export function checkedHits(hits: Iterable<Hit>): Hit[] {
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
 * Fits the sun's image to hits: one fit for each radar and period, in order of name and time.
 * The result is also typed as `Fit[]`, so that stored fits can be added to it.
 *
 * @param hits Of any radars, in any order. A ray that comes twice counts once.
 * @param options Progress is counted in hits.
 * @throws SunhitError `invalid-argument` for a faulty hit or option.
 */
export async function fitHits(
  hits: Iterable<Hit>,
  options: FitOptions & TaskOptions = {},
): Promise<FitResult[] & Fit[]> {
  checkFitOptions(options);
  const checked = checkedHits(hits);
  const step = startTask(options, checked.length);
  const fits: FitResult[] = [];
  let done = 0;
  for (const [, radarHits] of [...groupBy(checked, ({ radar }) => radar)].sort(([a], [b]) =>
    compareText(a, b),
  )) {
    const fitter = radarFitter(radarHits, options);
    done += radarHits.length - fitter.hits.length;
    for (const { fit } of fitter.periods()) {
      fits.push(fit);
      done += fit.hits;
      await step(done);
    }
  }
  return fits;
}
