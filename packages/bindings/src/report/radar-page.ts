import { type Alert, FIT_FAILURES, TILT_FAILURES, type Tilt } from '@sunhit/analysis';
import { HARDWARE_LABELS, withUnit } from './hardware-labels.js';
import { type Html, html, page } from './html.js';
import {
  alertItems,
  badge,
  capitalised,
  counted,
  daysOf,
  estimateOf,
  HEADLINES,
  isPastLimit,
} from './parts.js';
import type { PlotFolder } from './plot-folder.js';
import type { RadarReport } from './radar-report.js';

const HITS_CAPTION =
  'The solid ellipse is the half-power width and the dashed one twice that. The lines cross at the bias; the box holds the selected hits.';

function percent(share: number): string {
  return `${Math.ceil(100 * share)} %`;
}

function presentState({ present }: RadarReport, alerts: Alert[]): Html {
  const days = daysOf(present.start, present.end);
  if (present.status !== 'ok') return html`<p>No result for ${days}: ${FIT_FAILURES[present.status]}.</p>`;
  const tiles = HEADLINES.filter(({ name }) => present[name] !== null).map(
    ({ name, title, unit, decimals }) =>
      html`<div class="tile${isPastLimit(alerts, name) && ' alerted'}">${title} (${unit})<b>${estimateOf(present, name, decimals)}</b></div>`,
  );
  return html`<p>One fit of ${counted(present.used, 'hit')} in ${present.levels[0].quantity}, ${days}.</p><div class="tiles">${tiles}</div>`;
}

function tiltText({ status, tilt, tiltError, direction, directionError, clockEquivalentS }: Tilt): string {
  if (status !== 'ok') return `No pedestal tilt is given: ${TILT_FAILURES[status]}.`;
  const size = `${tilt?.toFixed(3)} ± ${Math.max(tiltError ?? 0, 0.001).toFixed(3)}°`;
  if (direction === null) return `The pedestal shows no significant tilt (${size}).`;
  const seconds = Math.round(clockEquivalentS ?? 0);
  const clock = seconds
    ? `A clock that is ${Math.abs(seconds)} s ${seconds > 0 ? 'ahead' : 'behind'}`
    : 'A wrong clock';
  return `The pedestal leans by ${size} towards ${direction.toFixed(0)} ± ${Math.ceil(directionError ?? 0)}°. ${clock} would mimic its east–west part.`;
}

function metadataTable({ metadata, estimatedTimeShare }: RadarReport): Html {
  const rows = metadata.map(({ name, value, defaultedShare }) => {
    const known = value === null ? 'Applied by the program that made the list' : 'Known';
    const source =
      defaultedShare > 0
        ? `${value === null ? 'Not stated for' : 'A default in'} ${percent(defaultedShare)} of the hits`
        : known;
    return html`<tr><td>${capitalised(HARDWARE_LABELS[name][0])}</td><td>${value === null ? '–' : withUnit(name, value)}</td><td>${source}</td></tr>`;
  });
  const isDefaulted = metadata.some(({ defaultedShare }) => defaultedShare > 0);
  return html`${isDefaulted && html`<p>Defaults shift the level of the power, not the pointing. Give the true values with <code>--config</code>.</p>`}
${estimatedTimeShare > 0 && html`<p>In ${percent(estimatedTimeShare)} of the hits the time is an estimate, because the sweeps carry only the volume's start and end.</p>`}
<div class="card"><table><thead><tr><th>Metadata</th><th>Latest value</th><th>Source</th></tr></thead><tbody>${rows}</tbody></table></div>`;
}

export function radarPage(report: RadarReport, alerts: Alert[], folder: PlotFolder): string {
  const { radar, fits, plots, present, fileName } = report;
  const figure = (path: string | null, caption?: string): Html | null =>
    path ? folder.figure(path, '../', caption) : null;
  const good = fits.filter(({ status }) => status === 'ok').length;
  const cadence =
    fits[0].period === 'all'
      ? 'One fit of all hits'
      : `One fit a ${fits[0].period}; ${good} of ${fits.length} gave estimates`;
  return page(
    `${radar}: sun monitoring`,
    html`<p><a href="../index.html">← All radars</a></p>
<h1>${radar} ${badge(alerts, present.status === 'ok')}</h1>
<p>${daysOf(fits[0].start, fits[fits.length - 1].end)} · ${report.hitsPerDay.toFixed(report.hitsPerDay < 10 ? 1 : 0)} hits a day · <a href="${fileName}.csv">fits as CSV</a></p>
${alerts.length > 0 && html`<h2>Alerts</h2><ul class="card">${alertItems(alerts)}</ul>`}
<h2>Present state</h2>
${presentState(report, alerts)}
<div class="pair">${figure(plots.hits, present.status === 'ok' ? HITS_CAPTION : undefined)}<div class="stack">${figure(plots.residuals)}${figure(plots.tilt, tiltText(report.tilt))}${!plots.tilt && html`<p>${tiltText(report.tilt)}</p>`}</div></div>
${plots.series.length > 0 && html`<h2>Over time</h2><p>${cadence}.</p><div class="plots">${plots.series.map((path) => figure(path))}</div>`}
<h2>Metadata</h2>
${metadataTable(report)}`,
  );
}
