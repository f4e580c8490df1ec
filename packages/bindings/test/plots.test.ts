import { DAY_MS } from '@sunhit/analysis';
import { expect, test } from 'vitest';
import { heatMapPlot } from '../dist/plots/heat-map.js';
import { mapPlot } from '../dist/plots/map/map.js';
import { regionsOf } from '../dist/plots/map/regions.js';
import { dots, frameOf } from '../dist/plots/marks.js';
import { escapeText, shortened } from '../dist/plots/svg.js';
import { numberTicks, timeTicks } from '../dist/plots/ticks.js';

const labels = (ticks) => ticks.map(({ label, below }) => (below ? `${label} ${below}` : label)).join('|');

test('ticks fall on round numbers and on the calendar', () => {
  expect(labels(numberTicks([-0.27, 0.31], 6))).toBe('−0.2|−0.1|0.0|0.1|0.2|0.3');
  expect(labels(numberTicks([3, 118], 6))).toBe('20|40|60|80|100');
  const between = (from, to) => labels(timeTicks([Date.parse(from), Date.parse(to)], 5));
  expect(between('2023-12-30T06:00Z', '2024-01-03')).toBe('31 Dec 2023|1 Jan 2024|2 Jan|3 Jan');
  expect(between('2018-09-05', '2019-09-30')).toBe('Oct 2018|Jan 2019|Apr|Jul');
  expect(between('2011-06-01', '2020-02-01')).toBe('2012|2014|2016|2018|2020');
});

test('values grow to the right and upwards', () => {
  const frame = frameOf({ left: 10, right: 110, top: 20, bottom: 220 }, [0, 4], [-1, 1]);
  expect(dots([[1, 0.5]], 'red', 2)(frame)).toContain('d="M35 70h');
});

test('text stays text that XML can hold, and long names keep both ends', () => {
  expect(escapeText('<a b="&">\0\ud800😀\n')).toBe('&lt;a b=&quot;&amp;&quot;&gt;\ufffd\ufffd😀\n');
  expect([shortened('😀bcdefgh1', 6), shortened('abcdef', 6)]).toEqual(['😀b…gh1', 'abcdef']);
});

/** Each radar's place in pixels, and the number of points in the outlines. */
function drawn(sites) {
  const svg = mapPlot(
    sites.map(([latitude, longitude], i) => ({ radar: `r${i}`, site: { latitude, longitude }, state: 'ok' })),
  );
  expect(svg).not.toContain('NaN');
  const places = sites.map((_, i) =>
    new RegExp(`r${i}: ok</title>.*?translate\\((\\S+) (\\S+?)\\)`).exec(svg).slice(1).map(Number),
  );
  return { places, outline: /d="([^"]*)" fill="#fbfaf6"/.exec(svg)[1].split(' ').length / 2 };
}

test.each([
  [
    'Europe',
    [
      [50, 5],
      [60, 25],
    ],
  ],
  [
    'the date line',
    [
      [-18, 178],
      [-14, -172],
    ],
  ],
  [
    'longitudes up to 360°',
    [
      [30, 260],
      [40, 280],
    ],
  ],
  [
    'opposite ends of the Earth',
    [
      [-40, -60],
      [40, 120],
    ],
  ],
])('a map of %s has land, north at the top and east to the right', (_, sites) => {
  const { places, outline } = drawn(sites);
  const [[x0, y0], [x1, y1]] = places;
  expect([x0 > 0, x1 - x0 > 80, x1 < 460, y1 > 0, y0 - y1 > 30, y0 < 340]).toEqual(Array(6).fill(true));
  expect(outline).toBeGreaterThan(30);
});

test('a lone radar is in the middle of its map, even at a pole', () => {
  for (const site of [
    [52, 5],
    [-90, 0],
  ])
    expect(drawn([site]).places).toEqual([[230, 170]]);
});

test('far islands get insets, but only beside a crowd', () => {
  const crowd = Array.from({ length: 20 }, (_, i) => ({ place: [2 * (i % 5), 44 + 2 * Math.floor(i / 5)] }));
  const islands = [
    [-61, 15],
    [-61.5, 16],
    [55, -21],
  ].map((place) => ({ place }));
  const sizes = (items) => regionsOf(items).map(({ length }) => length);
  expect([sizes([...islands, ...crowd]), sizes([...islands, ...crowd.slice(0, 4)])]).toEqual([
    [20, 2, 1],
    [7],
  ]);
});

test('a heat map joins like cells, leaves gaps white, and signs what is past the limit', () => {
  const track = { days: [0, 1, 2, 4], values: [11.2, 11.5, 10, 6], errors: [] };
  const rows = [{ radar: 'a', track, periodDays: 1, zero: 10 }];
  const svg = heatMapPlot({ title: 'Bias', limit: 1, span: [0, 5 * DAY_MS], rows });
  // The row's cells are 47.2 pixels wide, from 58 on.
  const cells = (colour) =>
    new RegExp(`d="([^"]*)" fill="${colour}"`).exec(svg)[1].match(/[\d.]+ 88H[\d.]+/g);
  expect(['#ef8a62', '#ececec', '#2166ac', '#b2182b'].map(cells)).toEqual([
    ['58 88H152.4'],
    ['152.4 88H199.6'],
    ['246.8 88H294'],
    null,
  ]);
  const signs = [...svg.matchAll(/M([\d.]+) 97.5m-2 0h4(m-2-2v4)?/g)].map(([, x, plus]) =>
    [x < 153, x > 246, !!plus].join(),
  );
  expect(new Set(signs)).toEqual(new Set(['true,false,true', 'false,true,false']));
});
