import { FIT_FAILURES, type Fit } from '@sunhit/analysis';
import { fitsAsCsv } from '@sunhit/bindings/internal';
import { type AnalysisOptions, openAnalysis, warnOfUnscaled } from '../hits/analysis.js';
import { counted, note, print, printJson } from '../terminal.js';
import { type Column, textTable, withError } from '../text-table.js';

interface Options extends AnalysisOptions {
  format: 'table' | 'csv' | 'json';
}

function widthsOf({ azimuthWidth, elevationWidth, widthSource }: Fit): string | null {
  if (azimuthWidth === null || elevationWidth === null) return null;
  return `${azimuthWidth.toFixed(2)} × ${elevationWidth.toFixed(2)}${widthSource === 'fitted' ? '' : ` (${widthSource})`}`;
}

function receiverOf({ receiverBias, receiverBiasError, calibration }: Fit): string | null {
  return receiverBias === null
    ? null
    : `${withError(receiverBias, receiverBiasError, 2)}${calibration === 'relative' ? ' (relative)' : ''}`;
}

const COLUMNS: Column<Fit>[] = [
  { title: 'radar', cell: (fit) => fit.radar, isText: true },
  { title: 'from', cell: (fit) => fit.start.slice(0, 10), isText: true },
  { title: 'period', cell: (fit) => fit.period, isText: true },
  { title: 'used/hits', cell: (fit) => `${fit.used}/${fit.hits}` },
  { title: 'azimuth bias °', cell: (fit) => withError(fit.azimuthBias, fit.azimuthBiasError, 3) },
  { title: 'elevation bias °', cell: (fit) => withError(fit.elevationBias, fit.elevationBiasError, 3) },
  { title: 'widths °', cell: widthsOf, isText: true },
  { title: 'peak dBm/MHz', cell: (fit) => fit.peakPower?.toFixed(2) ?? null },
  { title: 'ZDR dB', cell: (fit) => withError(fit.zdr, fit.zdrError, 2) },
  { title: 'receiver dB', cell: receiverOf },
  { title: 'rms dB', cell: (fit) => fit.rms?.toFixed(2) ?? null },
  { title: 'status', cell: (fit) => fit.status, isText: true },
];

export async function run(paths: string[], options: Options): Promise<number> {
  const analysis = await openAnalysis(paths, options);
  const fits: Fit[] = [];
  for (const fitter of analysis.radars()) for (const { fit } of fitter.periods()) fits.push(fit);

  if (options.format === 'json') await printJson(fits);
  else await print(options.format === 'csv' ? fitsAsCsv(fits) : textTable(fits, COLUMNS));
  for (const [status, advice] of Object.entries(FIT_FAILURES)) {
    const failed = fits.filter((fit) => fit.status === status).length;
    if (failed > 0) note(`${counted(failed, 'fit')} without estimates (${status}): ${advice}.`);
  }
  for (const { radar, reason } of analysis.silent) note(`${radar}: ${reason}.`);
  warnOfUnscaled(fits, options.flux);
  return analysis.finish();
}
