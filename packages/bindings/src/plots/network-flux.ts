// The sun's flux as a whole network measures it, against the observatory's.

import { DAY_MS, groupBy, mean, median, type RadarSummary, standardDeviation } from '@sunhit/analysis';
import { figure } from './figure.js';
import { cornerNote, dots, line } from './marks.js';
import { BLUE, INK, ORANGE } from './svg.js';
import { domainOf, type Pair, timeTicks } from './ticks.js';

/** Medians over the radars, in dB sfu. */
export interface FluxDay {
  timeMs: number;
  measured: number;
  observed: number;
  radars: number;
}

export interface NetworkFlux {
  days: FluxDay[];
  radars: number;
  /** Pearson's r; null if there are too few days for it to mean anything. */
  correlation: number | null;
}

const LEAST_DAYS_FOR_CORRELATION = 10;
const LEAST_SPAN_DB = 1;

/** A radar's flux less its median receiver bias. Only that constant comes from the observatory. */
function levelledFlux({ tracks: { flux, receiverBias: bias }, periodDays }: RadarSummary): FluxDay[] {
  if (!flux || !bias) return [];
  const measured = new Map(Array.from(flux.days, (day, i) => [day, flux.values[i]]));
  const offset = median(bias.values);
  return Array.from(bias.days, (day, i) => {
    const value = measured.get(day) as number;
    const timeMs = (day + periodDays / 2) * DAY_MS;
    return { timeMs, measured: value - offset, observed: value - bias.values[i], radars: 1 };
  });
}

function correlationOf(days: FluxDay[]): number | null {
  const [a, b] = [days.map(({ measured }) => measured), days.map(({ observed }) => observed)];
  const [meanA, meanB] = [mean(a), mean(b)];
  const covariance = mean(a.map((value, i) => (value - meanA) * (b[i] - meanB)));
  const r = covariance / (standardDeviation(a) * standardDeviation(b));
  return days.length >= LEAST_DAYS_FOR_CORRELATION && Number.isFinite(r) ? r : null;
}

/**
 * @param all Radars of one band, since the flux depends on the wavelength. Those that are fitted by the most
 *   common period are used, on the days that a quarter of the usual number of them have a fit.
 * @returns Null without a flux table.
 */
export function networkFlux(all: readonly RadarSummary[]): NetworkFlux | null {
  const scaled = all.filter(({ tracks }) => tracks.receiverBias);
  const [radars] = [...groupBy(scaled, ({ periodDays }) => periodDays).values()].sort(
    (a, b) => b.length - a.length,
  );
  if (!radars) return null;
  const days = [...groupBy(radars.flatMap(levelledFlux), ({ timeMs }) => timeMs)].map(([timeMs, own]) => ({
    timeMs,
    measured: median(own.map(({ measured }) => measured)),
    observed: median(own.map(({ observed }) => observed)),
    radars: own.length,
  }));
  const least = median(days.map((day) => day.radars)) / 4;
  const covered = days.filter((day) => day.radars >= least).sort((a, b) => a.timeMs - b.timeMs);
  return { days: covered, radars: radars.length, correlation: correlationOf(covered) };
}

function fluxDomain(days: FluxDay[]): Pair {
  return domainOf(
    days.flatMap(({ measured, observed }) => [measured, observed]),
    LEAST_SPAN_DB,
  );
}

export function fluxSeriesPlot({ days }: NetworkFlux, band: string): string {
  const times = days.map(({ timeMs }) => timeMs);
  const span = domainOf(times, 4 * DAY_MS);
  const usualGap = median(times.slice(1).map((timeMs, i) => timeMs - times[i]));
  const series = (name: 'measured' | 'observed'): Pair[] => days.map((day) => [day.timeMs, day[name]]);
  return figure({
    title: `Solar flux in ${band}`,
    legend: [
      { symbol: '●', colour: BLUE, label: 'median of the radars' },
      { symbol: '—', colour: ORANGE, label: 'observatory' },
    ],
    x: { domain: span, ticks: timeTicks(span, 7) },
    y: { domain: fluxDomain(days), label: 'Flux (dB sfu)' },
    marks: [
      line(series('observed'), { stroke: ORANGE, 'stroke-width': 1.8 }, 4 * usualGap),
      dots(series('measured'), BLUE, days.length > 100 ? 2.6 : 5),
    ],
  });
}

export function fluxScatterPlot({ days, correlation }: NetworkFlux, band: string): string {
  const domain = fluxDomain(days);
  return figure({
    title: `Radars against observatory in ${band}`,
    legend: [{ symbol: '—', colour: INK, label: 'equal' }],
    x: { domain, label: 'Observatory (dB sfu)' },
    y: { domain, label: 'Median of the radars (dB sfu)' },
    marks: [
      line(
        domain.map((flux): Pair => [flux, flux]),
        { stroke: INK },
      ),
      dots(
        days.map(({ observed, measured }) => [observed, measured]),
        BLUE,
        4,
        0.6,
      ),
      cornerNote(correlation === null ? [] : [`r = ${correlation.toFixed(2)}`], 'top-left'),
    ],
  });
}
