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
/** Tells rays apart whose times a spreadsheet has cut to the minute. Programs differ on the sun by less. */
const SAME_SUN = 0.1;
/** From worst to best, as one file's quantities are taken. A Level II noise estimate is KNMI's TH, but finer. */
const QUANTITY_RANKS = ['DBZV', 'TV', 'DBZH', 'TH', 'NOISEH'];

function isSameRay(a: Hit, b: Hit): boolean {
  return (
    Math.abs(wrap180(a.azimuth - b.azimuth)) < SAME_ANGLE &&
    Math.abs(a.elevation - b.elevation) < SAME_ANGLE &&
    Math.abs(wrap180(a.sunAzimuth - b.sunAzimuth)) < SAME_SUN
  );
}

/** The better quantity wins, then the copy with fewer defaults, then the one with a ZDR. */
function isBetter(a: Hit, b: Hit): boolean {
  const advantage =
    QUANTITY_RANKS.indexOf(a.quantity) - QUANTITY_RANKS.indexOf(b.quantity) ||
    b.defaults.length - a.defaults.length ||
    Number(a.zdr !== null) - Number(b.zdr !== null);
  return advantage > 0;
}

function compareHits(a: TimedHit, b: TimedHit): number {
  return (
    a.timeMs - b.timeMs ||
    a.hit.azimuth - b.hit.azimuth ||
    a.hit.elevation - b.hit.elevation ||
    compareText(a.hit.quantity, b.hit.quantity) ||
    a.hit.power - b.hit.power ||
    a.hit.sunAzimuth - b.hit.sunAzimuth
  );
}

/** Reads times such as 2024-03-31T05:42:10.000Z. For speed, each date is parsed once. */
export function timeReader(): (time: string) => number {
  let date = 'none';
  let midnightMs = 0;
  const digit = (time: string, at: number): number => time.charCodeAt(at) - 48;
  const pair = (time: string, at: number): number => 10 * digit(time, at) + digit(time, at + 1);
  return (time) => {
    if (time.length !== 24 || time[23] !== 'Z') return Date.parse(time);
    if (!time.startsWith(date)) {
      date = time.slice(0, 10);
      midnightMs = Date.parse(date);
    }
    const seconds = 3600 * pair(time, 11) + 60 * pair(time, 14) + pair(time, 17);
    return midnightMs + 1000 * seconds + 10 * pair(time, 20) + digit(time, 22);
  };
}

/** One radar's hits in an order that depends on them alone, each ray once, as its best copy. */
export function distinctHits(hits: readonly (Hit | TimedHit)[]): TimedHit[] {
  const readTime = timeReader();
  const sorted = hits.map((each) => ('timeMs' in each ? each : { hit: each, timeMs: readTime(each.time) }));
  if (sorted.some((timed, i) => i > 0 && compareHits(sorted[i - 1], timed) > 0)) sorted.sort(compareHits);
  const distinct: TimedHit[] = [];
  let isInOrder = true;
  for (const timed of sorted) {
    let twin = -1;
    for (let i = distinct.length - 1; i >= 0 && twin < 0; i--) {
      if (timed.timeMs - distinct[i].timeMs > SAME_TIME_MS) break;
      if (isSameRay(distinct[i].hit, timed.hit)) twin = i;
    }
    if (twin < 0) distinct.push(timed);
    else if (isBetter(timed.hit, distinct[twin].hit)) {
      distinct[twin] = timed;
      isInOrder = false;
    }
  }
  return isInOrder ? distinct : distinct.sort(compareHits);
}
