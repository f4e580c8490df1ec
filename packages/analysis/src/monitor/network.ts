import type { AlertSettings } from '../settings.js';
import { compareText } from '../statistics.js';
import { type Site, sunAt } from '../sun.js';
import { DAY_MS, dayOf, round } from '../units.js';
import { type Alert, dateOf } from './alerts.js';
import type { RadarReview } from './review.js';

/** A silence counts once it is this many times a radar's usual gap. */
const GAPS_OF_SILENCE = 3;
/** The noon elevation below which a day of polar night is not expected to give hits. */
const LOWEST_NOON = 1;
/** Steps are dated to within this, so two radars' dates of one step can differ by as much. */
const SAME_STEP_MS = 2 * DAY_MS;
const KIND_ORDER = ['silence', 'limit', 'step'];

function sunlitDays(site: Site | null, fromMs: number, toMs: number): number {
  let days = (toMs - fromMs) / DAY_MS;
  if (!site || Math.abs(site.latitude) < 60) return days;
  // A year holds sunlit days everywhere, so there is no need to look further.
  for (let day = dayOf(fromMs) + 1; day < Math.min(dayOf(toMs), dayOf(fromMs) + 366); day++) {
    if (sunAt(site, (day + 0.5 - site.longitude / 360) * DAY_MS).elevation < LOWEST_NOON) days--;
  }
  return days;
}

function silenceOf(
  { radar, site, lastHitMs, usualGapDays }: RadarReview,
  nowMs: number,
  settings: AlertSettings,
): Alert[] {
  const allowed = Math.max(settings.silentDays, usualGapDays > 1 ? GAPS_OF_SILENCE * usualGapDays : 0);
  if (sunlitDays(site, lastHitMs, nowMs) <= allowed) return [];
  const [date, value] = [dateOf(lastHitMs), round((nowMs - lastHitMs) / DAY_MS, 0)];
  const message = `hits have stopped: the last was on ${date}, ${value} days before ${dateOf(nowMs)}`;
  return [{ radar, kind: 'silence', series: null, date, value, error: null, likelySolar: false, message }];
}

/** Marks a step that more than half of the radars with fits around its day share. */
function withSolarVerdict(alert: Alert, reviews: readonly RadarReview[]): Alert {
  const { kind, series } = alert;
  if (kind !== 'step' || !series) return alert;
  const isTwin = (other: Alert): boolean =>
    other.kind === kind &&
    other.series === series &&
    other.value * alert.value > 0 &&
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
