import type { PeriodFit, Point } from '@sunhit/analysis';
import { residualAt } from '@sunhit/analysis/fitting';
import { figure } from './figure.js';
import { daysOf, dotSize, REJECTED, splitByUse } from './hits.js';
import { cornerNote, crosses, dots, horizontals } from './marks.js';
import { BLUE, GREY, INK } from './svg.js';
import { domainOf, type Pair } from './ticks.js';

/** Hits further from the fit than this are not drawn, or they would flatten all others. */
const MAX_RESIDUAL_DB = 6;

export function residualsPlot(period: PeriodFit): string {
  const { fit, surface } = period;
  const { used, rejected } = splitByUse(period);
  const places = (points: readonly Point[]): Pair[] =>
    points
      .map((point): Pair => [point.hit.sunElevation, surface ? residualAt(surface, point) : Number.NaN])
      .filter(([, residual]) => Math.abs(residual) < MAX_RESIDUAL_DB);
  const [kept, dropped] = [places(used), places(rejected)];
  return figure({
    title: `${fit.radar}: residuals, ${daysOf(fit)}`,
    legend: [{ symbol: '●', colour: BLUE, label: 'used' }, REJECTED],
    x: {
      domain: domainOf(
        [...kept, ...dropped].map(([x]) => x),
        2,
      ),
      label: 'Elevation of the sun (°)',
    },
    y: {
      domain: domainOf(
        [...kept, ...dropped].flatMap(([, y]) => [y, -y]),
        4,
      ),
      label: 'Power less fit (dB)',
    },
    marks: [
      crosses(dropped, GREY),
      dots(kept, BLUE, 0.8 * dotSize(kept.length), 0.65),
      horizontals([0], { stroke: INK }),
      cornerNote([fit.rms === null ? `No fit: ${fit.status}` : `rms ${fit.rms.toFixed(2)} dB`], 'top-left'),
    ],
  });
}
