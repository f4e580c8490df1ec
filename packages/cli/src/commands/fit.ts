import { FIT_FAILURES, type Fit } from '@sunhit/analysis';
import { fitsAsCsv } from '@sunhit/bindings/internal';
import { fitLegend, fitTable } from '../fit-table.js';
import { type AnalysisOptions, openAnalysis, warnOfUnscaled } from '../hits/analysis.js';
import { openResults, type ResultKind, type ResultOptions } from '../results.js';
import { counted, note } from '../terminal.js';

/** In this time the sun moves by up to 0.08°, which is near the usual limit on pointing. */
const NOTED_TIME_ERROR_S = 20;

const FITS: ResultKind<Fit> = {
  name: 'a table of fits',
  matches: (head) =>
    /^\W*radar\W+(start\W+end\W+period|.*used\/hits)|^\[\s*\{\s*"radar":[^}]*"method":/.test(head),
  csv: fitsAsCsv,
  table: fitTable,
  legend: fitLegend,
};

function guessedTimes(fits: readonly Fit[]): string[] {
  const errorsS = fits
    .map(({ timeErrorS }) => timeErrorS ?? 0)
    .filter((errorS) => errorS >= NOTED_TIME_ERROR_S);
  if (errorsS.length === 0) return [];
  const worstS = Math.round(errorsS.reduce((a, b) => Math.max(a, b)));
  return [
    `${fits[0].radar}: in ${counted(errorsS.length, 'fit')} the rays' times had to be guessed, and may be ${worstS} s off. ` +
      "The biases' errors include that. For better results, let the radar write each sweep's start and end.",
  ];
}

export async function run(paths: string[], options: AnalysisOptions & ResultOptions): Promise<number> {
  const results = openResults(FITS, paths, options);
  const analysis = await openAnalysis(paths, options);
  const statuses = new Map<string, number>();
  const notes: string[] = [];
  const unscaled: Fit[] = [];
  for await (const fits of analysis.each('fit')) {
    await results.add(fits);
    for (const fit of fits) {
      statuses.set(fit.status, (statuses.get(fit.status) ?? 0) + 1);
      if (options.flux && !fit.fluxScaled) unscaled.push(fit);
    }
    notes.push(...guessedTimes(fits));
  }
  await results.end();

  for (const [status, advice] of Object.entries(FIT_FAILURES)) {
    const failed = statuses.get(status);
    if (failed) note(`${counted(failed, 'fit')} without estimates (${status}): ${advice}.`);
  }
  for (const text of notes) note(text);
  for (const { radar, reason } of analysis.silent) note(`${radar}: ${reason}.`);
  warnOfUnscaled(unscaled, options.flux);
  const exitStatus = analysis.finish();
  await results.commit();
  return exitStatus;
}
