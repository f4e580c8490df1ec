import { compareText, counted } from '@sunhit/analysis';
import { daysOf } from '../plots/hits.js';
import { histogramPlot, networkPlot } from '../plots/network.js';
import { fluxComparison, heatMaps } from './history.js';
import { type Content, figure, html, page, type ReportFile } from './html.js';
import { linkTo, type Network } from './network.js';
import { overview, type Show } from './overview.js';
import { capitalised } from './parts.js';
import { radarTable } from './radar-table.js';

const NO_HITS_ADVICE = ' It helps to send TH (unfiltered reflectivity), and volumes every 5 minutes.';

/** Figure 5 of Huuskonen et al. (2016). */
function pointing({ reports, limits }: Network, show: Show): Content {
  const radars = reports.map(({ radar, readings }) => ({
    radar,
    azimuthBias: readings.azimuthBias?.value ?? null,
    elevationBias: readings.elevationBias?.value ?? null,
  }));
  if (radars.every(({ azimuthBias }) => azimuthBias === null)) return null;
  const histograms = (['azimuthBias', 'elevationBias'] as const).map((name) =>
    show(name, histogramPlot(radars, name, limits.pointing)),
  );
  return html`<h2>Pointing</h2><div class="plots">${show('pointing', networkPlot(radars, limits.pointing))}${histograms}</div>`;
}

function withoutResult({ radars }: Network): Content {
  const lacking = radars.filter(({ reason }) => reason).sort((a, b) => compareText(a.radar, b.radar));
  const items = lacking.map((entry) => {
    const isHitless = !entry.report && entry.alerts.length === 0;
    return html`<li><span class="name">${linkTo(entry)}</span><div class="faults">${capitalised(entry.reason ?? '')}.${isHitless && NO_HITS_ADVICE}</div></li>`;
  });
  return items.length > 0 && html`<h2>Without a result</h2><ul class="card alerts">${items}</ul>`;
}

/** The network's plots, and last its page. */
export function networkPage(network: Network): ReportFile[] {
  const files: ReportFile[] = [];
  const show: Show = (name, content, caption) => {
    const file = { path: `plots/${name}.svg`, content };
    files.push(file);
    return figure(file, '', caption);
  };
  const { span, reports } = network;
  const hits = reports.reduce((sum, { fitted }) => sum + fitted.hits, 0);
  const [top, history, flux] = [overview, heatMaps, fluxComparison].map((section) => section(network, show));
  const links = [
    history && html` · <a href="#history">over time</a>`,
    flux && html` · <a href="#flux">solar flux</a>`,
    html` · <a href="#all">all radars</a>`,
  ];
  const body = html`<h1>Sun monitoring</h1>
<p>${span && `${daysOf(span)} · `}${counted(hits, 'hit')}${links} · <a href="fits.csv">fits</a> and <a href="alerts.csv">alerts</a> as CSV</p>
${[top, history, flux, radarTable(network), pointing(network, show), withoutResult(network)]}`;
  return [...files, { path: 'index.html', content: page('Sun monitoring', body) }];
}
