// All radars as they are now, in a table that sorts and filters.

import { compareText } from '@sunhit/analysis';
import { STATE_ORDER, STATES } from '../plots/states.js';
import { Html, html } from './html.js';
import { linkTo, type Network, type RadarEntry } from './network.js';
import { badge, concernAbout, HEADLINES, hitsPerDayText, readingText, titleOf } from './parts.js';

/** Cells without a value stay last. The block keeps its names out of a page that runs the script twice. */
const SCRIPT = new Html(`{
const table = document.getElementById('radars');
const [body] = table.tBodies;
for (const button of table.querySelectorAll('th button')) {
  button.onclick = () => {
    const head = button.parentElement;
    const sign = head.ariaSort === 'ascending' ? -1 : 1;
    for (const other of head.parentElement.children) other.ariaSort = null;
    head.ariaSort = sign > 0 ? 'ascending' : 'descending';
    const key = (row) => row.cells[head.cellIndex].dataset.key;
    body.append(...[...body.rows].sort((a, b) => !key(a) - !key(b) || sign * (key(a) - key(b))));
  };
}
const filter = document.querySelector('.filter');
const [name, state, count] = filter.querySelectorAll('input, select, output');
filter.hidden = false;
filter.oninput = () => {
  const wanted = name.value.trim().toLowerCase();
  for (const row of body.rows)
    row.hidden = !row.cells[0].textContent.toLowerCase().includes(wanted) || !row.dataset.state.includes(state.value);
  count.value = [...body.rows].filter((row) => !row.hidden).length + ' of ' + body.rows.length;
};
}`);

function valueCell(name: (typeof HEADLINES)[number], { report, alerts }: RadarEntry): Html {
  const reading = report?.readings[name];
  const concern = concernAbout(name, alerts);
  const isRelative = name === 'receiverBias' && report?.presentValues[name]?.limit == null;
  const sign = concern && html`<span role="img" aria-label="${concern}">${STATES[concern].sign}</span> `;
  return html`<td class="number${concern && ` ${concern}`}" data-label="${titleOf(name)}" data-key="${reading?.value}">${sign}${reading ? readingText(name, reading, isRelative) : '–'}</td>`;
}

export function radarTable({ radars, reports }: Network): Html {
  const columns = HEADLINES.filter((name) => reports.some(({ readings }) => readings[name]));
  const names = radars.map(({ radar }) => radar).sort(compareText);
  const hasValues = ({ report }: RadarEntry): number => Number(report?.readings.azimuthBias !== undefined);
  const rows = radars
    .toSorted((a, b) => hasValues(b) - hasValues(a))
    .map((entry) => {
      const hitsPerDay = entry.report?.hitsPerDay ?? 0;
      return html`<tr data-state="${entry.state}"><td class="name" data-key="${names.indexOf(entry.radar)}">${linkTo(entry)}</td><td data-key="${radars.indexOf(entry)}">${badge(entry.state)}</td>${columns.map((name) => valueCell(name, entry))}<td class="number" data-label="Hits a day" data-key="${hitsPerDay}">${hitsPerDayText(hitsPerDay)}</td></tr>\n`;
    });
  const heads = [...columns.map(titleOf), 'Hits a day'].map(
    (title) => html`<th class="number"><button>${title}</button></th>`,
  );
  const options = STATE_ORDER.map((state) => html`<option value="${state}">${STATES[state].label}</option>`);
  return html`<h2 id="all">All radars</h2>
<p>Each radar as it is now. A heading sorts the table.</p>
<p class="filter" hidden><label>Name <input type="search"></label><label>State <select><option value="">any</option>${options}</select></label><output></output></p>
<div class="card"><table id="radars"><thead><tr><th><button>Radar</button></th><th><button>State</button></th>${heads}</tr></thead><tbody>${rows}</tbody></table></div>
<script>${SCRIPT}</script>`;
}
