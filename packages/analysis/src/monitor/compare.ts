// Verdicts on a radar's recent changes that take a comparison with the other radars.

import { limitAdvice } from './advice.js';
import { stepFor, stepsOf } from './alert.js';
import { farFactorOf, SERIES_NAMES, type SeriesName, signedAmount } from './quantities.js';
import type { AlertSettings } from './settings.js';
import { countWatching } from './shared.js';
import type { Alert, RadarSummary, SharedFinding } from './types.js';

/** So many radars must measure the flux for a step at one of them to be its own. */
const LEAST_RADARS_FOR_FLUX = 3;
/** A change that ends within the limit must be this many limits large, and end this share of the limit from zero. */
const LEAST_CHANGE_LIMITS = 1.25;
const LEAST_VALUE_LIMITS = 0.5;

export interface Peers {
  summaries: readonly RadarSummary[];
  offsets: readonly SharedFinding[];
}

/**
 * An offset that all radars share hides a new fault of the other sign: from −0.10°, a slip of +0.25° ends just
 * within the limit. So after a large change the limit also counts from the network's median.
 */
function judgeAgainstOffset(
  summary: RadarSummary,
  alerts: Alert[],
  offset: SharedFinding,
  settings: AlertSettings,
): void {
  const series = offset.series as SeriesName;
  const present = summary.presentValues[series];
  if (!present?.recentChange || present.limit === null || present.baseline !== null) return;
  const { value, limit, recentChange: change } = present;
  const sign = Math.sign(change.value);
  const isFault =
    present.from !== present.to &&
    sign * change.value > LEAST_CHANGE_LIMITS * limit &&
    sign * value > LEAST_VALUE_LIMITS * limit &&
    // Not a repair: it is further from the median than it was.
    sign * (value - offset.value) > Math.max(limit, (sign * change.value) / 2);
  if (!isFault || alerts.some((alert) => alert.kind === 'limit' && alert.series === series)) return;
  const step = stepFor(alerts, summary.radar, series, change, settings);
  step.severity = 'act';
  step.message += `; it is now ${signedAmount(series, value)}, and the network's median is ${signedAmount(series, offset.value)}`;
  Object.assign(step, limitAdvice(series, value, null, null));
}

/** Revises one radar's alerts in place. Solar steps must have been marked. */
export function compareWithPeers(
  summary: RadarSummary,
  alerts: Alert[],
  peers: Peers,
  settings: AlertSettings,
): void {
  for (const series of SERIES_NAMES) {
    const change = summary.presentValues[series]?.recentChange;
    if (!change) continue;
    const steps = stepsOf(alerts, series, change);
    const offset = peers.offsets.find((finding) => finding.series === series);
    if (steps.length > 0 && steps.every(({ likelySolar }) => likelySolar)) {
      const limit = alerts.find((alert) => alert.kind === 'limit' && alert.series === series);
      if (limit?.severity === 'act' && limit.timesLimit <= farFactorOf(series, settings))
        limit.severity = 'watch';
    } else if (
      series === 'flux' &&
      countWatching(peers.summaries, series, change.date) >= LEAST_RADARS_FOR_FLUX
    ) {
      for (const step of steps) if (step.severity === 'watch') step.severity = 'act';
    } else if (offset) judgeAgainstOffset(summary, alerts, offset, settings);
  }
}
