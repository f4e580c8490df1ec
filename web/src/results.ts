import type { Hit } from '@sunhit/bindings';
import type { Download, Outcome } from './messages.js';
import { showReport } from './viewer.js';

const SHOWN_REMARKS = 50;

const HIT_COLUMNS: Record<string, (hit: Hit) => string> = {
  Radar: (hit) => hit.radar,
  'Time (UTC)': (hit) => hit.time.slice(0, 19).replace('T', ' '),
  'Azimuth (°)': (hit) => hit.azimuth.toFixed(2),
  'Elevation (°)': (hit) => hit.elevation.toFixed(2),
  'Sun at (°)': (hit) => `${hit.sunAzimuth.toFixed(2)}, ${hit.sunElevation.toFixed(2)}`,
  'Power (dBm/MHz)': (hit) => hit.power.toFixed(2),
  File: (hit) => hit.file,
};

/** Strings go in as text, never as markup. */
function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  children: (Node | string)[],
  className = '',
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

function hitTable({ firstHits, hitCount }: Outcome): HTMLElement {
  const line = (tag: 'th' | 'td', cells: string[]): HTMLElement =>
    element(
      'tr',
      cells.map((cell) => element(tag, [cell])),
    );
  const rows = firstHits.map((hit) =>
    line(
      'td',
      Object.values(HIT_COLUMNS).map((cell) => cell(hit)),
    ),
  );
  const table = element('table', [
    element('thead', [line('th', Object.keys(HIT_COLUMNS))]),
    element('tbody', rows),
  ]);
  const title = hitCount > rows.length ? `The first ${rows.length} hits` : 'The hits';
  return element('details', [element('summary', [title]), element('div', [table], 'wide')], 'card folded');
}

/** Beside a report the remarks are folded, so that they do not push it off the screen. */
function remarkLists({ remarks, report }: Outcome): HTMLElement[] {
  return Object.entries(remarks)
    .filter(([, items]) => items.length > 0)
    .map(([title, items]) => {
      const more = items.length > SHOWN_REMARKS ? [`and ${items.length - SHOWN_REMARKS} more`] : [];
      const list = element(
        'ul',
        [...items.slice(0, SHOWN_REMARKS), ...more].map((item) => element('li', [item])),
      );
      return Object.assign(
        element('details', [element('summary', [`${title} (${items.length})`]), list], 'remarks'),
        {
          open: report.size === 0,
        },
      );
    });
}

export function showOutcome(
  outcome: Outcome,
  results: HTMLElement,
  download: (name: Download) => void,
): void {
  results.replaceChildren(...remarkLists(outcome));
  if (outcome.report.size === 0) return;
  const button = (label: string, name: Download): HTMLElement =>
    Object.assign(element('button', [label], 'button'), { onclick: () => download(name) });
  const buttons = [
    button('Download the report', 'report.zip'),
    button('Download the hits as CSV', 'hits.csv'),
  ];
  const report = element('div', [], 'report');
  results.append(element('p', buttons), report, hitTable(outcome));
  showReport(outcome.report, report);
}
