// Each ray counts once, however many files and lists hold it.

import type { Hit } from './hit.js';
import { compareText } from './statistics.js';
import { wrap180 } from './units.js';

/** A hit with its time as a number. */
export interface TimedHit {
  hit: Hit;
  timeMs: number;
}

// Other programs cut times to whole seconds and azimuths to two decimals.
const SAME_TIME_MS = 1500;
const SAME_ANGLE = 0.02;

function isSameRay(a: Hit, b: Hit): boolean {
  return (
    Math.abs(wrap180(a.azimuth - b.azimuth)) < SAME_ANGLE && Math.abs(a.elevation - b.elevation) < SAME_ANGLE
  );
}

/** A ray may come in a file for each quantity. The order is that in which one file's quantities are taken. */
function isBetter(a: Hit, b: Hit): boolean {
  const rank = ({ quantity }: Hit): number => ['DBZV', 'TV', 'DBZH', 'TH'].indexOf(quantity);
  return (rank(a) - rank(b) || b.defaults.length - a.defaults.length) > 0;
}

/** One radar's hits in an order that depends on them alone, each ray once, as its best copy. */
export function distinctHits(hits: readonly Hit[]): TimedHit[] {
  const sorted = hits
    .map((hit) => ({ hit, timeMs: Date.parse(hit.time) }))
    .sort(
      (a, b) =>
        a.timeMs - b.timeMs ||
        a.hit.azimuth - b.hit.azimuth ||
        a.hit.elevation - b.hit.elevation ||
        compareText(a.hit.quantity, b.hit.quantity) ||
        a.hit.power - b.hit.power,
    );
  const distinct: TimedHit[] = [];
  for (const timed of sorted) {
    let twin = -1;
    for (let i = distinct.length - 1; i >= 0 && twin < 0; i--) {
      if (timed.timeMs - distinct[i].timeMs > SAME_TIME_MS) break;
      if (isSameRay(distinct[i].hit, timed.hit)) twin = i;
    }
    if (twin < 0) distinct.push(timed);
    else if (isBetter(timed.hit, distinct[twin].hit)) distinct[twin] = timed;
  }
  return distinct;
}
