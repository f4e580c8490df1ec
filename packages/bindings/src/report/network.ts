// The whole network, as its pages need it.

import {
  type Alert,
  type AlertSettings,
  groupBy,
  type NetworkReview,
  type SharedFinding,
  type Site,
} from '@sunhit/analysis';
import { STATE_ORDER, type State } from '../plots/states.js';
import { type Content, html } from './html.js';
import type { RadarReport } from './radar-report.js';

export interface RadarEntry {
  radar: string;
  state: State;
  site: Site | null;
  /** Ranked, and without those that another alert already tells of. */
  alerts: Alert[];
  /** A radar without a selected hit has neither a report nor a page. */
  report?: RadarReport;
  /** Of its page, within the report. */
  path?: string;
  /** Why it has no result. */
  reason: string | null;
}

export interface Network {
  /** By state, and then by the rank of their alerts. */
  radars: RadarEntry[];
  reports: RadarReport[];
  shared: SharedFinding[];
  limits: AlertSettings;
  /** The whole days that the hits span, in ISO 8601; null without a hit. */
  span: { start: string; end: string } | null;
}

export function networkFrom(
  review: NetworkReview,
  reports: RadarReport[],
  silent: readonly { radar: string; reason: string }[],
  limits: AlertSettings,
): Network {
  const alertsOf = groupBy(
    review.alerts.filter(({ redundant }) => !redundant),
    ({ radar }) => radar,
  );
  const byName = <Item extends { radar: string }>(items: readonly Item[]): Map<string, Item> =>
    new Map(items.map((item) => [item.radar, item]));
  const [states, reportOf, silenceOf] = [byName(review.radars), byName(reports), byName(silent)];
  const urgent = review.alerts.filter(({ severity }) => severity !== 'note');
  const names = new Set([...urgent, ...review.radars, ...silent].map(({ radar }) => radar));
  const entries = [...names].map((radar): RadarEntry => {
    const { state = 'unknown', site = null, reason = null } = states.get(radar) ?? {};
    const report = reportOf.get(radar);
    const path = report && `radars/${report.fileName}.html`;
    const alerts = alertsOf.get(radar) ?? [];
    return { radar, state, site, alerts, report, path, reason: silenceOf.get(radar)?.reason ?? reason };
  });
  const bounds = reports.flatMap(({ fitted }) => [fitted.start, fitted.end]).sort();
  return {
    radars: entries.sort((a, b) => STATE_ORDER.indexOf(a.state) - STATE_ORDER.indexOf(b.state)),
    reports,
    shared: review.shared,
    limits,
    span: bounds.length > 0 ? { start: bounds[0], end: bounds[bounds.length - 1] } : null,
  };
}

/** On the network's page. */
export function linkTo({ radar, path }: RadarEntry): Content {
  return path ? html`<a href="${path}">${radar}</a>` : radar;
}
