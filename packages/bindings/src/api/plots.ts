// Each function returns a whole SVG document. The plots load with the first call.

import {
  ESTIMATES,
  type EstimateName,
  type Fit,
  type FitOptions,
  type Hit,
  type PeriodFit,
  radarFitter,
  SunhitError,
} from '@sunhit/analysis';
import { loadPlots } from '../plots/load.js';
import { checkedHits } from './fit.js';

function checkOneRadar(items: readonly { radar: string }[], what: string): void {
  const radars = new Set(items.map(({ radar }) => radar)).size;
  if (radars !== 1)
    throw new SunhitError('invalid-argument', `This plot takes the ${what} of one radar, not of ${radars}.`);
}

function fitAll(hits: Iterable<Hit>, options: Omit<FitOptions, 'period'>): PeriodFit {
  const checked = checkedHits(hits);
  checkOneRadar(checked, 'hits');
  return radarFitter(checked, options).since(0);
}

/** One radar's hits around the sun, with one fit of them all. */
export async function plotHits(
  hits: Iterable<Hit>,
  options: Omit<FitOptions, 'period'> = {},
): Promise<string> {
  return (await loadPlots()).hitsPlot(fitAll(hits, options));
}

/** How far those hits lie from that fit. */
export async function plotResiduals(
  hits: Iterable<Hit>,
  options: Omit<FitOptions, 'period'> = {},
): Promise<string> {
  return (await loadPlots()).residualsPlot(fitAll(hits, options));
}

/** An estimate of one radar's fits over time, with error bars. */
export async function plotSeries(fits: readonly Fit[], estimate: EstimateName): Promise<string> {
  checkOneRadar(fits, 'fits');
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
