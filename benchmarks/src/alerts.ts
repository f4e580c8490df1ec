// How many radars of a real network are `act`, how soon planted faults are found, and how often an alarm is false.
// Usage: node benchmarks/dist/alerts.js FLUX_TABLE HIT_LIST…, with one radar in each list.

import {
  ALERT_THRESHOLDS,
  type Alert,
  DAY_MS,
  dayOf,
  type FluxTable,
  type Hit,
  mean,
  median,
  type PeriodFit,
  RAD,
  type RadarFitter,
  type RadarSummary,
  resolveSettings,
} from '@sunhit/analysis';
import { radarFitter, reviewNetwork, watchRadar } from '@sunhit/analysis/fitting';
import { readFlux, readHits } from '@sunhit/bindings';
import { figure, heading } from './print.js';

const SETTINGS = resolveSettings(ALERT_THRESHOLDS);
const FAULTS = { azimuthBias: 0.25, elevationBias: 0.25, zdr: 0.6, receiverBias: 2 };
/** The faults are planted at these multiples of their size. */
const FACTORS = [0.6, 0.8, 1, 2];
const DAYS_AFTER = [1, 2, 3, 5];
/** As `check --from 60d`. */
const WINDOW_DAYS = 60;
const PLANTING_INTERVAL_DAYS = 30;
const CONFIRMING_FITS = 7;

interface Radar {
  /** The last hit of each day. */
  hits: RadarFitter['hits'];
  /** The daily fits of the hits with the faults at a factor; 0 for the hits as they are. */
  fits: Map<number, { day: number; period: PeriodFit }[]>;
}

function withFaults(hit: Hit, factor: number): Hit {
  return {
    ...hit,
    azimuth: hit.azimuth + (factor * FAULTS.azimuthBias) / Math.cos(hit.sunElevation * RAD),
    elevation: hit.elevation + factor * FAULTS.elevationBias,
    zdr: hit.zdr === null ? null : hit.zdr + factor * FAULTS.zdr,
    power: hit.power + factor * FAULTS.receiverBias,
  };
}

function fitted(hits: Hit[], flux: FluxTable): Radar {
  const fits: Radar['fits'] = new Map();
  for (const factor of [0, ...FACTORS, ...FACTORS.map((size) => -size)]) {
    const periods = radarFitter(
      hits.map((hit) => withFaults(hit, factor)),
      { flux },
    ).periods('day');
    const slim = Array.from(periods, ({ fit, steady }) => ({ fit, steady, points: [], surface: null }));
    fits.set(
      factor,
      slim.map((period) => ({ day: dayOf(Date.parse(period.fit.start)), period })),
    );
  }
  const lastOfDay = new Map(radarFitter(hits).hits.map((timed) => [dayOf(timed.timeMs), timed]));
  return { hits: [...lastOfDay.values()], fits };
}

/** The radar as a check at the start of day `end` sees it, with faults from day `from` on. Null without a hit. */
function summaryAt({ hits, fits }: Radar, end: number, from = end, factor = 0): RadarSummary | null {
  const between = (size: number, first: number, stop: number): PeriodFit[] =>
    (fits.get(size) ?? []).flatMap(({ day, period }) => (day >= first && day < stop ? period : []));
  const periods = [...between(0, end - WINDOW_DAYS, from), ...between(factor, from, end)];
  if (periods.length === 0) return null;
  const seen = hits.filter(({ timeMs }) => dayOf(timeMs) >= end - WINDOW_DAYS && dayOf(timeMs) < end);
  const fitter = { hits: seen, periods: () => periods, since: () => periods[periods.length - 1] };
  return watchRadar(fitter as unknown as RadarFitter, SETTINGS);
}

function actsAt(summaries: (RadarSummary | null)[], end: number): Alert[] {
  const present = summaries.filter((summary) => summary !== null);
  return reviewNetwork(present, SETTINGS, { nowMs: end * DAY_MS }).alerts.filter(
    ({ severity }) => severity === 'act',
  );
}

/** Whether the fits after an alert put the value within its limit again: a false alarm, or a fault that was soon over. */
function isUnconfirmed(radars: Radar[], { radar, series }: Alert, end: number): boolean {
  if (series === null) return false;
  const own = radars.find(({ hits }) => hits[0].hit.radar === radar) as Radar;
  const later =
    own.fits.get(0)?.flatMap(({ day, period }) => (day >= end ? (period.fit[series] ?? []) : [])) ?? [];
  const limit = summaryAt(own, end)?.presentValues[series]?.limit ?? 0;
  return Math.abs(median(later.slice(0, CONFIRMING_FITS))) <= limit;
}

function asTheyAre(radars: Radar[], first: number, last: number): void {
  const shares: number[] = [];
  const episodes: { alert: Alert; end: number }[] = [];
  let before: Alert[] = [];
  for (let end = first + 1; end <= last; end++) {
    const acts = actsAt(
      radars.map((radar) => summaryAt(radar, end)),
      end,
    );
    const isNew = (alert: Alert): boolean =>
      !before.some(({ radar, series }) => radar === alert.radar && series === alert.series);
    episodes.push(...acts.filter(isNew).map((alert) => ({ alert, end })));
    shares.push((100 * new Set(acts.map(({ radar }) => radar)).size) / radars.length);
    before = acts;
  }
  const years = (radars.length * (last - first)) / 365;
  const perYear = (label: string, counts: (episode: (typeof episodes)[number]) => boolean): void =>
    figure(label, episodes.filter(counts).length / years, 'a year');
  heading(`${radars.length} radars, checked on each of ${shares.length} days`);
  figure('radars that are act, on average', mean(shares), '%');
  figure('on the worst day', Math.max(...shares), '%', { atMost: 15 });
  perYear('new act alerts of one radar', () => true);
  perYear('  of silence', ({ alert }) => alert.kind === 'silence');
  perYear('  that the next seven fits do not confirm', ({ alert, end }) => isUnconfirmed(radars, alert, end));
}

function planted(radars: Radar[], first: number, last: number): void {
  const trials: { series: string; factor: number; days: number; isPast: boolean }[] = [];
  for (let from = first + PLANTING_INTERVAL_DAYS; from + 5 <= last; from += PLANTING_INTERVAL_DAYS) {
    const sound = DAYS_AFTER.map((days) => radars.map((radar) => summaryAt(radar, from + days)));
    for (const [i, radar] of radars.entries()) {
      for (const factor of [...radar.fits.keys()].filter(Boolean)) {
        const acts = DAYS_AFTER.map((days, k) =>
          actsAt(sound[k].with(i, summaryAt(radar, from + days, from, factor)), from + days),
        );
        for (const [series, size] of Object.entries(FAULTS) as [keyof typeof FAULTS, number][]) {
          const found = acts.findIndex((alerts) =>
            alerts.some((alert) => alert.radar === radar.hits[0].hit.radar && alert.series === series),
          );
          const was = sound[0][i]?.presentValues[series];
          if (was?.limit == null) continue;
          const isPast = Math.abs(was.value + factor * size) > was.limit;
          trials.push({ series, factor: Math.abs(factor), days: DAYS_AFTER[found] ?? Infinity, isPast });
        }
      }
    }
  }
  const percent = (own: typeof trials, days: number): string =>
    (100 * mean(own.map((trial) => Number(trial.days <= days)))).toFixed(0).padStart(6);
  heading(
    `Planted faults of both signs: % that are act after ${DAYS_AFTER.join(', ')} days; and of those past the limit, after 5`,
  );
  for (const [series, size] of Object.entries(FAULTS)) {
    for (const factor of FACTORS) {
      const own = trials.filter((trial) => trial.series === series && trial.factor === factor);
      const cells = [
        ...DAYS_AFTER.map((days) => percent(own, days)),
        percent(
          own.filter(({ isPast }) => isPast),
          5,
        ),
      ];
      console.log(
        `  ${series.padEnd(14)}${(factor * size).toFixed(2)}${cells.join('')}   ${own.length} trials`,
      );
    }
  }
  figure(
    'at the full size, within five days',
    Number(
      percent(
        trials.filter(({ factor }) => factor === 1),
        5,
      ),
    ),
    '%',
    { atLeast: 90 },
  );
}

const [fluxTable, ...lists] = process.argv.slice(2);
const flux = await readFlux(fluxTable);
const radars: Radar[] = [];
for (const list of lists) radars.push(fitted(await readHits(list), flux));
const days = radars.flatMap(({ hits }) => hits.map(({ timeMs }) => dayOf(timeMs))).sort((a, b) => a - b);
asTheyAre(radars, days[0], days[days.length - 1]);
planted(radars, days[0], days[days.length - 1]);
