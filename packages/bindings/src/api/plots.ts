// Each function returns a whole SVG document. The plots load with the first call.

import {
  ESTIMATES,
  type EstimateName,
  type Fit,
  type Hit,
  type PeriodFit,
  SunhitError,
} from '@sunhit/analysis';
import { loadPlots } from '../plots/load.js';
import { type AnalysisOptions, prepareAnalysis } from './analysis.js';

function checkOneRadar(radars: number, what: string): void {
  if (radars !== 1)
    throw new SunhitError('invalid-argument', `This plot takes the ${what} of one radar, not of ${radars}.`);
}

export type PlotOptions = Omit<AnalysisOptions, 'period'>;

async function fitAll(hits: Iterable<Hit>, options: PlotOptions): Promise<PeriodFit> {
  const { radars, fitterOf } = await prepareAnalysis(hits, options);
  checkOneRadar(radars.length, 'hits');
  return fitterOf(radars[0][1]).since(0);
}

/**
 * One radar's hits around the sun, with one fit of them all.
 *
 * @param options As for `fitHits`. Warnings go to `onWarning`.
 * @throws SunhitError `invalid-argument` for a faulty hit or option, and unless the selected hits are of one radar.
 */
export async function plotHits(hits: Iterable<Hit>, options: PlotOptions = {}): Promise<string> {
  const fit = await fitAll(hits, options);
  return (await loadPlots()).hitsPlot(fit);
}

/** How far those hits lie from that fit. Options and errors are those of `plotHits`. */
export async function plotResiduals(hits: Iterable<Hit>, options: PlotOptions = {}): Promise<string> {
  const fit = await fitAll(hits, options);
  return (await loadPlots()).residualsPlot(fit);
}

/**
 * An estimate of one radar's fits over time, with error bars.
 *
 * @throws SunhitError `invalid-argument` for an unknown estimate, and unless the fits are of one radar.
 */
export async function plotSeries(fits: readonly Fit[], estimate: EstimateName): Promise<string> {
  checkOneRadar(new Set(fits.map(({ radar }) => radar)).size, 'fits');
  if (!ESTIMATES.includes(estimate)) {
    throw new SunhitError(
      'invalid-argument',
      `The estimate must be one of ${ESTIMATES.join(', ')}; not ${estimate}.`,
    );
  }
  return (await loadPlots()).seriesPlot(fits, estimate);
}

/** Elevation bias against azimuth bias, given one fit for each radar. */
export async function plotNetwork(fits: readonly Fit[]): Promise<string> {
  return (await loadPlots()).networkPlot(fits);
}
