import type { SeriesName } from './quantities.js';
import type { Acceptance } from './types.js';

/** The entry that holds for a radar's series at a time. Of several, the last one counts. */
export function acceptanceOf(
  entries: readonly Acceptance[],
  radar: string,
  series: SeriesName | 'silence',
  timeMs: number,
): Acceptance | undefined {
  return entries.findLast(
    (entry) =>
      entry.radar === radar &&
      entry.series === series &&
      (entry.until === undefined || timeMs <= Date.parse(entry.until)),
  );
}

/** "accepted (old encoder)" */
export function acceptedText({ reason }: Acceptance): string {
  return reason ? `accepted (${reason})` : 'accepted';
}
