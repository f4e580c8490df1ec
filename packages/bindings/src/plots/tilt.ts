import { RAD, type TiltFit } from '@sunhit/analysis';
import { figure, type LegendEntry } from './figure.js';
import { cornerNote, dots, errorBars, line } from './marks.js';
import { BLUE, ORANGE } from './svg.js';
import { domainOf, type Pair } from './ticks.js';

const COMPASS = [0, 45, 90, 135, 180, 225, 270, 315, 360].map((at) => ({ at, label: String(at) }));

export function tiltPlot({ tilt, sectors, model }: TiltFit): string {
  const points = sectors.map(({ azimuth, elevationBias, error }) => ({
    at: azimuth,
    value: elevationBias,
    error,
  }));
  const curve = model
    ? Array.from(
        { length: 73 },
        (_, i): Pair => [
          5 * i,
          model.offset + model.north * Math.cos(5 * i * RAD) + model.east * Math.sin(5 * i * RAD),
        ],
      )
    : [];
  const legend: LegendEntry[] = [{ symbol: '●', colour: BLUE, label: 'hits by sectors of 10°' }];
  if (model) legend.push({ symbol: '—', colour: ORANGE, label: 'leaning pedestal' });
  const towards = tilt.direction === null ? '' : ` towards ${tilt.direction.toFixed(0)}°`;
  const note =
    tilt.tilt === null
      ? `No tilt: ${tilt.status}`
      : `Tilt ${tilt.tilt.toFixed(3)} ± ${tilt.tiltError?.toFixed(3)}°${towards}`;
  return figure({
    title: `${tilt.radar}: elevation bias by azimuth`,
    legend,
    x: { domain: [0, 360], label: 'Azimuth (°)', ticks: COMPASS },
    y: {
      domain: domainOf(
        [...points.flatMap(({ value, error }) => [value - error, value + error]), ...curve.map(([, y]) => y)],
        0.3,
      ),
      label: 'Elevation bias (°)',
      ticks: 6,
    },
    marks: [
      line(curve, { stroke: ORANGE, 'stroke-width': 2 }),
      errorBars(points, BLUE),
      dots(
        points.map(({ at, value }) => [at, value]),
        BLUE,
        5.5,
      ),
      cornerNote([note], 'bottom-left'),
    ],
  });
}
