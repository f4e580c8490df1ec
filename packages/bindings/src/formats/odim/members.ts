// From a file's datasets to its sweeps. A damaged dataset costs only itself.

import { SunhitError } from '@sunhit/analysis';
import { attempt, brokenEntry } from '../damage.js';
import type { SweepEntry } from '../volume.js';
import { Dataset } from './dataset.js';
import { scheduleOf } from './schedule.js';
import type { Scope } from './scope.js';
import { OdimSweep, type VolumeFacts } from './sweep.js';
import { areSuccessive, joinTurns, type Turn } from './turns.js';

/** A dataset, or an entry that throws its fault when it is asked for. */
export type Member = Dataset | SweepEntry;

function memberOf(name: string, read: () => Dataset): Member {
  const dataset = attempt(read);
  return dataset instanceof SunhitError ? brokenEntry(name, dataset) : dataset;
}

export function openMember(root: Scope, name: string): Member {
  return memberOf(name, () => {
    const scope = root.inner(name);
    if (!scope) throw new SunhitError('damaged-file', 'it is a broken link');
    return new Dataset(name, scope);
  });
}

/** Reads all that `arrange` may ask of a dataset. */
function proved(member: Member): Member {
  if (!(member instanceof Dataset)) return member;
  return memberOf(member.name, () => {
    member.moments();
    member.endMs();
    member.scanIndex();
    member.lastRayMs();
    return member;
  });
}

function arrange(members: Member[], facts: VolumeFacts): SweepEntry[] {
  const turns = joinTurns(members.filter((member) => member instanceof Dataset));
  const listed: (Turn | SweepEntry)[] = [];
  let next = 0;
  for (const member of members) {
    if (!(member instanceof Dataset)) listed.push(member);
    else if (turns[next]?.[0] === member) listed.push(turns[next++]);
  }
  // Where moments have datasets of their own, a damaged one is no further sweep.
  const timed = turns.some((turn) => turn.length > 1) ? turns : listed;
  const slots = scheduleOf(timed.map((turn) => (Array.isArray(turn) ? turn[0] : null)));
  return listed.map((turn) =>
    Array.isArray(turn) ? new OdimSweep(turn, slots[timed.indexOf(turn)], facts) : turn,
  );
}

/** The sweeps in the file's order, each with its datasets and its share of the time. */
export function sweepsOf(members: Member[], facts: VolumeFacts): SweepEntry[] {
  if (areSuccessive(facts.datasets))
    return members.map((member) =>
      member instanceof Dataset ? new OdimSweep([member], undefined, facts) : member,
    );
  try {
    return arrange(members, facts);
  } catch (error) {
    if (!(error instanceof SunhitError)) throw error;
    return arrange(members.map(proved), facts);
  }
}
