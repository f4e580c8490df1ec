// When each sweep was taken, where several carry the same start.

import { antennaSpeed } from './azimuths.js';
import type { Dataset } from './dataset.js';

export const DEFAULT_SWEEP_MS = 20_000;
export const SHORTEST_SWEEP_MS = 5000;
export const LONGEST_SWEEP_MS = 400_000;
/** What an antenna may take to reach the next elevation. Real radars take 1 to 5 s. */
const PAUSE_MS = 4000;
/** How far sweeps of unknown speed stray from their equal shares, on average. Real volumes reach a third. */
const SHARE_STRAY = 1 / 3;
/** A span in which less than this share of the turns fits is not the volume's. */
const LEAST_FIT = 0.5;

const SHARED_NOTE = 'all sweeps carry one start and one end: that span is shared evenly among them';
const OWN_ENDS_NOTE = 'all sweeps carry one start: each is timed by its own end';
const NO_SPAN_NOTE = 'several sweeps carry one start and no span: they are taken to follow one another';

/** The part of a volume's time that is a sweep's. */
export interface Slot {
  startMs: number;
  lengthMs: number;
  /** How far the start may be off. */
  errorMs: number;
  note: string;
}

/** Null for a sweep that cannot be read. */
type Member = Dataset | null;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** NaN where the speed is unknown. */
function turnMs(sweep: Member): number {
  return 360_000 / Math.abs((sweep && antennaSpeed(sweep.scope)) ?? Number.NaN);
}

/** The sweeps' places in the order of these keys. Null unless each has a key of its own. */
function orderBy(keys: number[]): number[] | null {
  const isKeyed = keys.every(Number.isFinite) && new Set(keys).size === keys.length;
  return isKeyed ? keys.map((_, i) => i).sort((a, b) => keys[a] - keys[b]) : null;
}

function byOwnEnds(startMs: number, ends: number[], turns: number[]): Slot[] {
  return ends.map((endMs, i) => {
    const roomMs = endMs - (ends[i - 1] ?? startMs);
    const lengthMs = Math.min(turns[i] || roomMs, roomMs);
    const errorMs = turns[i] ? 0 : roomMs - DEFAULT_SWEEP_MS;
    return { startMs: endMs - lengthMs, lengthMs, errorMs, note: OWN_ENDS_NOTE };
  });
}

/** A sweep starts no sooner than those before it have turned, and leaves time for the rest. */
function byEqualShares(startMs: number, spanMs: number, turns: number[]): Slot[] {
  const lengthMs = spanMs / turns.length;
  return turns.map((_, i) => {
    const share = i * lengthMs;
    const bounds = [sum(turns.slice(0, i)), spanMs - sum(turns.slice(i))];
    const errorMs = bounds.every(Number.isFinite)
      ? Math.max(...bounds.map((bound) => Math.abs(bound - share)))
      : SHARE_STRAY * lengthMs * Math.min(i + 1, turns.length - i);
    return { startMs: startMs + share, lengthMs, errorMs, note: SHARED_NOTE };
  });
}

function bySuccession(startMs: number, turns: number[]): Slot[] {
  const lengths = turns.map((turn) => turn || DEFAULT_SWEEP_MS);
  const doubts = turns.map((turn) => (turn ? PAUSE_MS : DEFAULT_SWEEP_MS));
  return turns.map((turn, i) => ({
    startMs: startMs + sum(lengths.slice(0, i)),
    lengthMs: lengths[i],
    errorMs: sum(doubts.slice(0, i)) + (turn ? 0 : DEFAULT_SWEEP_MS),
    note: NO_SPAN_NOTE,
  }));
}

/** The slots of sweeps that all carry this start, in the order in which they are given. */
function shareOut(startMs: number, sweeps: Member[]): Slot[] {
  const ends = sweeps.map((sweep) => sweep?.endMs() ?? Number.NaN);
  const byEnd = ends.every((end) => end > startMs) ? orderBy(ends) : null;
  const order =
    byEnd ?? orderBy(sweeps.map((sweep) => sweep?.scanIndex() ?? Number.NaN)) ?? sweeps.map((_, i) => i);
  const turns = order.map((i) => turnMs(sweeps[i]));
  const known = ends.filter(Number.isFinite);
  const spanMs = known.every((end) => end > startMs) ? Math.max(...known) - startMs : 0;
  const fits = spanMs >= sum(turns.map((turn) => LEAST_FIT * turn || SHORTEST_SWEEP_MS));
  const sortedEnds = order.map((i) => ends[i]);
  let slots = bySuccession(startMs, turns);
  if (fits) slots = byEnd ? byOwnEnds(startMs, sortedEnds, turns) : byEqualShares(startMs, spanMs, turns);
  return sweeps.map((_, i) => slots[order.indexOf(i)]);
}

/**
 * A slot for each sweep that shares its start with others; nothing for the rest.
 * Where all share one, a sweep whose start cannot be read keeps its slot, or the others' times would be wrong.
 */
export function scheduleOf(sweeps: Member[]): (Slot | undefined)[] {
  const slots: (Slot | undefined)[] = [];
  const starts = sweeps.map((sweep) => sweep?.startMs ?? Number.NaN);
  starts.forEach((startMs, first) => {
    if (starts.indexOf(startMs) !== first || starts.lastIndexOf(startMs) === first) return;
    const isCommon = starts.every((start) => start === startMs || Number.isNaN(start));
    const places = starts.flatMap((start, i) => (isCommon || start === startMs ? i : []));
    const members = places.map((i) => sweeps[i]);
    shareOut(startMs, members).forEach((slot, i) => {
      slots[places[i]] = slot;
    });
  });
  return slots;
}
