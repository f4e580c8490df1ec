import { DAY_MS, dayOf } from '@sunhit/analysis';
import { ACTIVE_SUN, SOUND_RADAR, simulateHits } from '@sunhit/analysis/simulate';
import { checkNetwork, renderReport } from '@sunhit/bindings';
import { expect, test } from 'vitest';

const START_MS = Date.UTC(2024, 2, 1);
const DAYS = 40;
const DENSE = { ...SOUND_RADAR, elevations: [1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5] };

function hitsOf(name, faults = {}, campaign = {}) {
  return simulateHits(
    { ...DENSE, name, ...faults },
    { startMs: START_MS, days: DAYS, seed: name.length, ...campaign },
  );
}

const STEP = { change: { elevationBias: -0.6, fromMs: START_MS + 30 * DAY_MS } };
const NETWORK = [...hitsOf('moved', STEP), ...hitsOf('offset', { zdr: 0.35 }), ...hitsOf('fine')];

async function render(hits, options?) {
  const files = new Map();
  for await (const { path, content } of renderReport(hits, options)) files.set(path, content);
  return files;
}

/** What a reader sees, with plain minus signs. */
function textOf(markup) {
  return markup
    .replace(/<(style|script)>.*?<\/\1>|<[^>]*>/gs, ' ')
    .replaceAll('−', '-')
    .replace(/\s+/g, ' ');
}

test('the files are whole, the network’s page comes last, and its sections go by urgency', async () => {
  const files = await render(NETWORK);
  expect([...files.keys()].at(-1)).toBe('index.html');
  for (const [path, content] of files) expect(content, path).not.toMatch(/NaN|undefined|Infinity|\[object/);
  expect(textOf(files.get('index.html'))).toMatch(
    /Act on 1 of 3 radars: moved .*act \(1\) watch \(1\) ok \(1\).* moved Elevation bias is -0.[56].*higher than.*\(1 at 1 radar\) offset Solar ZDR is.*Over time.*With a flux table.*All radars/,
  );
  const rows = (path) => files.get(path).trim().split('\n').slice(1);
  expect(rows('fits.csv')).toEqual(['fine', 'moved', 'offset'].flatMap((name) => rows(`radars/${name}.csv`)));
  // One fault is one entry, though the table keeps its step.
  expect(rows('alerts.csv').filter((row) => /^moved,\w+,elevationBias/.test(row))).toHaveLength(2);
  expect(textOf(files.get('radars/moved.html'))).not.toContain('Elevation bias changed by');
});

test.each(['day', 'month', 'all'])(
  'with the period %s, each page shows the one value that is judged',
  async (period) => {
    const { radars } = await checkNetwork(NETWORK);
    const { value } = radars.find(({ radar }) => radar === 'moved').presentValues.elevationBias;
    const files = await render(NETWORK, { period });
    const shown = (path) => textOf(files.get(path)).match(/-0\.[56]\d\d(?= ±)/g);
    const expected = (count) => Array(count).fill((Math.round(1000 * value) / 1000).toFixed(3));
    // The alert and the table; the alert, the tile and the plot of the hits.
    expect([shown('index.html'), shown('radars/moved.html')]).toEqual([expected(2), expected(3)]);
  },
);

test('the network’s flux follows an active sun, whatever the receivers’ biases, and not a wrong table', async () => {
  const hits = [-2, 0.5, 3].flatMap((receiverBias, i) =>
    hitsOf('r'.repeat(i + 1), { receiverBias }, { flux: ACTIVE_SUN }),
  );
  const correlation = async (lagDays) => {
    const days = Array.from({ length: DAYS }, (_, i) => dayOf(START_MS) + i);
    const flux = new Map(days.map((day) => [day, ACTIVE_SUN(day + lagDays)]));
    const page = textOf((await render(hits, { flux })).get('index.html'));
    return Number(/3 radars in C band.* r = (\S+), over 40 dates/.exec(page)[1]);
  };
  expect(await correlation(0)).toBeGreaterThan(0.9);
  expect(await correlation(13)).toBeLessThan(0);
});

test('radars without a site are named beside the map, and a configured site puts them on it', async () => {
  const lost = hitsOf('lost', {}, { days: 2 }).map((hit) => ({ ...hit, latitude: null, longitude: null }));
  const alone = await render(lost);
  expect([alone.has('plots/map.svg'), textOf(alone.get('index.html'))]).toEqual([
    false,
    expect.stringMatching(/No radar needs action now.*There is no map/),
  ]);
  const mixed = await render([...lost, ...hitsOf('fine', {}, { days: 2 })]);
  expect(textOf(mixed.get('index.html'))).toContain('Without a known site: lost');
  const placed = await render(lost, { radars: [{ name: 'lost', latitude: 52, longitude: 5 }] });
  expect(placed.get('plots/map.svg')).toContain('href="../radars/lost.html"');
});

test('a radar that fell silent before the selected time is to be acted on, though it has no page', async () => {
  const files = await render([...hitsOf('fine'), ...hitsOf('mute', {}, { days: 5 })], { from: '2024-03-20' });
  expect(textOf(files.get('index.html'))).toMatch(/Act on 1 of 2 radars: mute .*Hits have stopped/);
  expect([...files.keys()].filter((path) => path.includes('mute'))).toEqual([]);
});

test('no hits give a page that says so', async () => {
  expect(textOf((await render([])).get('index.html'))).toContain('No radar has a result');
});

test('options are checked, progress is told, and a call can be aborted', async () => {
  const done = [];
  const report = renderReport(NETWORK, { perod: 'day', onProgress: (progress) => done.push(progress.done) });
  for await (const _ of report);
  expect([report.warnings, done.length, done.at(-1)]).toEqual([
    [expect.stringContaining('"perod"')],
    3,
    NETWORK.length,
  ]);
  await expect(render(NETWORK, { period: 'hour' })).rejects.toMatchObject({ code: 'invalid-argument' });
  const stop = new AbortController();
  await expect(
    render(NETWORK, { signal: stop.signal, onProgress: () => stop.abort() }),
  ).rejects.toMatchObject({ code: 'aborted' });
});
