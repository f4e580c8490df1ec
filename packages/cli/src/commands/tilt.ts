import { signed, TILT_FAILURES, type Tilt } from '@sunhit/analysis';
import { csvTable } from '@sunhit/bindings/internal';
import { type AnalysisOptions, openAnalysis } from '../hits/analysis.js';
import { narrowTable } from '../narrow-table.js';
import { openResults, type ResultKind, type ResultOptions } from '../results.js';
import { note } from '../terminal.js';
import { type Column, withError } from '../text-table.js';

const RADAR: Column<Tilt> = { title: 'radar', cell: (tilt) => tilt.radar, isText: true };
/** A declined tilt has no estimates, so its status has their room. */
const COLUMNS: Column<Tilt>[] = [
  { title: 'used', cell: (tilt) => String(tilt.used) },
  { title: 'status', cell: (tilt) => tilt.status, isText: true, overflows: true },
  { title: 'tilt °', cell: (tilt) => withError(tilt.tilt, tilt.tiltError, 3, false) },
  { title: 'towards °', cell: (tilt) => withError(tilt.direction, tilt.directionError, 0, false) },
  { title: 'el. bias °', cell: (tilt) => withError(tilt.elevationBias, tilt.elevationBiasError, 3) },
  {
    title: 'or clock s',
    cell: ({ clockEquivalentS }) => (clockEquivalentS === null ? null : signed(clockEquivalentS, 0)),
  },
];

const LEGEND = [
  'The axis leans towards the given azimuth: there the antenna points lowest. The elevation bias is the part that is the same all round: with +0.1°, the antenna points 0.1° lower than it reads.',
  "A clock that is ahead by the given seconds would explain the tilt's east-west part as well.",
];

const TILTS: ResultKind<Tilt> = {
  name: 'a table of tilts',
  matches: (head) =>
    /^\W*radar\W+(status\W+used\W+tilt|used +status)|^\[\s*\{\s*"radar":[^}]*"tilt":/.test(head),
  csv: (tilts, hasHeader) =>
    tilts.length > 0 ? csvTable(tilts, Object.keys(tilts[0]) as (keyof Tilt)[], hasHeader) : '',
  table: (tilts, width) => narrowTable(tilts, { keys: [RADAR], groups: [COLUMNS] }, width),
  legend: (tilts) => (tilts.some(({ status }) => status === 'ok') ? LEGEND : []),
};

export async function run(paths: string[], options: AnalysisOptions & ResultOptions): Promise<number> {
  const results = openResults(TILTS, paths, options);
  const analysis = await openAnalysis(paths, options);
  const tilts: Tilt[] = [];
  for await (const tilt of analysis.each('tilt')) tilts.push(tilt);
  await results.add(tilts);
  await results.end();
  for (const [status, advice] of Object.entries(TILT_FAILURES)) {
    if (tilts.some((tilt) => tilt.status === status)) note(`${status}: ${advice}.`);
  }
  if (tilts.some(({ direction }) => direction !== null)) {
    note(
      "A wrong clock looks exactly like a tilt to the east or west: check a radar's clock before its pedestal.",
    );
  }
  const exitStatus = analysis.finish();
  await results.commit();
  return exitStatus;
}
