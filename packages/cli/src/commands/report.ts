import { setImmediate } from 'node:timers/promises';
import { loadPages, type RadarReport } from '@sunhit/bindings/internal';
import { type AnalysisOptions, openAnalysis, warnOfUnscaled } from '../hits/analysis.js';
import { ReportFolder } from '../report/folder.js';
import { note } from '../terminal.js';

interface Options extends AnalysisOptions {
  out: string;
}

/** The two steps of `renderReport`, with the first shared among threads and its files kept on disk. */
export async function run(paths: string[], options: Options): Promise<number> {
  const folder = new ReportFolder(options.out, [...paths, options.config, options.flux]);
  const analysis = await openAnalysis(paths, { ...options, withSilentRadars: true });
  const { config, silent } = analysis;

  // It loads while the workers fit.
  const pages = setImmediate().then(loadPages);
  const reports: RadarReport[] = [];
  for await (const { report, files } of analysis.each('report')) {
    reports.push(report);
    for (const file of files) folder.write(file);
  }
  warnOfUnscaled(
    reports.reduce((sum, { unscaledFits }) => sum + unscaledFits, 0),
    options.flux,
  );
  const status = analysis.finish(silent.length === 0);

  const { networkFiles } = await pages;
  for (const file of networkFiles({
    reports,
    silent,
    config,
    toMs: options.to,
    read: (path) => folder.read(path),
  })) {
    if (file.path === 'index.html') folder.removeOthers(reports.map(({ fileName }) => fileName));
    folder.write(file);
  }
  note(`Open ${folder.index}`);
  return status;
}
