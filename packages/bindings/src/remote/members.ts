// The members of a remote tar or zip. Each takes a few round trips, so several are read at once.

import type { Entry } from '../containers/entry.js';
import type { Content } from '../containers/members.js';
import { Gate } from '../io/ranges-gate.js';
import { likelyHeadBytes, withLearnedHead } from '../io/ranges-heads.js';
import type { ByteSource } from '../io/source.js';

/** The members that are read at once are this large together, and each counts as at least the second figure. */
const BYTES_AT_ONCE = 8 << 20;
const LEAST_MEMBER_BYTES = BYTES_AT_ONCE / 16;
/** Room for the header before a member, with a long name. */
const HEADER_BYTES = 2048;

/** Has a member's header and its likely head fetched in one request. In a tar, that is the next member's. */
function announce(archive: ByteSource, { name, offset, storedSize, zip }: Entry): void {
  const headBytes = zip?.method ? BYTES_AT_ONCE : likelyHeadBytes(name);
  if (zip) archive.expect?.(offset, HEADER_BYTES + Math.min(headBytes, storedSize));
  else archive.expect?.(offset + storedSize, HEADER_BYTES + Math.min(headBytes, storedSize));
}

/**
 * Starts `visit` for each member in the archive's order, and ends when all have ended.
 * @param visit Gets a function that opens the member.
 */
export async function visitAtOnce(
  archive: ByteSource,
  entries: AsyncIterable<Entry>,
  open: (entry: Entry) => Promise<Content>,
  visit: (entry: Entry, open: () => Promise<Content>) => Promise<void>,
): Promise<void> {
  const gate = new Gate(BYTES_AT_ONCE);
  const failures: unknown[] = [];
  try {
    for await (const entry of entries) {
      const leave = await gate.enter(Math.max(entry.size, LEAST_MEMBER_BYTES));
      let learning: ByteSource | undefined;
      announce(archive, entry);
      visit(entry, async () => {
        const content = await open(entry);
        if ('bytes' in content) return content;
        learning = withLearnedHead(content, entry.name);
        return learning;
      })
        .then(() => learning?.close?.())
        .catch((error) => failures.push(error))
        .finally(leave);
      if (failures.length > 0) break;
    }
  } finally {
    await gate.enter(BYTES_AT_ONCE);
  }
  if (failures.length > 0) throw failures[0];
}
