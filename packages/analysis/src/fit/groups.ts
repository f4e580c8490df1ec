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
  let key = '';
  const keyOf = (i: number): string => {
    if (i === 0 || !isLike(hits[i - 1].hit, hits[i].hit)) key = levelKey(hits[i].hit);
    return key;
  };
  const leads = (members: number[]): number =>
    Number(isUnfiltered(hits[members[0]].hit) && members.length >= LEADING_SHARE * hits.length);
  const groups = [...groupBy(hits.keys(), keyOf).values()];
  groups.sort((a, b) => leads(b) - leads(a) || b.length - a.length);
  const ranks = new Int32Array(hits.length);
  groups.forEach((members, rank) => {
    for (const i of members) ranks[i] = rank;
  });
  return ranks;
}

/** Some points by group, first the group whose level is reported. */
export function splitByGroup(group: Int32Array, members: readonly number[]): (readonly number[])[] {
  if (members.every((i) => group[i] === group[members[0]])) return [members];
  const isLarge = ({ length }: number[]): number => Number(length >= LEADING_SHARE * members.length);
  return [...groupBy(members, (i) => group[i]).values()].sort(
    (a, b) => isLarge(b) - isLarge(a) || group[a[0]] - group[b[0]],
  );
}
