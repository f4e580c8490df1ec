// Alerts as text for people. A step that another alert or the network's finding tells of is left out.

import { type Alert, SEVERITIES, type Severity, type SharedFinding } from '@sunhit/analysis';
import { printable } from '../terminal.js';

const HEADINGS: Record<Severity, string> = {
  act: 'ACT: far past a limit, newly past it, or silent',
  watch: 'WATCH: standing offsets',
  note: 'NOTE: history and accepted offsets',
};
/** Longer lines are hard to read, however wide the terminal. */
const WIDEST_COLUMNS = 110;
const INDENT = '    ';

/** One line for each alert, for mail and for grep. */
export function alertLines(alerts: readonly Alert[]): string {
  return alerts
    .filter(({ redundant }) => !redundant)
    .map(
      ({ radar, message, severity, advice }) =>
        `${radar}: ${message} [${severity}]${severity === 'note' ? '' : ` ${advice}`}`,
    )
    .map((line) => `${printable(line)}\n`)
    .join('');
}

/** Whether the start of a file is what `alertLines` writes. */
export function isAlertLines(head: string): boolean {
  return /^.+: (.+ (is|was|changed by) [-+]\d[\d.]* ± |hits have stopped|no fit has had estimates)/.test(
    head,
  );
}

function wrapped(text: string, firstIndent: string, columns: number): string {
  const words = new RegExp(`\\S.{0,${Math.max(20, columns - INDENT.length - 2)}}(?=\\s|$)|\\S+`, 'g');
  return `${firstIndent}${printable(text).match(words)?.join(`\n${INDENT}`)}\n`;
}

/** The alerts under a heading for each severity, with the advice below each one that needs action. */
export function alertSections(
  alerts: readonly Alert[],
  withAllAdvice: boolean,
  terminalColumns: number,
): string {
  const columns = Math.min(terminalColumns, WIDEST_COLUMNS);
  const entryOf = ({ radar, message, severity, advice }: Alert): string =>
    wrapped(`${radar}: ${message}`, '  ', columns) +
    (severity === 'act' || (severity === 'watch' && withAllAdvice) ? wrapped(advice, INDENT, columns) : '');
  return SEVERITIES.map((severity) => {
    const entries = alerts.filter((alert) => alert.severity === severity && !alert.redundant).map(entryOf);
    return entries.length === 0 ? '' : `${HEADINGS[severity]}\n${entries.join('')}\n`;
  }).join('');
}

/** What the radars share. Only what may explain an `act` alert is told where the list is narrowed to those. */
export function sharedLines(shared: readonly SharedFinding[], severity: Severity): string[] {
  return shared.flatMap(({ kind, likelySolar, message, advice }) => {
    if (kind === 'offset') return severity === 'act' ? [] : `Network: ${message}.`;
    if (likelySolar) return severity === 'note' ? `Network: ${message}.` : [];
    return `Network: ${message}. ${advice}`;
  });
}
