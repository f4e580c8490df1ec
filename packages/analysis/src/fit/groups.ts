// Hits of another quantity or pulse width may be on another scale, so each such group has its own level.

import type { TimedHit } from '../distinct.js';
import { constantOf, type Hit } from '../hit.js';
import { groupBy } from '../statistics.js';

/** A group must have this share of the hits for its level to stand for the radar. */
const LEADING_SHARE = 0.2;

/** KNMI's lists call a Level II noise estimate TH. */
function isUnfiltered({ quantity }: Hit): boolean {
  return quantity === 'TH' || quantity === 'NOISEH';
}

/** Pulse widths count as one within a quarter of an octave, since files give them as measured. */
function levelKey(hit: Hit): string {
  const isArbitrary = hit.defaults.includes(constantOf(hit.quantity));
  return `${isUnfiltered(hit) ? 'TH' : hit.quantity} ${Math.round(4 * Math.log2(hit.pulseWidthUs))} ${isArbitrary}`;
}

function isLike(a: Hit, b: Hit): boolean {
  return (
    a.quantity === b.quantity &&
    a.pulseWidthUs === b.pulseWidthUs &&
    (a.defaults === b.defaults || a.defaults.join() === b.defaults.join())
  );
}

/** Each hit's group, numbered by size. A large unfiltered one comes first, because filters take power from the sun. */
export function levelGroups(hits: readonly TimedHit[]): Int32Array {
  const groups = new Map<string, { number: number; count: number; first: Hit }>();
  const numbers = new Int32Array(hits.length);
  for (let from = 0, to = 0; from < hits.length; from = to) {
    const first = hits[from].hit;
    do to++;
    while (to < hits.length && isLike(first, hits[to].hit));
    const key = levelKey(first);
    const group = groups.get(key) ?? { number: groups.size, count: 0, first };
    groups.set(key, group);
    group.count += to - from;
    numbers.fill(group.number, from, to);
  }
  const leads = ({ first, count }: { first: Hit; count: number }): number =>
    Number(isUnfiltered(first) && count >= LEADING_SHARE * hits.length);
  const ranked = [...groups.values()].sort((a, b) => leads(b) - leads(a) || b.count - a.count);
  const ranks = [...groups.values()].map((group) => ranked.indexOf(group));
  for (let i = 0; i < numbers.length; i++) numbers[i] = ranks[numbers[i]];
  return numbers;
}

/** Some points by group, first the group whose level is reported. */
export function splitByGroup(group: Int32Array, members: readonly number[]): (readonly number[])[] {
  if (members.every((i) => group[i] === group[members[0]])) return [members];
  const isLarge = ({ length }: number[]): number => Number(length >= LEADING_SHARE * members.length);
  return [...groupBy(members, (i) => group[i]).values()].sort(
    (a, b) => isLarge(b) - isLarge(a) || group[a[0]] - group[b[0]],
  );
}
