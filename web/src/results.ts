import { FIT_FAILURES, groupBy, MISSES, type Miss, signed } from '@sunhit/analysis';
import { type Fit, fitHits, formatHits, type Hit, plotHits, plotResiduals } from '@sunhit/bindings';
import type { JobResult } from './messages.js';

const SHOWN_HITS = 500;
const SHOWN_PROBLEMS = 50;
const PLOTTED_RADARS = 40;

type Columns<Row> = Record<string, (row: Row) => string>;

function withError(value: number | null, error: number | null, decimals: number): string {
  return value === null
    ? '–'
    : `${signed(value, decimals)} ± ${Math.max(error ?? 0, 10 ** -decimals).toFixed(decimals)}`;
}

const FIT_COLUMNS: Columns<Fit> = {
  Radar: (fit) => fit.radar,
  'Hits used': (fit) => `${fit.used} of ${fit.hits}`,
  'Azimuth bias (°)': (fit) => withError(fit.azimuthBias, fit.azimuthBiasError, 3),
  'Elevation bias (°)': (fit) => withError(fit.elevationBias, fit.elevationBiasError, 3),
  'Widths (°)': (fit) =>
    fit.status === 'ok' ? `${fit.azimuthWidth?.toFixed(2)} × ${fit.elevationWidth?.toFixed(2)}` : '–',
  'ZDR (dB)': (fit) => withError(fit.zdr, fit.zdrError, 2),
  Status: (fit) => fit.status,
};

const HIT_COLUMNS: Columns<Hit> = {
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

function table<Row>(rows: Row[], columns: Columns<Row>): HTMLElement {
  const line = (tag: 'th' | 'td', cells: string[]): HTMLElement =>
    element(
      'tr',
      cells.map((cell) => element(tag, [cell])),
    );
  const body = rows.map((row) =>
    line(
      'td',
      Object.values(columns).map((cell) => cell(row)),
    ),
  );
  return element(
    'div',
    [element('table', [element('thead', [line('th', Object.keys(columns))]), element('tbody', body)])],
    'card',
  );
}

function list(title: string, items: string[]): HTMLElement[] {
  return items.length === 0
    ? []
    : [
        element('h2', [title]),
        element(
          'ul',
          items.map((item) => element('li', [item])),
        ),
      ];
}

function figure(svg: string): HTMLElement {
  return element('figure', [new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement]);
}

let csvUrl = '';

function downloadLink(hits: Hit[]): HTMLElement {
  URL.revokeObjectURL(csvUrl);
  csvUrl = URL.createObjectURL(new Blob([formatHits(hits)], { type: 'text/csv' }));
  return Object.assign(element('a', ['Download the hits as CSV'], 'button'), {
    href: csvUrl,
    download: 'hits.csv',
  });
}

async function fitSection(hits: Hit[], signal: AbortSignal): Promise<HTMLElement[]> {
  const fits = await fitHits(hits, { period: 'all', signal });
  const byRadar = groupBy(hits, ({ radar }) => radar);
  const figures: HTMLElement[] = [];
  for (const { radar } of fits.filter(({ status }) => status === 'ok').slice(0, PLOTTED_RADARS)) {
    for (const plot of [plotHits, plotResiduals]) figures.push(figure(await plot(byRadar.get(radar) ?? [])));
  }
  const advice = Object.entries(FIT_FAILURES)
    .filter(([status]) => fits.some((fit) => fit.status === status))
    .map(([status, text]) => element('p', [element('b', [status]), ` means ${text}.`]));
  return [element('h2', ['Fit']), table(fits, FIT_COLUMNS), ...advice, element('div', figures, 'plots')];
}

export async function describeResults(results: JobResult[], signal: AbortSignal): Promise<HTMLElement[]> {
  const hits = results.flatMap((result) => result.hits);
  const problems = results.flatMap((result) => result.problems);
  const shownProblems =
    problems.length > SHOWN_PROBLEMS
      ? [...problems.slice(0, SHOWN_PROBLEMS), `and ${problems.length - SHOWN_PROBLEMS} more`]
      : problems;
  const unread = list('Could not be read', shownProblems);
  if (hits.length === 0) {
    const misses = groupBy(
      results.flatMap(({ miss }) => miss ?? []),
      (miss) => miss as Miss,
    );
    return [
      ...list(
        'Why there is no hit',
        [...misses].map(([miss, { length }]) => `In ${length} of the files: ${MISSES[miss]}`),
      ),
      ...unread,
    ];
  }
  const title = hits.length > SHOWN_HITS ? `Hits (the first ${SHOWN_HITS})` : 'Hits';
  return [
    ...(await fitSection(hits, signal)),
    element('h2', [title]),
    element('p', [downloadLink(hits)]),
    table(hits.slice(0, SHOWN_HITS), HIT_COLUMNS),
    ...unread,
  ];
}
