import { compareText, quantile } from '../statistics.js';
import { type Site, sunAt } from '../sun.js';
import { DAY_MS, dayOf, round } from '../units.js';
import { type Alert, dateOf } from './alerts.js';
import type { RadarReview } from './review.js';
import { SERIES } from './series.js';
import type { AlertSettings } from './settings.js';

/** A silence counts once it is this many times a radar's usual gap. */
const GAPS_OF_SILENCE = 3;
/** The noon elevations below which a day of polar winter is not expected to give hits, or a fit. */
const NOON_FOR_HITS = 1;
const NOON_FOR_FITS = 4;
/** Steps are dated to within this, so two radars' dates of one step can differ by as much. */
const SAME_STEP_MS = 2 * DAY_MS;
/** The sun's flux changes by different factors at different wavelengths, but not by more than this. */
const SAME_STEP_RATIO = 2.5;
/** Degrees. The sun's radio centre cannot leave its disc. */
const LARGEST_SOLAR_SHIFT = 0.28;
const KIND_ORDER = ['silence', 'limit', 'step'];

function sunlitDays(site: Site | null, fromMs: number, toMs: number, lowestNoon: number): number {
  let days = (toMs - fromMs) / DAY_MS;
  if (!site || Math.abs(site.latitude) < 60) return days;
  // A year holds sunlit days everywhere, so there is no need to look further.
  for (let day = dayOf(fromMs) + 1; day < Math.min(dayOf(toMs), dayOf(fromMs) + 366); day++) {
    if (sunAt(site, (day + 0.5 - site.longitude / 360) * DAY_MS).elevation < lowestNoon) days--;
  }
  return days;
}

/** Interferers go on giving hits after a radar has lost the sun, but no fits. */
function blindnessOf({ radar, site, fits, lastHitMs }: RadarReview, settings: AlertSettings): Alert[] {
  const ends = fits.filter(({ status }) => status === 'ok').map(({ end }) => Date.parse(end));
  if (ends.length < 2) return [];
  const lastMs = ends[ends.length - 1];
  const usualGapDays = quantile(
    ends.slice(1).map((end, i) => (end - ends[i]) / DAY_MS),
    0.9,
  );
  const allowed = Math.max(settings.silentDays, GAPS_OF_SILENCE * usualGapDays);
  if (sunlitDays(site, lastMs, lastHitMs, NOON_FOR_FITS) <= allowed) return [];
  const [date, value] = [dateOf(lastMs - 1), round((lastHitMs - lastMs) / DAY_MS, 0)];
  const message = `no fit has had estimates since ${date}, although hits go on (${fits[fits.length - 1].status})`;
  return [{ radar, kind: 'silence', series: null, date, value, error: null, likelySolar: false, message }];
}

function silenceOf(review: RadarReview, nowMs: number, settings: AlertSettings): Alert[] {
  const { radar, site, lastHitMs, usualGapDays } = review;
  const allowed = Math.max(settings.silentDays, usualGapDays > 1 ? GAPS_OF_SILENCE * usualGapDays : 0);
  if (sunlitDays(site, lastHitMs, nowMs, NOON_FOR_HITS) <= allowed) return blindnessOf(review, settings);
  const [date, value] = [dateOf(lastHitMs), round((nowMs - lastHitMs) / DAY_MS, 0)];
  const message = `hits have stopped: the last was on ${date}, ${value} days before ${dateOf(nowMs)}`;
  return [{ radar, kind: 'silence', series: null, date, value, error: null, likelySolar: false, message }];
}

/** Marks a step that more than half of the radars with fits around its day share. */
function withSolarVerdict(alert: Alert, reviews: readonly RadarReview[]): Alert {
  const { kind, series } = alert;
  if (kind !== 'step' || !series) return alert;
  if (SERIES[series].unit === '°' && Math.abs(alert.value) > LARGEST_SOLAR_SHIFT) return alert;
  const isTwin = (other: Alert): boolean =>
    other.kind === kind &&
    other.series === series &&
    Math.abs(Math.log(other.value / alert.value)) <= Math.log(SAME_STEP_RATIO) &&
    Math.abs(Date.parse(other.date) - Date.parse(alert.date)) <= SAME_STEP_MS;
  const sharing = reviews.filter(({ alerts }) => alerts.some(isTwin)).length;
  if (sharing < 2) return alert;
  const hasFit = ({ fits }: RadarReview, isBefore: boolean): boolean =>
    fits.some((fit) => fit[series] !== null && fit.start < alert.date === isBefore);
  const watching = reviews.filter((review) => hasFit(review, true) && hasFit(review, false)).length;
  if (2 * sharing <= watching) return alert;
  return {
    ...alert,
    likelySolar: true,
    message: `${alert.message}; likely solar, as ${sharing} of ${watching} radars show it`,
  };
}

/**
 * Every radar's alerts, with those that only the whole network can tell. Silence is measured up to
 * `nowMs`, by default the newest hit of any radar, so that an archive is judged as of its own end.
 */
export function networkAlerts(
  reviews: readonly RadarReview[],
  settings: AlertSettings,
  nowMs?: number,
): Alert[] {
  const now = nowMs ?? Math.max(...reviews.map(({ lastHitMs }) => lastHitMs));
  return reviews
    .flatMap((review) => [...silenceOf(review, now, settings), ...review.alerts])
    .map((alert) => withSolarVerdict(alert, reviews))
    .sort(
      (a, b) =>
        compareText(a.radar, b.radar) ||
        KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind) ||
        compareText(b.date, a.date),
    );
}
