// Figure 2 of Huuskonen et al. (2016).

import type { ProfileGate, RayProfile } from '@sunhit/analysis';
import { type Figure, stackedFigures } from './figure.js';
import { crosses, dots, horizontals } from './marks.js';
import { BLUE, DASHED, GREY, INK, RED } from './svg.js';
import { domainOf, type Pair } from './ticks.js';

const POWER_RANGE_DB = 15;

export function rayPlot({ hit, gates, window }: RayProfile): string {
  const panel = (title: string, field: 'reflectivity' | 'power', label: string, levels: number[]): Figure => {
    // Clutter may be 70 dB above the sun, and would flatten the window to a line.
    const shown = gates.filter(
      ({ power }) => field !== 'power' || Math.abs(power - hit.power) < POWER_RANGE_DB,
    );
    const places = (use: ProfileGate['use']): Pair[] =>
      shown.filter((gate) => gate.use === use).map((gate) => [gate.rangeKm, gate[field]]);
    return {
      title,
      x: { domain: [0, 1.02 * gates[gates.length - 1].rangeKm], label: 'Range (km)' },
      y: { domain: domainOf([...shown.map((gate) => gate[field]), ...levels], 10), label },
      legend: [
        { symbol: '●', colour: BLUE, label: 'kept' },
        { symbol: '×', colour: RED, label: 'rejected' },
        { symbol: '●', colour: GREY, label: 'too near' },
      ],
      marks: [
        dots(places('too near'), GREY, 3),
        dots(places('kept'), BLUE, 3),
        crosses(places('rejected'), RED),
      ],
    };
  };
  const place = `${hit.time.slice(0, 19).replace('T', ' ')}, az ${hit.azimuth.toFixed(1)}°, el ${hit.elevation.toFixed(1)}°`;
  const reflectivity = panel(`${hit.radar}: ${place}`, 'reflectivity', `${hit.quantity} (dBZ)`, []);
  const power = panel(
    `Power ${hit.power.toFixed(2)} dBm/MHz from ${hit.gates} gates`,
    'power',
    'Power (dBm/MHz)',
    window,
  );
  power.legend?.push(
    { symbol: '—', colour: INK, label: 'mean' },
    { symbol: '- -', colour: INK, label: 'window' },
  );
  power.marks.push(
    horizontals([hit.power], { stroke: INK }),
    horizontals(window, { stroke: INK, ...DASHED }),
  );
  return stackedFigures([reflectivity, power]);
}
