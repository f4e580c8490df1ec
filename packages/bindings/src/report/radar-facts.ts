// What a radar's page says in words: of its pedestal, and of the metadata behind its numbers.

import { TILT_FAILURES, type Tilt } from '@sunhit/analysis';
import { HARDWARE_LABELS, withUnit } from './hardware-labels.js';
import { type Html, html } from './html.js';
import { capitalised } from './parts.js';
import type { RadarReport } from './radar-report.js';

function percent(share: number): string {
  return `${Math.ceil(100 * share)} %`;
}

export function tiltText({
  status,
  tilt,
  tiltError,
  direction,
  directionError,
  clockEquivalentS,
  sectorMisfit,
}: Tilt): string {
  const misfit =
    sectorMisfit === null ? '' : ` The sectors miss the best lean by ${sectorMisfit.toFixed(3)}° rms.`;
  if (status !== 'ok') return `No pedestal tilt is given: ${TILT_FAILURES[status]}.${misfit}`;
  const size = `${tilt?.toFixed(3)} ± ${Math.max(tiltError ?? 0, 0.001).toFixed(3)}°`;
  if (direction === null) return `The pedestal shows no significant tilt (${size}).`;
  const seconds = Math.round(clockEquivalentS ?? 0);
  const clock = seconds
    ? `A clock that is ${Math.abs(seconds)}\u00a0s ${seconds > 0 ? 'ahead' : 'behind'}`
    : 'A wrong clock';
  return `The pedestal leans by ${size} towards ${direction.toFixed(0)} ± ${Math.ceil(directionError ?? 0)}°. ${clock} would mimic its east–west part.${misfit}`;
}

export function metadataTable({ metadata, estimatedTimeShare }: RadarReport): Html {
  const rows = metadata.map(({ name, value, defaultedShare }) => {
    const known = value === null ? 'Applied by the program that made the list' : 'Known';
    const source =
      defaultedShare > 0
        ? `${value === null ? 'Not stated for' : 'A default in'} ${percent(defaultedShare)} of the hits`
        : known;
    return html`<tr><td>${capitalised(HARDWARE_LABELS[name][0])}</td><td>${value === null ? '–' : withUnit(name, value)}</td><td>${source}</td></tr>`;
  });
  const isDefaulted = metadata.some(({ defaultedShare }) => defaultedShare > 0);
  return html`${isDefaulted && html`<p>Defaults shift the level of the power, not the pointing. Give the true values under <code>[[radar]]</code> in the configuration.</p>`}
${estimatedTimeShare > 0 && html`<p>In ${percent(estimatedTimeShare)} of the hits the time is an estimate, because the sweeps carry only the volume's start and end.</p>`}
<div class="card"><table><thead><tr><th>Metadata</th><th>Latest value</th><th>Source</th></tr></thead><tbody>${rows}</tbody></table></div>`;
}
