// Alerts as people read them: one entry for each fault, with its series beside it.

import { type Alert, DAY_MS, SERIES, type Severity } from '@sunhit/analysis';
import { smallSeriesPlot } from '../plots/small-series.js';
import { type Content, Html, html } from './html.js';
import { linkTo, type Network, type RadarEntry } from './network.js';
import { allowedRange, capitalised } from './parts.js';

/** A date, or a value with its error, stays on one line. */
export function sentence(message: string): Content {
  const pieces = capitalised(message).split(/(\d{4}-\d\d-\d\d|[+-][\d.]+ ± [\d.]+(?:°| dB))/);
  return pieces.map((piece, i) => (i % 2 ? html`<span class="whole">${piece}</span>` : piece));
}

/** Beside a silence stands the elevation bias, whose dots then stop. */
function smallSeries(
  { series, date }: Alert,
  { radar, report }: RadarEntry,
  { span, limits }: Network,
): Content {
  const name = series ?? 'elevationBias';
  const track = report?.tracks[name];
  if (!track || !span) return null;
  const eventMs = Date.parse(date);
  const svg = smallSeriesPlot({
    title: `${radar}: ${SERIES[name].label}`,
    track,
    allowed: allowedRange(report.presentValues[name]),
    leastSpan: limits[SERIES[name].scale],
    eventMs,
    endMs: Math.max(Date.parse(span.end), eventMs + DAY_MS),
  });
  return new Html(svg);
}

/** A note is its message alone. */
export function fault(alert: Alert, entry: RadarEntry, network: Network, showsAdvice: boolean): Html {
  const message = html`<span class="message">${sentence(alert.message)}</span>`;
  if (alert.severity === 'note') return html`<div class="fault"><div>${message}</div></div>`;
  const advice = html`<p>${alert.advice}</p>`;
  return html`<div class="fault"><div>${message}${showsAdvice ? advice : html`<details><summary>What to do</summary>${advice}</details>`}</div>${smallSeries(alert, entry, network)}</div>`;
}

/** The radars that have alerts of a severity, each with those alerts. */
export function radarsWith(severity: Severity, { radars }: Network): [RadarEntry, Alert[]][] {
  return radars
    .map((entry): [RadarEntry, Alert[]] => [
      entry,
      entry.alerts.filter((alert) => alert.severity === severity),
    ])
    .filter(([, alerts]) => alerts.length > 0);
}

export function alertList(radars: [RadarEntry, Alert[]][], network: Network, showsAdvice = false): Html {
  const items = radars.map(
    ([entry, alerts]) =>
      html`<li><span class="name">${linkTo(entry)}</span><div class="faults">${alerts.map((alert) => fault(alert, entry, network, showsAdvice))}</div></li>\n`,
  );
  return html`<ul class="alerts">${items}</ul>`;
}
