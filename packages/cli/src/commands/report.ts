import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  csvTable,
  fileNamer,
  fitsAsCsv,
  GENERATOR,
  loadPlots,
  networkPage,
  type RadarReport,
  radarPage,
  reportRadar,
} from '@sunhit/bindings/internal';
import { checkOutput, writeOutput } from '../files/output.js';
import { alertsOf } from '../hits/alerts.js';
import { type AnalysisOptions, openAnalysis, warnOfUnscaled } from '../hits/analysis.js';
import { PlotFolder } from '../report/plot-folder.js';
import { Failure, note } from '../terminal.js';

interface Options extends AnalysisOptions {
  out: string;
}

export async function run(paths: string[], options: Options): Promise<number> {
  const { out } = options;
  const index = join(out, 'index.html');
  checkOutput(index);
  if (existsSync(index) && !readFileSync(index, 'utf8').includes(GENERATOR)) {
    throw new Failure(`${index} is not a sunhit report and would be lost; give another folder.`);
  }
  const analysis = await openAnalysis(paths, { ...options, withSilentRadars: true });
  const { config, silent } = analysis;
  const plots = await loadPlots();
  const folder = new PlotFolder(out);
  const nameOf = fileNamer();

  // Plots are drawn while a radar's hits are at hand; pages wait for the alerts, which take the whole network.
  const reports: RadarReport[] = [];
  for (const fitter of analysis.radars())
    reports.push(reportRadar(fitter, nameOf(fitter.hits[0].hit.radar), config, plots, folder));
  const fits = reports.flatMap((report) => report.fits);
  warnOfUnscaled(fits, options.flux);
  const status = analysis.finish(silent.length === 0);
  const alerts = alertsOf(reports, analysis, options.to);

  for (const report of reports) {
    const own = alerts.filter(({ radar }) => radar === report.radar);
    writeOutput(join(out, 'radars', `${report.fileName}.html`), radarPage(report, own, folder));
    writeOutput(join(out, 'radars', `${report.fileName}.csv`), fitsAsCsv(report.fits));
  }
  writeOutput(join(out, 'fits.csv'), fitsAsCsv(fits));
  writeOutput(
    join(out, 'alerts.csv'),
    csvTable(alerts, ['radar', 'kind', 'series', 'date', 'value', 'error', 'likelySolar', 'message']),
  );
  writeOutput(index, networkPage({ reports, silent, alerts, limits: config.alerts }, plots, folder));
  note(`Open ${index}`);
  return status;
}
