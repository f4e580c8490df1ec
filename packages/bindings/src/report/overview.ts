// The top of the network's page, which answers "where do I go?".

import type { Severity } from '@sunhit/analysis';
import { counted } from '@sunhit/analysis';
import { mapPlot } from '../plots/map/map.js';
import { STATES, type State } from '../plots/states.js';
import { alertList, radarsWith, sentence } from './alert-list.js';
import { type Content, type Html, html } from './html.js';
import { linkTo, type Network, type RadarEntry } from './network.js';
import { badge, folded } from './parts.js';

/** Keeps a plot as a file of the report, and gives its figure. */
export type Show = (name: string, svg: string, caption?: Content) => Html;

const MOST_NAMES = 20;
/** Up to this many faults, their advice fits on the first screen. */
const MOST_WITH_ADVICE = 4;

function namesOf(radars: RadarEntry[]): Content {
  const names = radars.slice(0, MOST_NAMES).map((entry, i) => [i > 0 && ', ', linkTo(entry)]);
  return [names, radars.length > MOST_NAMES && ` and ${radars.length - MOST_NAMES} more`];
}

function verdict({ radars }: Network): Html {
  const inState = (wanted: State): RadarEntry[] => radars.filter(({ state }) => state === wanted);
  const urgent = inState('act');
  if (urgent.length > 0)
    return html`<b class="act">${STATES.act.sign} Act on ${urgent.length} of ${counted(radars.length, 'radar')}:</b> ${namesOf(urgent)}`;
  const unknown = inState('unknown').length;
  if (unknown === radars.length) return html`<b>No radar has a result.</b>`;
  const others = [
    inState('watch').length > 0 && ` ${counted(inState('watch').length, 'radar')} should be watched.`,
    unknown > 0 && ` ${counted(unknown, 'radar')} could not be checked.`,
  ];
  return html`<b>No radar needs action now.</b>${others}`;
}

function map({ radars }: Network, show: Show): Content {
  const placed = radars.flatMap(({ radar, state, site, path }) =>
    site ? { radar, state, site, href: path && `../${path}` } : [],
  );
  if (placed.length === 0) return null;
  const unplaced = radars.filter(({ site }) => !site);
  const missing = unplaced.length > 0 && html`Without a known site: ${namesOf(unplaced)}. `;
  return show('map', mapPlot(placed), [missing, 'Outlines: Natural Earth.']);
}

function foldedAlerts(severity: Severity, title: Content, network: Network): Content {
  const radars = radarsWith(severity, network);
  const count = radars.reduce((sum, [, alerts]) => sum + alerts.length, 0);
  if (count === 0) return null;
  const summary = html`${title} (${count} at ${counted(radars.length, 'radar')})`;
  return html`<div id="${severity}">${folded(summary, alertList(radars, network))}</div>`;
}

function sharedFindings({ shared }: Network): Content {
  const items = shared.map(
    ({ message, advice }) =>
      html`<li><div class="fault"><div>${sentence(message)}<p>${advice}</p></div></div></li>`,
  );
  return (
    items.length > 0 && html`<h2>What the radars share</h2><ul class="card alerts" id="shared">${items}</ul>`
  );
}

export function overview(network: Network, show: Show): Html {
  const urgent = radarsWith('act', network);
  const showsAdvice = urgent.flatMap(([, alerts]) => alerts).length <= MOST_WITH_ADVICE;
  const hasSite = network.radars.some(({ site }) => site);
  return html`<p class="verdict">${verdict(network)}</p>
<div class="first">${map(network, show)}<div>
<div class="card" id="act">${urgent.length > 0 ? alertList(urgent, network, showsAdvice) : html`<p class="calm">No radar is far past a limit, newly past one, or silent.</p>`}</div>
${foldedAlerts('watch', html`${badge('watch')} Standing offsets and changes`, network)}
${foldedAlerts('note', 'Notes: history, small steps and accepted offsets', network)}
${!hasSite && html`<p>There is no map, because no radar's site is known. Give <code>latitude</code> and <code>longitude</code> under <code>[[radar]]</code> in the configuration.</p>`}
${sharedFindings(network)}
</div></div>`;
}
