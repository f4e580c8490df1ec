import type { Widths } from '../beam.js';
import { distinctHits, type TimedHit } from '../distinct.js';
import { SunhitError } from '../errors.js';
import type { Hit } from '../hit.js';
import { resolveSettings } from '../settings.js';
import { median } from '../statistics.js';
import { isoTime, round } from '../units.js';
import { estimatesOf, levelGroupsOf, NO_ESTIMATES } from './estimates.js';
import { byPeriod, choosePeriod, spanOf } from './periods.js';
import { type Point, placeHits } from './points.js';
import { scaleByFlux } from './scaling.js';
import { FIT_THRESHOLDS, type FitSettings } from './settings.js';
import { expectationOf, type FixedWidths, solveFixed, solveFree } from './solve.js';
import { fitSurface, peakOf, type Surface } from './surface.js';
import { type Fit, type FitOptions, type FitResult, METHODS, PERIODS, type Period } from './types.js';

/** A fit's values in the form that is best compared from one period to the next. */
export interface SteadyValues {
  /** Tells the quantity and pulse width of the reported level. Levels of different groups cannot be compared. */
  group: number;
  /** Add it to the flux or the receiver bias to hold the widths at their long-term values, which halves the noise. */
  levelShiftDb: number;
  levelErrorDb: number;
  /** As the radar's usual rays see it, so that a change in the mix of rays is no change of the radar. */
  azimuthWidth: number;
}

/** A fit with its evidence. */
export interface PeriodFit {
  fit: FitResult;
  /** Every hit between the elevation limits. Those that were used are the surface's. */
  points: readonly Point[];
  surface: Surface | null;
  /** Null unless the fit is `ok`. */
  steady: SteadyValues | null;
}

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

export function checkFitOptions({
  period = 'auto',
  method = 'robust',
  widths,
  flux,
  thresholds,
}: FitOptions): FitSettings {
  const refuse = (message: string): never => {
    throw new SunhitError('invalid-argument', message);
  };
  if (period !== 'auto' && !PERIODS.includes(period))
    refuse(`The period must be auto, ${PERIODS.join(', ')}; not ${period}.`);
  if (!METHODS.includes(method)) refuse(`The method must be ${METHODS.join(' or ')}, not ${method}.`);
  if (widths && ![widths.azimuth, widths.elevation].every((width) => width >= 0.1 && width <= 10)) {
    refuse('The widths in azimuth and elevation must be from 0.1° to 10°.');
  }
  if (flux && typeof flux.get !== 'function') refuse('The flux must be a table as readFlux returns it.');
  const settings = resolveSettings(FIT_THRESHOLDS, thresholds);
  if (settings.minElevation >= settings.maxElevation) refuse('minElevation must be less than maxElevation.');
  return settings;
}

export function radarFitter(radarHits: readonly Hit[], options: FitOptions = {}): RadarFitter {
  const settings = checkFitOptions(options);
  const { method = 'robust', period: asked = 'auto' } = options;
  const hits = distinctHits(radarHits);
  const all = placeHits(hits, settings, method === 'paper' || options.widths !== undefined);
  const scale = (points: readonly Point[]) => scaleByFlux(points, options.flux, settings.maxFluxGapDays);

  /** The median over months is not widened by a change of pointing, as one fit of everything would be. */
  function fitLongTermWidths(): Widths | null {
    for (const period of ['month', 'all'] as const) {
      const widths = [...byPeriod(all.points, period).values()].flatMap(
        (points) => solveFree(scale(points).points, method, settings)?.surface?.widths ?? [],
      );
      if (widths.length === 0) continue;
      return {
        azimuth: median(widths.map((w) => w.azimuth)),
        elevation: median(widths.map((w) => w.elevation)),
      };
    }
    return null;
  }

  let longTerm: Widths | null | undefined;
  function fixWidths(points: readonly Point[]): FixedWidths {
    if (options.widths) return { widths: options.widths, source: 'given' };
    if (longTerm === undefined) longTerm = fitLongTermWidths();
    return longTerm
      ? { widths: longTerm, source: 'long-term' }
      : { widths: expectationOf(points).widths, source: 'beam' };
  }

  function fitPeriod(periodHits: TimedHit[], unscaled: readonly Point[], period: Period): PeriodFit {
    const { points, referenceFlux } = scale(unscaled);
    const { status, surface, widthSource } =
      (!options.widths && solveFree(points, method, settings)) ||
      solveFixed(points, () => fixWidths(points), method, settings);
    const { startMs, endMs } = spanOf(periodHits, period);
    const fit: Fit = {
      radar: periodHits[0].hit.radar,
      start: isoTime(startMs),
      end: isoTime(endMs),
      period,
      method,
      status,
      hits: periodHits.length,
      used: 0,
      ...NO_ESTIMATES,
      rms: null,
      widthSource,
      referenceFlux: referenceFlux === null ? null : round(referenceFlux, 4),
      fluxScaled: referenceFlux !== null,
      calibration: null,
      levels: [],
      timeErrorS: null,
      ...(surface && estimatesOf(surface, all.scanLossDb, referenceFlux, settings)),
    };
    const held = surface && fitSurface(surface.points, fixWidths(points).widths, surface.x);
    let steady: SteadyValues | null = null;
    if (surface && held) {
      const { group } = levelGroupsOf(surface)[0][0];
      const peak = peakOf(typeof held === 'string' ? surface : held, group);
      steady = {
        group,
        levelShiftDb: peak.value - (fit.peakPower as number),
        levelErrorDb: peak.error,
        azimuthWidth: surface.widths.azimuth,
      };
    }
    return { fit: fit as FitResult, points, surface, steady };
  }

  const resolve = (period: Period | 'auto'): Period =>
    period === 'auto' ? choosePeriod(all.points, settings.minHitsForWidths) : period;
  return {
    hits,
    settings,
    period: resolve(asked),
    *periods(wanted = asked) {
      const period = resolve(wanted);
      const points = byPeriod(all.points, period);
      for (const [key, periodHits] of byPeriod(hits, period))
        yield fitPeriod(periodHits, points.get(key) ?? [], period);
    },
    since(startMs) {
      const isLater = ({ timeMs }: TimedHit): boolean => timeMs >= startMs;
      return fitPeriod(hits.filter(isLater), all.points.filter(isLater), 'all');
    },
  };
}
