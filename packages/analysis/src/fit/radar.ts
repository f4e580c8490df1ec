// One radar's fits: first what changes slowly, then each day, then any longer period.

import { distinctHits, type TimedHit } from '../distinct.js';
import type { Hit } from '../hit.js';
import { dayOf, isoTime } from '../units.js';
import { type Measurement, measure } from './estimates.js';
import { learnLongTerm } from './long-term.js';
import { checkFitOptions } from './options.js';
import { LazyPeriodFit, type PeriodFit } from './period-fit.js';
import { choosePeriod, firstFrom, type Span, spanFrom, spansOf } from './periods.js';
import { type Points, placeHits, type Sample } from './points.js';
import { type Daily, repeatability } from './repeatability.js';
import { emptyFit, fillIn } from './result.js';
import { type ScaledSample, sampler } from './scaling.js';
import type { FitSettings } from './settings.js';
import { type Solution, solve } from './solve.js';
import { worstTimeErrorS } from './timing.js';
import type { FitOptions, FitResult, Period } from './types.js';

/** One radar's hits, ready to be fitted. */
export interface RadarFitter {
  hits: TimedHit[];
  settings: FitSettings;
  /** The period of the options, with `auto` resolved. */
  period: Period;
  /** One fit for each period that has a hit, in order of time. By default, the period is that of the options. */
  periods(period?: Period | 'auto'): Generator<PeriodFit>;
  /** One fit of all hits from a time on, of which there must be one. */
  since(startMs: number): PeriodFit;
}

interface Outcome extends Solution {
  span: Span;
  sample: ScaledSample;
  measurement: Measurement | null;
}

function countDays({ points: { hits }, members }: Sample): number {
  const isNewDay = (i: number, at: number): boolean =>
    at === 0 || dayOf(hits[i].timeMs) !== dayOf(hits[members[at - 1]].timeMs);
  return members.filter(isNewDay).length;
}

/** Fits every day, since the days' scatter goes into the errors of any period. */
function prepare(hits: TimedHit[], placed: Points, options: FitOptions, settings: FitSettings) {
  const longTerm = learnLongTerm(placed, options, settings);
  const { points, procedure } = longTerm;
  const sampleOf = sampler(points, options.flux, settings.maxFluxGapDays);

  function solveSpan(span: Span): Outcome {
    const sample = sampleOf(
      firstFrom(points.hits, hits[span.from].timeMs),
      firstFrom(points.hits, span.endMs),
    );
    const { status, surface, widthSource } = solve(sample, procedure);
    const measurement = surface && measure(surface, sample.referenceFlux !== null, longTerm);
    return { status, surface, widthSource, span, sample, measurement };
  }

  const days = spansOf(hits, 'day').map(solveSpan);
  const addedVarianceOf = repeatability(
    days.flatMap(({ span, measurement }): Daily | [] =>
      measurement ? { day: dayOf(span.startMs), measurement } : [],
    ),
  );

  function conclude({ span, sample, measurement, status, widthSource }: Outcome, period: Period): PeriodFit {
    const { radar } = hits[span.from].hit;
    const [start, end] = [isoTime(span.startMs), isoTime(span.endMs)];
    const fit = emptyFit(
      { radar, start, end, period, method: procedure.method, status, hits: span.to - span.from, widthSource },
      sample.referenceFlux,
      worstTimeErrorS(measurement?.surface ?? sample),
    );
    if (!measurement) return new LazyPeriodFit(fit as FitResult, sample, null);
    const count = period === 'day' ? 1 : countDays(measurement.surface);
    const added = addedVarianceOf(measurement, dayOf(span.startMs), dayOf(span.endMs) - 1, count);
    fillIn(fit, measurement, sample.referenceFlux, added);
    return new LazyPeriodFit(fit as FitResult, sample, measurement);
  }

  let dailyFits: PeriodFit[] | undefined;
  return {
    fitSpan: (span: Span, period: Period): PeriodFit => conclude(solveSpan(span), period),
    dailyFits(): PeriodFit[] {
      dailyFits ??= days.map((outcome) => conclude(outcome, 'day'));
      return dailyFits;
    },
  };
}

/**
 * @param radarHits Of one radar, in any order. A ray that comes twice counts once.
 * @throws SunhitError `invalid-argument` for a faulty option.
 */
export function radarFitter(radarHits: readonly (Hit | TimedHit)[], options: FitOptions = {}): RadarFitter {
  const settings = checkFitOptions(options);
  const hits = distinctHits(radarHits);
  const points = placeHits(hits, settings, options.method === 'paper');
  const resolve = (period: Period | 'auto' = 'auto'): Period =>
    period === 'auto' ? choosePeriod(points.hits, settings.minHitsForWidths) : period;
  let prepared: ReturnType<typeof prepare> | undefined;
  const ready = (): ReturnType<typeof prepare> => {
    prepared ??= prepare(hits, points, options, settings);
    return prepared;
  };
  return {
    hits,
    settings,
    period: resolve(options.period),
    *periods(wanted = options.period) {
      const period = resolve(wanted);
      if (period === 'day') yield* ready().dailyFits();
      else for (const span of spansOf(hits, period)) yield ready().fitSpan(span, period);
    },
    since: (startMs) => ready().fitSpan(spanFrom(hits, firstFrom(hits, startMs)), 'all'),
  };
}
