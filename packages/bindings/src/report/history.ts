// The whole network over time: heat maps, and its flux against the observatory's.

import { counted, DAY_MS, groupBy, median, SERIES, type SeriesName, type Track } from '@sunhit/analysis';
import { columnMsOf, type HeatRow, heatMapPlot } from '../plots/heat-map.js';
import { fluxScatterPlot, fluxSeriesPlot, networkFlux } from '../plots/network-flux.js';
import type { Pair } from '../plots/ticks.js';
import { type Content, html } from './html.js';
import type { Network } from './network.js';
import type { Show } from './overview.js';
import { folded, titleOf } from './parts.js';

/** The letter bands of IEEE 521, by their shortest wavelength in cm. */
const BANDS: [letter: string, fromCm: number][] = [
  ['L', 15],
  ['S', 7.5],
  ['C', 3.75],
  ['X', 2.5],
  ['K', 0],
];

const NO_TRACK: Track = { days: new Int32Array(), values: new Float32Array(), errors: new Float32Array() };

/** A quantity that has no limit at a radar has no true zero there either, so it is shown about its median. */
function heatMap(name: SeriesName, span: Pair, { radars, limits }: Network, show: Show): Content {
  const rows = radars.flatMap(({ radar, path, report }): HeatRow[] => {
    if (!report) return [];
    // An empty row keeps the rows of all heat maps level.
    const track = report.tracks[name] ?? NO_TRACK;
    const isAbsolute =
      SERIES[name].limit !== null && (name !== 'receiverBias' || report.presentValues[name]?.limit != null);
    const zero = isAbsolute || track === NO_TRACK ? 0 : median(track.values);
    return [{ radar, href: `../${path}`, track, periodDays: report.periodDays, zero }];
  });
  const measured = rows.filter(({ track }) => track !== NO_TRACK).length;
  if (measured === 0) return null;
  const centred = rows.filter(({ zero }) => zero !== 0).length;
  const whose =
    centred === measured ? "Each radar's" : `For ${counted(centred, 'radar')} without an absolute level, the`;
  const svg = heatMapPlot({ title: titleOf(name), limit: limits[SERIES[name].scale], span, rows });
  return show(`${name}-by-radar`, svg, centred > 0 && `${whose} difference from its own median.`);
}

export function heatMaps(network: Network, show: Show): Content {
  const { reports, span } = network;
  if (!span || reports.every(({ tracks }) => (tracks.azimuthBias?.days.length ?? 0) < 2)) return null;
  const spanMs: Pair = [Date.parse(span.start), Date.parse(span.end)];
  const level = reports.some(({ tracks }) => tracks.receiverBias) ? 'receiverBias' : 'flux';
  const grid = (names: SeriesName[]): Content => {
    const figures = names.map((name) => heatMap(name, spanMs, network, show));
    return figures.some(Boolean) && html`<div class="heat">${figures}</div>`;
  };
  const widths = grid(['azimuthWidth', 'elevationWidth']);
  return html`<h2 id="history">Over time</h2>
<p>A row is a radar, the most urgent first. A cell is the median of ${counted(columnMsOf(spanMs) / DAY_MS, 'day')}. Cells past the limit carry + or −, and white cells have no fit.</p>
${grid(['azimuthBias', 'elevationBias', 'zdr', level])}${widths && folded('Beam widths', widths)}`;
}

export function fluxComparison({ reports }: Network, show: Show): Content {
  if (reports.every(({ tracks }) => !tracks.flux)) return null;
  const byBand = groupBy(
    reports,
    ({ wavelengthCm }) => BANDS.find(([, fromCm]) => wavelengthCm >= fromCm)?.[0],
  );
  const parts = [...byBand].flatMap(([letter, radars]) => {
    const flux = networkFlux(radars);
    if (!flux) return [];
    const band = `${letter} band`;
    const agreement =
      flux.correlation === null
        ? 'There are too few fits for a correlation.'
        : `The correlation with the observatory is r = ${flux.correlation.toFixed(2)}, over ${counted(flux.days.length, 'date')}.`;
    return html`<p>The flux that ${counted(flux.radars, 'radar')} in ${band} measured, each less its own median receiver bias. ${agreement}</p>
<div class="pair">${show(`flux-${letter}`, fluxSeriesPlot(flux, band))}${show(`flux-${letter}-scatter`, fluxScatterPlot(flux, band))}</div>`;
  });
  return html`<h2 id="flux">Solar flux</h2>${parts.length > 0 ? parts : html`<p>With a flux table for these days, the report compares the radars with the observatory and gives their receiver bias.</p>`}`;
}
