import type { Hit } from '@sunhit/analysis';
import type { ReportFile } from '../report/html.js';
import { loadPages } from '../report/load.js';
import { fileNamer } from '../report/names.js';
import type { RadarReport } from '../report/radar-report.js';
import { type Analysis, type AnalysisOptions, prepareAnalysis } from './analysis.js';
import { startTask } from './task.js';
import { announce, fluxGapWarnings, type Warned, withWarnings } from './warnings.js';

export type { ReportFile };

async function* filesOf(
  prepared: Promise<Analysis>,
  options: AnalysisOptions,
  warnings: string[],
): AsyncGenerator<ReportFile> {
  const { radars, silent, config, fitterOf, toMs, hits, warnings: first } = await prepared;
  warnings.push(...first);
  const step = startTask(options, hits);
  const [{ reportRadar }, { networkFiles }] = await Promise.all([
    import('../report/radar-report.js'),
    loadPages(),
  ]);
  const fileNameOf = fileNamer();
  const reports: RadarReport[] = [];
  const contents = new Map<string, string>();
  let done = 0;
  for (const [radar, own] of radars) {
    const { report, files } = reportRadar(fitterOf(own), fileNameOf(radar), config);
    reports.push(report);
    for (const { path, content } of files) contents.set(path, content);
    yield* files;
    done += own.length;
    await step(done);
  }
  warnings.push(...announce(options, fluxGapWarnings(options, reports)));
  const read = (path: string): string => contents.get(path) as string;
  for (const file of networkFiles({ reports, silent, config, toMs, read }))
    yield 'pieces' in file ? { path: file.path, content: [...file.pieces].join('') } : file;
}

/**
 * The files of the report that `sunhit report` writes: HTML pages, SVG plots and CSV tables. It writes nothing
 * itself. The last file is `index.html`.
 *
 * @param hits Of any radars, in any order.
 * @param options As for `checkHits`. `period` is that of the tables of fits and of the plots on the radars' pages.
 * @returns The files, to be iterated once. Its `warnings` are complete when the iteration ends.
 * @throws SunhitError, from the iteration: `invalid-argument` for a faulty hit or option; `aborted`.
 */
export function renderReport(
  hits: Iterable<Hit>,
  options: AnalysisOptions = {},
): Warned<AsyncIterable<ReportFile>> {
  const prepared = prepareAnalysis(hits, options);
  // The iteration throws it.
  prepared.catch(() => {});
  const warnings: string[] = [];
  return withWarnings(filesOf(prepared, options, warnings), warnings);
}
