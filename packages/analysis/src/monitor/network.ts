// Puts the radars' own reviews together, and adds what only the whole network can tell.

import { FIT_FAILURES } from '../fit/types.js';
import { compareText } from '../statistics.js';
import { compareWithPeers } from './compare.js';
import type { AlertSettings } from './settings.js';
import { sharedOffsets, sharedSilences, sharedSteps } from './shared.js';
import { silenceAlerts } from './silence.js';
import {
  type Acceptance,
  type Alert,
  type NetworkReview,
  type RadarState,
  type RadarSummary,
  SEVERITIES,
} from './types.js';

export interface NetworkOptions {
  /** Silence is measured up to this time; by default the newest hit, so that an archive is judged as of its end. */
  nowMs?: number;
  accept?: readonly Acceptance[];
}

function byRank(a: Alert, b: Alert): number {
  return (
    SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
    b.timesLimit - a.timesLimit ||
    compareText(a.radar, b.radar) ||
    compareText(b.date, a.date)
  );
}

/** @param alerts The radar's own, the gravest first. */
function stateOf(
  { radar, site, presentValues, tracks, lastStatus }: RadarSummary,
  alerts: readonly Alert[],
): RadarState {
  const hasResult = tracks.azimuthBias !== undefined;
  const failure =
    lastStatus === null || lastStatus === 'ok' ? 'no hits in the selected time' : FIT_FAILURES[lastStatus];
  const gravest = alerts[0]?.severity ?? 'note';
  const state = gravest !== 'note' ? gravest : hasResult ? 'ok' : 'unknown';
  return { radar, state, reason: hasResult ? null : failure, site, presentValues };
}

/** The final alerts, each radar's state, and what the radars share. The summaries are left as they are. */
export function reviewNetwork(
  summaries: readonly RadarSummary[],
  settings: AlertSettings,
  { nowMs = Math.max(...summaries.map(({ hitDays }) => hitDays.lastMs)), accept = [] }: NetworkOptions = {},
): NetworkReview {
  const ordered = summaries.toSorted((a, b) => compareText(a.radar, b.radar));
  const own = ordered.map((summary) => [
    ...silenceAlerts(summary, nowMs, settings, accept),
    ...summary.alerts.map((alert) => ({ ...alert })),
  ]);
  const offsets = sharedOffsets(ordered, settings);
  const shared = [
    ...sharedSilences(own.flat(), ordered.length),
    ...offsets,
    ...sharedSteps(own.flat(), ordered),
  ];
  const radars = ordered.map((summary, i) => {
    compareWithPeers(summary, own[i], { summaries: ordered, offsets }, settings);
    return stateOf(summary, own[i].sort(byRank));
  });
  return { alerts: own.flat().sort(byRank), radars, shared };
}
