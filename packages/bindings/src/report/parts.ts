// Pieces that both kinds of page use.

import { type Alert, type EstimateName, type Fit, isoTime, signed } from '@sunhit/analysis';
import { type Html, html } from './html.js';

/** The estimates that stand for a radar's state, in the order shown. */
export const HEADLINES: { name: EstimateName; title: string; unit: string; decimals: number }[] = [
  { name: 'azimuthBias', title: 'Azimuth bias', unit: '°', decimals: 3 },
  { name: 'elevationBias', title: 'Elevation bias', unit: '°', decimals: 3 },
  { name: 'azimuthWidth', title: 'Azimuth width', unit: '°', decimals: 2 },
  { name: 'elevationWidth', title: 'Elevation width', unit: '°', decimals: 2 },
  { name: 'zdr', title: 'Solar ZDR', unit: 'dB', decimals: 2 },
  { name: 'receiverBias', title: 'Receiver bias', unit: 'dB', decimals: 2 },
];

export function estimateOf(fit: Fit, name: EstimateName, decimals: number): Html {
  const [value, error] = [fit[name], fit[`${name}Error`]];
  if (value === null) return html`–`;
  const text = (name.endsWith('Width') ? value.toFixed(decimals) : signed(value, decimals)).replace('-', '−');
  // An error is never rounded down to nothing.
  const remark = error === null ? 'fixed' : `± ${Math.max(error, 10 ** -decimals).toFixed(decimals)}`;
  const isRelative = name === 'receiverBias' && fit.calibration === 'relative';
  return html`${text} <small>${remark}${isRelative && ', relative'}</small>`;
}

export function needsAttention(alert: Alert): boolean {
  return !alert.likelySolar;
}

export function isPastLimit(alerts: readonly Alert[], name: EstimateName): boolean {
  return alerts.some(({ kind, series }) => kind === 'limit' && series === name);
}

export function badge(alerts: readonly Alert[], hasResult: boolean): Html {
  if (alerts.some(needsAttention)) return html`<span class="badge attention">attention</span>`;
  return hasResult ? html`<span class="badge ok">ok</span>` : html`<span class="badge none">no result</span>`;
}

export function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

export function alertItems(alerts: readonly Alert[]): Html[] {
  // A date or a value with its error stays on one line.
  const pieces = (message: string): string[] =>
    capitalised(message).split(/(\d{4}-\d\d-\d\d|\S+ ± [^\s,]+(?: dB)?)/);
  const keepWhole = (piece: string, i: number): Html | string =>
    i % 2 ? html`<span class="whole">${piece}</span>` : piece;
  return alerts.map(({ message }) => html`<li>${pieces(message).map(keepWhole)}</li>`);
}

/** The first and the last day. */
export function daysOf(start: string, end: string): string {
  const [first, last] = [start.slice(0, 10), isoTime(Date.parse(end) - 1).slice(0, 10)];
  return first === last ? first : `${first} to ${last}`;
}

/** "1 hit", "12,345 hits": the same in every locale. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}
