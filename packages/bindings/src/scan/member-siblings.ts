// Joins siblings within an archive that is read from its start to its end. The first pass scans every file alone.
// If files with hits turn out to have siblings, further passes gather just those.

import type { Visitor } from '../containers/unpack.js';
import type { KnownFile } from '../formats/read.js';
import { held, rescanJoined, type ScanContext, type Scanned } from './plain.js';
import { MAX_SIBLINGS, siblingKey } from './sibling-names.js';

/** Once this much waits for siblings that lie farther on, other sweeps are left to the next pass. */
const WAITING_BYTES = 96 << 20;

interface Group {
  /** Indices into the scans, in the archive's order. */
  members: number[];
  arrived: number;
  files: KnownFile[];
}

/** The groups of two or more radar files, of which one has hits. */
function groupsOf(scans: readonly Scanned[]): Map<string, Group> {
  const groups = new Map<string, Group>();
  for (const scan of scans) {
    const key = 'hits' in scan && scan.hits.length > 0 ? siblingKey(scan.file) : null;
    if (key !== null) groups.set(key, { members: [], arrived: 0, files: [] });
  }
  if (groups.size === 0) return groups;
  for (const [i, scan] of scans.entries()) {
    if ('hits' in scan) groups.get(siblingKey(scan.file) ?? '')?.members.push(i);
  }
  // A name that is there twice does not tell which file is meant.
  const isSound = ({ members }: Group): boolean =>
    members.length > 1 &&
    members.length <= MAX_SIBLINGS &&
    new Set(members.map((i) => scans[i].file)).size === members.length;
  return new Map([...groups].filter(([, group]) => isSound(group)));
}

/**
 * Replaces each scan that has hits and siblings by its joined scan.
 * @param pass Goes through the archive once more.
 */
export async function joinMembers(
  scans: Scanned[],
  pass: (visitor: Visitor) => Promise<void>,
  context: ScanContext,
): Promise<void> {
  const groups = groupsOf(scans);

  async function join({ members, files }: Group): Promise<void> {
    for (const i of members) {
      const alone = scans[i];
      if ('hits' in alone && alone.hits.length > 0) scans[i] = await rescanJoined(alone, files, context);
    }
  }

  while (groups.size > 0) {
    let waitingBytes = 0;
    const postponed = new Set<Group>();
    await pass({
      async file(plain) {
        const key = siblingKey(plain.path) ?? '';
        const group = groups.get(key);
        if (!group?.members.some((i) => scans[i].file === plain.path)) return;
        if (group.arrived === 0 && waitingBytes > WAITING_BYTES) postponed.add(group);
        if (postponed.has(group)) return;
        group.arrived++;
        const file = await held(plain, context);
        if (file) group.files.push(file);
        waitingBytes += file?.source.size ?? 0;
        if (group.arrived < group.members.length) return;
        groups.delete(key);
        await join(group);
        for (const { source } of group.files.splice(0)) waitingBytes -= source.size;
      },
      // The first pass has named every fault.
      fault() {},
      alive: context.alive,
    });
    for (const [key, group] of groups) {
      if (postponed.has(group)) continue;
      groups.delete(key);
      await join(group);
    }
  }
}
