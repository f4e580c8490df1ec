// Pieces that both kinds of page use.

import { type Alert, type Fit, type PresentValue, SERIES, type SeriesName, signed } from '@sunhit/analysis';
import { STATES, type State } from '../plots/states.js';
import { type Pair, withMinus } from '../plots/ticks.js';
import { type Content, type Html, html } from './html.js';

/** The quantities that stand for a radar's state, in the order shown. */
export const HEADLINES = [
  'azimuthBias',
  'elevationBias',
  'zdr',
  'receiverBias',
  'azimuthWidth',
  'elevationWidth',
] as const satisfies SeriesName[];

/** A value without an error was fixed, not fitted. */
export interface Reading {
  value: number;
  error: number | null;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** "Azimuth bias (°)" */
export function titleOf(name: SeriesName): string {
  return `${capitalised(SERIES[name].label)} (${SERIES[name].unit.trim()})`;
}

/** With the decimals that alerts use. An error is never rounded down to nothing. */
export function readingText(name: SeriesName, { value, error }: Reading, isRelative = false): Html {
  const isWidth = name.endsWith('Width');
  const decimals = SERIES[name].unit === '°' && !isWidth ? 3 : 2;
  const number = withMinus(isWidth ? value.toFixed(decimals) : signed(value, decimals));
  const remark = error === null ? 'fixed' : `± ${Math.max(error, 10 ** -decimals).toFixed(decimals)}`;
  return html`${number} <small>${remark}${isRelative && ', relative'}</small>`;
}

/** The values that are within a quantity's limit; null if it has none. */
export function allowedRange(present: PresentValue | undefined): Pair | null {
  if (present?.limit == null) return null;
  return [(present.baseline ?? 0) - present.limit, (present.baseline ?? 0) + present.limit];
}

/** The gravest that a radar's ranked alerts say of a quantity, unless that is only a note. */
export function concernAbout(name: SeriesName, alerts: readonly Alert[]): 'act' | 'watch' | null {
  const severity = alerts.find(({ series }) => series === name)?.severity ?? 'note';
  return severity === 'note' ? null : severity;
}

export function badge(state: State): Html {
  return html`<span class="badge ${state}">${STATES[state].sign} ${STATES[state].label}</span>`;
}

export function hitsPerDayText(hitsPerDay: number): string {
  return hitsPerDay > 0 && hitsPerDay < 0.1 ? '< 0.1' : hitsPerDay.toFixed(hitsPerDay < 10 ? 1 : 0);
}

export function folded(summary: Content, content: Content): Html {
  return html`<details class="card folded"><summary>${summary}</summary>${content}</details>\n`;
}

export function readingOf(fit: Fit, name: SeriesName): Reading | undefined {
  return fit[name] === null ? undefined : { value: fit[name], error: fit[`${name}Error`] };
}
