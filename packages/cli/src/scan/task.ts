// What the pool and its workers share. A worker keeps its place in shared memory, so that when it dies
// or stalls, the pool knows which file to blame and can run the task again without it.

import type { DetectionSettings } from '@sunhit/analysis';
import { type RadarEntry, type ScanContext, siteFrom } from '@sunhit/bindings/internal';
import type { Found } from '../files/found.js';
import type { Deferred, Expandable, Outcome } from './outcome.js';

// The slots of a task's `state`. Files and members count from 1; 0 is none.
export const FILE = 0;
export const MEMBER = 1;
export const BEATS = 2;
export const MEMBERS_DONE = 3;
export const SLOTS = 4;

/** How files are to be scanned, as plain data. */
export interface Orders {
  settings: DetectionSettings;
  radars: RadarEntry[];
  isThorough: boolean;
  endsAtLongText: boolean;
  /** Where requests and bytes are counted. */
  traffic?: BigInt64Array;
}

export function contextOf({ settings, radars, isThorough, endsAtLongText }: Orders): ScanContext {
  return { settings, isThorough, endsAtLongText, siteOf: (radar) => siteFrom(radars, radar) ?? undefined };
}

export interface Task extends Orders {
  files: Found[];
  state: Int32Array;
  /** By `placeKey`: what not to touch again, and why. */
  blamed: Record<string, string>;
}

export type TaskResult = (Outcome | Expandable | Deferred)[];

export function placeKey(file: number, member: number): string {
  return `${file}/${member}`;
}

export interface Heartbeat {
  /** These two return the cause if the place is blamed. */
  enterFile(index: number): string | undefined;
  enterMember(): string | undefined;
  leaveMember(): void;
  beat(): void;
}

export function heartbeatOf({ state, blamed }: Task): Heartbeat {
  const isClean = Object.keys(blamed).length === 0;
  const beat = (): void => void Atomics.add(state, BEATS, 1);
  const enter = (file: number, member: number): string | undefined => {
    Atomics.store(state, FILE, file);
    Atomics.store(state, MEMBER, member);
    beat();
    return isClean ? undefined : blamed[placeKey(file, member)];
  };
  return {
    enterFile(index) {
      Atomics.store(state, MEMBERS_DONE, 0);
      return enter(index + 1, 0);
    },
    enterMember: () => enter(state[FILE], Atomics.add(state, MEMBERS_DONE, 1) + 1),
    leaveMember: () => void Atomics.store(state, MEMBER, 0),
    beat,
  };
}
