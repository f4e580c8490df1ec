import { type Alert, type AlertSettings, compareText, FIT_FAILURES, groupBy } from '@sunhit/analysis';
import type { Plots } from '../plots/load.js';
import { Html, html, page } from './html.js';
import {
  alertItems,
  badge,
  capitalised,
  counted,
  daysOf,
  estimateOf,
  HEADLINES,
  isPastLimit,
  needsAttention,
} from './parts.js';
import type { PlotFolder } from './plot-folder.js';
import type { RadarReport } from './radar-report.js';

export interface Network {
  reports: RadarReport[];
  silent: { radar: string; reason: string }[];
  alerts: Alert[];
  limits: AlertSettings;
}

const SHOWN_ALERTS = 4;
const SILENT_ADVICE = 'It helps to send TH (unfiltered reflectivity), and volumes every 5 minutes.';

/** Sorts the table by the column clicked. Cells without a value stay last. */
const SORT_SCRIPT = new Html(`
for (const button of document.querySelectorAll('th button')) {
  button.addEventListener('click', () => {
    const head = button.parentElement;
    const sign = head.ariaSort === 'ascending' ? -1 : 1;
    for (const other of head.parentElement.children) other.ariaSort = null;
    head.ariaSort = sign > 0 ? 'ascending' : 'descending';
    const body = head.closest('table').tBodies[0];
    const key = (row) => row.cells[head.cellIndex].dataset.key;
    body.append(...[...body.rows].sort((a, b) => !key(a) - !key(b) || sign * (key(a) - key(b))));
  });
}`);

/** Silence comes first, then limits by how far they are passed, then steps. */
function urgencyOf(alerts: Alert[], { pointing, zdrDb, receiverDb }: AlertSettings): number {
  const urgencies = alerts.filter(needsAttention).map(({ kind, series, value }) => {
    const limit = series === 'zdr' ? zdrDb : series === 'receiverBias' ? receiverDb : pointing;
    return kind === 'limit' ? 1 + Math.abs(value) / Math.max(limit, 1e-3) : 1;
  });
  return Math.max(0, ...urgencies) + (alerts.some(({ kind }) => kind === 'silence') ? 1e6 : 0);
}

function nameCell(radar: string, reports: RadarReport[]): Html {
  const index = reports.findIndex((report) => report.radar === radar);
  return html`<td class="name" data-key="${index}">${index < 0 ? radar : html`<a href="radars/${reports[index].fileName}.html">${radar}</a>`}</td>`;
}

function listTable(rows: Html[]): Html {
  return html`<div class="card"><table><tbody>${rows}</tbody></table></div>`;
}

function attentionSection({ reports, alerts, limits }: Network): Html {
  const byRadar = [...groupBy(alerts.filter(needsAttention), ({ radar }) => radar)];
  byRadar.sort((a, b) => urgencyOf(b[1], limits) - urgencyOf(a[1], limits));
  const rows = byRadar.map(([radar, own]) => {
    const more =
      own.length > SHOWN_ALERTS &&
      html`<li>${counted(own.length - SHOWN_ALERTS, 'more alert')}, on the radar's page</li>`;
    return html`<tr>${nameCell(radar, reports)}<td><ul>${alertItems(own.slice(0, SHOWN_ALERTS))}${more}</ul></td></tr>`;
  });
  // One line for each step that radars share, however many they are.
  const solar = [
    ...groupBy(
      alerts.filter(({ likelySolar }) => likelySolar),
      ({ series, date }) => `${series} ${date}`,
    ).values(),
  ];
  const solarItems = solar.map(([{ radar, message }]) => html`<li>${radar}: ${message}</li>`);
  return html`<h2>Needs attention</h2>
${rows.length > 0 ? listTable(rows) : html`<p>No radar has an alert.</p>`}
${solar.length > 0 && html`<h2>Likely solar</h2><p>Most radars show these steps on the same day, so they need no visit.</p><ul class="card">${solarItems}</ul>`}`;
}

function radarTable({ reports, alerts, limits }: Network): Html {
  const columns = HEADLINES.filter(({ name }) => reports.some(({ present }) => present[name] !== null));
  const entries = reports.map((report) => {
    const own = alerts.filter(({ radar }) => radar === report.radar);
    return { report, own, urgency: urgencyOf(own, limits) || (report.present.status === 'ok' ? 0 : 0.5) };
  });
  const rows = entries
    .sort((a, b) => b.urgency - a.urgency)
    .map(({ report: { radar, present, hitsPerDay }, own, urgency }) => {
      const cells = columns.map(
        ({ name, decimals }) =>
          html`<td class="number${isPastLimit(own, name) && ' alerted'}" data-key="${present[name]}">${estimateOf(present, name, decimals)}</td>`,
      );
      return html`<tr>${nameCell(radar, reports)}<td data-key="${-urgency}">${badge(own, present.status === 'ok')}</td>${cells}<td class="number" data-key="${hitsPerDay}">${hitsPerDay.toFixed(hitsPerDay < 10 ? 1 : 0)}</td></tr>\n`;
    });
  const heads = [...columns.map(({ title, unit }) => `${title}\u00a0(${unit})`), 'Hits a day'].map(
    (title) => html`<th class="numbers"><button>${title}</button></th>`,
  );
  return html`<h2>Radars</h2>
<p>Each radar as it is now: one fit of its last 30 days, or since its last step. Click a heading to sort.</p>
<div class="card"><table id="radars"><thead><tr><th><button>Radar</button></th><th><button>Status</button></th>${heads}</tr></thead><tbody>${rows}</tbody></table></div>
<script>${SORT_SCRIPT}</script>`;
}

function withoutResult({ reports, silent }: Network): { radar: string; reason: string }[] {
  const unfitted = reports.flatMap(({ radar, present: { status } }) =>
    status === 'ok' ? [] : { radar, reason: `${FIT_FAILURES[status]}.` },
  );
  const mute = silent.map(({ radar, reason }) => ({ radar, reason: `${reason}. ${SILENT_ADVICE}` }));
  return [...unfitted, ...mute].sort((a, b) => compareText(a.radar, b.radar));
}

export function networkPage(network: Network, plots: Plots, folder: PlotFolder): string {
  const { reports, silent, alerts, limits } = network;
  const present = reports.map((report) => report.present);
  const figures = [
    folder.save('pointing', plots.networkPlot(present, limits.pointing)),
    folder.save('azimuthBias', plots.histogramPlot(present, 'azimuthBias', limits.pointing)),
    folder.save('elevationBias', plots.histogramPlot(present, 'elevationBias', limits.pointing)),
  ].map((path) => folder.figure(path, ''));
  const bounds = reports.flatMap(({ fits }) => [fits[0].start, fits[fits.length - 1].end]).sort();
  const lacking = withoutResult(network);
  const alerted = new Set(alerts.filter(needsAttention).map(({ radar }) => radar)).size;
  const hits = reports.reduce((sum, { fits }) => fits.reduce((more, fit) => more + fit.hits, sum), 0);
  return page(
    'Sun monitoring',
    html`<h1>Sun monitoring</h1>
<p>${bounds.length > 0 && `${daysOf(bounds[0], bounds[bounds.length - 1])} · `}${counted(hits, 'hit')} · <a href="fits.csv">fits</a> and <a href="alerts.csv">alerts</a> as CSV</p>
<div class="tiles">
<div class="tile">Radars<b>${reports.length + silent.length}</b></div>
<div class="tile${alerted > 0 && ' alerted'}">Need attention<b>${alerted}</b></div>
<div class="tile">Without a result<b>${lacking.length}</b></div>
</div>
${attentionSection(network)}
${reports.length > 0 && html`<h2>Pointing</h2><div class="plots">${figures}</div>${radarTable(network)}`}
${lacking.length > 0 && html`<h2>Without a result</h2>${listTable(lacking.map(({ radar, reason }) => html`<tr>${nameCell(radar, reports)}<td>${capitalised(reason)}</td></tr>`))}`}`,
  );
}
