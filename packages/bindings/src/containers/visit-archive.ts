// Goes through the files of a tar or a zip for `unpack`, in a stream or in place.

import { whenReady } from '../io/pending.js';
import { StreamWindow } from '../io/stream-window.js';
import type { Bytes } from '../io/streams.js';
import { checkLimit } from '../limits.js';
import { type ArchiveType, type Chain, cutOff, type Entry, memberPath } from './entry.js';
import { type Content, checkCount, contentOf, entriesIn, entriesOf, expanded } from './members.js';
import { tarChain } from './tar.js';
import type { Account, Opened, Visitor } from './unpack.js';

/** Up to this size, a file of a streamed tar is held whole. A larger one is a stream of its own. */
const HELD_BYTES = 1 << 20;

/** The way from an archive into its files. */
export interface Descent {
  account: Account;
  visitor: Visitor;
  /** The same bytes, charged to the account as they go by. */
  metered(bytes: Bytes): Bytes;
  visit(path: string, open: () => Content | Promise<Content>, visitor: Visitor): Promise<void>;
}

/** A tar in a stream. Its window lets go of all that lies before the entry being read. */
function streamedChain(window: StreamWindow): Chain {
  const chain = tarChain((position, length) => window.bytesAt(position, length));
  return {
    first: 0,
    stepAt(position) {
      window.discard(position);
      return chain.stepAt(position);
    },
  };
}

async function streamedContent(window: StreamWindow, entry: Entry): Promise<Content> {
  const { offset, storedSize } = entry;
  if (storedSize > HELD_BYTES && !entry.stretches) {
    const bytes = async function* (): Bytes {
      yield* window.stream(offset, storedSize);
      if (window.end < offset + storedSize) throw cutOff('tar');
    };
    return { bytes: bytes() };
  }
  checkLimit('inflated size', storedSize);
  await window.fill(offset + storedSize);
  if (window.end < offset + storedSize) throw window.fault ?? cutOff('tar');
  return expanded(window.source(offset, storedSize), entry);
}

/** A pass over the headers alone. The pass that reads the files pays for the inflation again. */
async function countStreamed(bytes: Bytes, { account, metered }: Descent): Promise<void> {
  const { budget } = account;
  const window = new StreamWindow(metered(bytes));
  await checkCount(streamedChain(window)).finally(() => window.close());
  account.budget = budget;
}

async function visitEntries(
  path: string,
  entries: AsyncIterable<Entry>,
  open: (entry: Entry) => Promise<Content>,
  { account, visitor, visit }: Descent,
): Promise<void> {
  for await (const entry of entries) {
    visitor.alive?.();
    checkLimit('files in an archive', ++account.members);
    await visit(memberPath(path, entry), () => open(entry), visitor);
  }
}

export async function visitArchive(
  path: string,
  opened: Opened,
  type: ArchiveType,
  descent: Descent,
): Promise<void> {
  const { account, visitor, metered, visit } = descent;
  visitor.archive?.(path, type);
  const { window, again } = opened;
  if (window && type === 'tar') {
    const entries = entriesOf(streamedChain(window), again && (() => countStreamed(again(), descent)));
    return visitEntries(path, entries, (entry) => streamedContent(window, entry), descent);
  }
  const { source, cut } = await opened.whole();
  if (cut) throw cut;
  const open = async (entry: Entry): Promise<Content> => {
    const content = await whenReady(() => contentOf(source, entry));
    return 'bytes' in content ? { ...content, bytes: metered(content.bytes) } : content;
  };
  const { fork } = visitor;
  if (!source.isRemote || !fork) return visitEntries(path, entriesIn(source, type), open, descent);
  const { visitAtOnce } = await import('../remote/members.js');
  await visitAtOnce(source, entriesIn(source, type), open, async (entry, openMember) => {
    checkLimit('files in an archive', ++account.members);
    await visit(memberPath(path, entry), openMember, fork());
  });
}
