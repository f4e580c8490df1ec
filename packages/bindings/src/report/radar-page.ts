import { counted, FIT_FAILURES, type Fit } from '@sunhit/analysis';
import { daysOf } from '../plots/hits.js';
import { fault } from './alert-list.js';
import { type Content, figure, type Html, html, page } from './html.js';
import type { Network, RadarEntry } from './network.js';
import { badge, concernAbout, folded, HEADLINES, hitsPerDayText, readingText, titleOf } from './parts.js';
import { metadataTable, tiltText } from './radar-facts.js';
import type { RadarReport } from './radar-report.js';

const HITS_CAPTION =
  'The solid ellipse is the half-power width and the dashed one twice that. The lines cross at the bias; the box holds the selected hits. Hits outside the elevation limits are counted, but not drawn.';
/** In this time the sun moves by up to 0.08°, which is half the default limit of a bias. */
const NOTABLE_TIME_ERROR_S = 20;

function alertSection(entry: RadarEntry, network: Network): Content {
  const items = entry.alerts.map((alert) => {
    const state = alert.severity !== 'note' && html`<span class="name">${badge(alert.severity)}</span>`;
    return html`<li>${state}<div class="faults">${fault(alert, entry, network, true)}</div></li>`;
  });
  const urgent = entry.alerts.filter(({ severity }) => severity !== 'note').length;
  return [
    urgent > 0 && html`<ul class="card alerts">${items.slice(0, urgent)}</ul>`,
    items.length > urgent &&
      folded(counted(items.length - urgent, 'note'), html`<ul class="alerts">${items.slice(urgent)}</ul>`),
  ];
}

function tiles({ readings, presentValues, present }: RadarReport, { alerts }: RadarEntry): Content {
  return HEADLINES.map((name) => {
    const [reading, judged, concern] = [readings[name], presentValues[name], concernAbout(name, alerts)];
    if (!reading) return null;
    const isRelative = name === 'receiverBias' && judged?.limit == null;
    const since = judged?.from ?? present.start.slice(0, 10);
    return html`<div class="tile${concern && ` ${concern}`}">${titleOf(name)}<b>${readingText(name, reading, isRelative)}</b>from ${since}${concern && html` ${badge(concern)}`}</div>`;
  });
}

/** A leaning pedestal or a wrong clock makes the two differ. */
function riseAndSet(fit: Fit): Content {
  const parts = (['azimuth', 'elevation'] as const).flatMap((axis) => {
    const [value, error] = [fit[`${axis}RiseMinusSet`], fit[`${axis}RiseMinusSetError`]];
    if (value == null || error == null) return [];
    return html`<span class="whole">${readingText(`${axis}Bias`, { value, error })}°</span> in ${axis}`;
  });
  return (
    parts.length > 0 &&
    html`<p>The bias at sunrise minus that at sunset is ${parts[0]}${parts[1] && html` and ${parts[1]}`}. A leaning pedestal or a wrong clock makes them differ.</p>`
  );
}

function presentState(report: RadarReport, entry: RadarEntry): Html {
  const { present } = report;
  const timeErrorS = present.timeErrorS ?? 0;
  return html`<div class="tiles">${tiles(report, entry)}</div>
${present.status !== 'ok' && html`<p>The hits of ${daysOf(present)} give no fit: ${FIT_FAILURES[present.status]}.</p>`}
${riseAndSet(present)}
${timeErrorS >= NOTABLE_TIME_ERROR_S && html`<p>The hits' times were guessed and may be ${Math.round(timeErrorS)} s off. The errors of the biases include that.</p>`}`;
}

/** @param read Gives the content of one of the radar's plots. */
export function radarPage(
  report: RadarReport,
  entry: RadarEntry,
  network: Network,
  read: (path: string) => string,
): string {
  const { radar, fitted, plots, present, fileName } = report;
  const show = (path: string | null, caption?: string): Content =>
    path && figure({ path, content: read(path) }, '../', caption);
  const hitsCaption =
    present.status === 'ok' ? `Measured in ${present.levels[0].quantity}. ${HITS_CAPTION}` : undefined;
  const tilt = tiltText(report.tilt);
  return page(
    `${radar}: sun monitoring`,
    html`<p><a href="../index.html">← All radars</a></p>
<h1>${radar} ${badge(entry.state)}</h1>
<p>${daysOf(fitted)} · ${hitsPerDayText(report.hitsPerDay)} hits a day · <a href="${fileName}.csv">fits as CSV</a></p>
${alertSection(entry, network)}
<h2>Present state</h2>
${presentState(report, entry)}
<div class="pair beam">${show(plots.hits, hitsCaption)}<div class="stack">${show(plots.residuals)}${show(plots.tilt, tilt) ?? html`<p>${tilt}</p>`}</div></div>
${plots.series.length > 0 && html`<h2>Over time</h2><p>One fit a ${fitted.period}; ${fitted.good} of ${fitted.fits} gave estimates.</p><div class="plots">${plots.series.map((path) => show(path))}</div>`}
<h2>Metadata</h2>
${metadataTable(report)}`,
  );
}
