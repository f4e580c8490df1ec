import { fitTilt, reviewRadar, signed, TILT_FAILURES, type Tilt } from '@sunhit/analysis';
import { csvTable } from '@sunhit/bindings/internal';
import { type AnalysisOptions, openAnalysis } from '../hits/analysis.js';
import { note, print, printJson } from '../terminal.js';
import { type Column, textTable, withError } from '../text-table.js';

interface Options extends AnalysisOptions {
  format: 'table' | 'csv' | 'json';
}

const COLUMNS: Column<Tilt>[] = [
  { title: 'radar', cell: (tilt) => tilt.radar, isText: true },
  { title: 'used', cell: (tilt) => (tilt.used ? String(tilt.used) : null) },
  { title: 'tilt °', cell: (tilt) => withError(tilt.tilt, tilt.tiltError, 3, false) },
  { title: 'towards °', cell: (tilt) => withError(tilt.direction, tilt.directionError, 0, false) },
  { title: 'elevation bias °', cell: (tilt) => withError(tilt.elevationBias, tilt.elevationBiasError, 3) },
  {
    title: 'or clock off by s',
    cell: ({ clockEquivalentS }) => (clockEquivalentS === null ? null : signed(clockEquivalentS, 0)),
  },
  { title: 'status', cell: (tilt) => tilt.status, isText: true },
];

export async function run(paths: string[], options: Options): Promise<number> {
  const analysis = await openAnalysis(paths, options);
  const tilts: Tilt[] = [];
  const { alerts, tilt: limits } = analysis.config;
  for (const fitter of analysis.radars())
    tilts.push(fitTilt(fitter, reviewRadar(fitter, alerts).alerts, limits).tilt);

  if (options.format === 'json') await printJson(tilts);
  else if (options.format === 'table') await print(textTable(tilts, COLUMNS));
  else if (tilts.length > 0) await print(csvTable(tilts, Object.keys(tilts[0]) as (keyof Tilt)[]));
  for (const [status, advice] of Object.entries(TILT_FAILURES)) {
    if (tilts.some((tilt) => tilt.status === status)) note(`${status}: ${advice}.`);
  }
  if (tilts.some(({ direction }) => direction !== null)) {
    note(
      "A wrong clock looks exactly like a tilt to the east or west: check a radar's clock before its pedestal.",
    );
  }
  return analysis.finish();
}
