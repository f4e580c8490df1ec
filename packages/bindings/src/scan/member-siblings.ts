// Joins siblings within an archive that is read from its start to its end. The first pass scans every file alone.
// If files with hits turn out to have partners, further passes gather just those.

import { groupBy } from '@sunhit/analysis';
import type { Visitor } from '../containers/unpack.js';
import type { KnownFile } from '../formats/read.js';
import { partnersOf } from './partners.js';
import { held, isRadarData, rescanJoined, type ScanContext, type Scanned } from './plain.js';
import type { VolumeScan } from './volume.js';

/** Once this much waits for partners that lie farther on, other sweeps are left to the next pass. */
const WAITING_BYTES = 96 << 20;

/** A file with hits, then its partners. */
interface Group {
  members: VolumeScan[];
  files: Map<VolumeScan, KnownFile>;
  isPostponed: boolean;
}

/**
 * Replaces each scan that has hits and partners by its joined scan.
 * @param pass Goes through the archive once more.
 */
export async function joinMembers(
  scans: Scanned[],
  pass: (visitor: Visitor) => Promise<void>,
  context: ScanContext,
): Promise<void> {
  const radarScans = scans.filter((scan) => 'hits' in scan);
  const joined = new Map<Scanned, VolumeScan>();
  let left = [...partnersOf(radarScans)].map(([own, partners]) => [own, ...partners]);

  async function join({ members, files }: Group): Promise<void> {
    const [own, ...partners] = members.map((member) => files.get(member));
    const present = partners.filter((file) => file !== undefined);
    if (own) joined.set(members[0], await rescanJoined(members[0], own, present, context));
    files.clear();
  }

  while (left.length > 0) {
    const groups = left.map((members): Group => ({ members, files: new Map(), isPostponed: false }));
    const places = groups.flatMap((group) => group.members.map((member) => ({ member, group })));
    const placesOf = groupBy(places, ({ member }) => member);
    const names = new Set(places.map(({ member }) => member.file));
    // A name may be in an archive more than once, so its scans are taken in turn.
    const byName = groupBy(
      radarScans.filter(({ file }) => names.has(file)),
      ({ file }) => file,
    );
    let waitingBytes = 0;
    await pass({
      async file(plain) {
        const scan = isRadarData(plain.kind) ? byName.get(plain.path)?.shift() : undefined;
        let file: KnownFile | undefined;
        for (const { member, group } of (scan && placesOf.get(scan)) ?? []) {
          group.isPostponed ||= group.files.size === 0 && waitingBytes > WAITING_BYTES;
          if (group.isPostponed) continue;
          file ??= (await held(plain, context)) as KnownFile;
          group.files.set(member, file);
          waitingBytes += file.source.size;
          if (group.files.size < group.members.length) continue;
          for (const { source } of group.files.values()) waitingBytes -= source.size;
          await join(group);
        }
      },
      // The first pass has named every fault.
      fault() {},
      alive: context.alive,
    });
    for (const group of groups) await join(group);
    left = groups.filter(({ isPostponed }) => isPostponed).map(({ members }) => members);
  }
  for (const [i, scan] of scans.entries()) scans[i] = joined.get(scan) ?? scan;
}
