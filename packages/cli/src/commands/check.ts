import {
  ALERT_FIELDS,
  type Alert,
  atLeast,
  type RadarState,
  type RadarSummary,
  type Severity,
} from '@sunhit/analysis';
import { csvTable, networkOf } from '@sunhit/bindings/internal';
import { type OutputKind, openOutput, outputFormat } from '../files/output.js';
import { alertLines, alertSections, isAlertLines, sharedLines } from '../hits/alert-text.js';
import { type AnalysisOptions, openAnalysis, warnOfUnscaled } from '../hits/analysis.js';
import { counted, EXIT, Failure, note } from '../terminal.js';

interface Options extends AnalysisOptions {
  format?: 'text' | 'table' | 'json' | 'csv';
  severity?: Severity;
  out?: string;
}

const ALERT_LIST: OutputKind = {
  name: 'a list of alerts',
  matches: (head) =>
    /^(\[\]\s*$|\[\s*\{\s*"radar".*\s*"kind"|radar,kind,series,)/.test(head) || isAlertLines(head),
};

/** On a terminal, a year's history would push the urgent alerts off the screen, so it shows on request. */
function terminalText(alerts: Alert[], severity: Severity | undefined): string {
  const urgent = atLeast('watch', alerts);
  const shown = severity === undefined && urgent.length > 0 ? urgent : alerts;
  const text = alertSections(shown, severity !== undefined, process.stdout.columns || 80);
  return shown === urgent
    ? `${text}--severity watch gives all the advice, and --severity note adds the history.\n`
    : text;
}

function formatted(alerts: Alert[], format: string, { out, severity }: Options): string {
  if (format === 'json') return `${JSON.stringify(alerts, null, 2)}\n`;
  if (format === 'csv') return csvTable(alerts, [...ALERT_FIELDS]);
  return out === undefined && process.stdout.isTTY ? terminalText(alerts, severity) : alertLines(alerts);
}

function closingLine(radars: RadarState[], isQuiet: boolean): string {
  const count = (wanted: RadarState['state']): number =>
    radars.filter(({ state }) => state === wanted).length;
  const checked = counted(radars.length - count('unknown'), 'radar');
  if (isQuiet && count('watch') === 0) return `No alert for the ${checked} checked.`;
  return `Of the ${checked} checked: ${count('act')} to act on, ${count('watch')} to watch, ${count('ok')} in order.`;
}

export async function run(paths: string[], options: Options): Promise<number> {
  const { out, severity = 'note' } = options;
  const format = outputFormat(out, options.format === 'table' ? 'text' : options.format, [
    'text',
    'json',
    'csv',
  ]);
  const output = openOutput(out, ALERT_LIST, [...paths, options.config, options.flux]);
  const analysis = await openAnalysis(paths, { ...options, withSilentRadars: true });
  const summaries: RadarSummary[] = [];
  for await (const summary of analysis.each('check')) summaries.push(summary);
  const network = networkOf(summaries, analysis.silent, analysis.config, options.to);
  const alerts = atLeast(severity, network.alerts);
  const isChecked = network.alerts.length > 0 || network.radars.some(({ reason }) => reason === null);

  await output.write(formatted(alerts, format, options));
  // A failed check must not replace an older list with one that looks like "all is well".
  if (isChecked) await output.commit();
  sharedLines(network.shared, severity).forEach(note);
  for (const { radar, reason } of network.radars)
    if (reason) note(`${radar} could not be checked: ${reason}.`);
  warnOfUnscaled(
    summaries.reduce((sum, { unscaledFits }) => sum + unscaledFits, 0),
    options.flux,
  );
  const status = analysis.finish(network.alerts.length === 0);
  if (!isChecked) throw new Failure('no radar could be checked.');

  const isQuiet = alerts.every(({ likelySolar, accepted }) => likelySolar || accepted);
  note(closingLine(network.radars, isQuiet));
  return isQuiet ? status : EXIT.alert;
}
