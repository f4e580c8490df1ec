import { type RadarReview, reviewRadar } from '@sunhit/analysis';
import { alertsOf, whyNoResult } from '../hits/alerts.js';
import { type AnalysisOptions, openAnalysis, warnOfUnscaled } from '../hits/analysis.js';
import { counted, EXIT, Failure, note, print, printable, printJson } from '../terminal.js';

interface Options extends AnalysisOptions {
  format: 'text' | 'table' | 'json';
}

export async function run(paths: string[], options: Options): Promise<number> {
  const analysis = await openAnalysis(paths, { ...options, withSilentRadars: true });
  const reviews: RadarReview[] = [];
  for (const fitter of analysis.radars()) reviews.push(reviewRadar(fitter, analysis.config.alerts));
  const alerts = alertsOf(reviews, analysis, options.to);

  if (options.format === 'json') await printJson(alerts);
  else await print(alerts.map(({ radar, message }) => `${printable(`${radar}: ${message}`)}\n`).join(''));
  const unchecked = [
    ...reviews.map((review) => ({ radar: review.radar, reason: whyNoResult(review) })),
    ...analysis.silent,
  ];
  for (const { radar, reason } of unchecked) if (reason) note(`${radar} could not be checked: ${reason}.`);
  warnOfUnscaled(
    reviews.flatMap(({ fits }) => fits),
    options.flux,
  );
  const status = analysis.finish(alerts.length === 0);

  const alerted = new Set(alerts.filter(({ likelySolar }) => !likelySolar).map(({ radar }) => radar));
  const checked = unchecked.filter(({ reason }) => !reason).length;
  if (alerted.size === 0 && checked === 0) throw new Failure('no radar could be checked.');
  note(
    alerted.size > 0
      ? `Attention is needed at ${counted(alerted.size, 'radar')}.`
      : `No alert for the ${counted(checked, 'radar')} checked.`,
  );
  return alerted.size > 0 ? EXIT.alert : status;
}
