// Finds the plain files within an input, through any codecs and archives, without writing to disk.

import { SunhitError } from '@sunhit/analysis';
import type { Codec } from '../codecs/codec.js';
import { identify, type Kind } from '../io/identify.js';
import { whenReady } from '../io/pending.js';
import { type ByteSource, readBytes } from '../io/source.js';
import { StreamWindow } from '../io/stream-window.js';
import { type Bytes, streamOf } from '../io/streams.js';
import { checkLimit, LIMITS } from '../limits.js';
import { type ArchiveType, type Chain, cutOff, type Entry, memberPath } from './entry.js';
import { type Content, checkCount, contentOf, entriesIn, entriesOf, expanded } from './members.js';
import { tarChain } from './tar.js';

/** An input may inflate to this many times its size, or to the least budget if that is more. */
const MAX_INFLATION = 200;
const LEAST_BUDGET = 2 ** 30;
/** So much of a stream is read before it is asked what it is. */
const HEAD_BYTES = 512 << 10;
/** And so much if it may be HDF5 behind a user block. */
const LONG_HEAD_BYTES = 17 << 20;

/** A file that is neither packed nor an archive. It is valid during the call that it is given to; but see `keepPieces`. */
export interface PlainFile {
  /** Within an archive: the archive's path, a slash, and the member's name. */
  path: string;
  kind: Kind;
  /** False only for the input itself. */
  isPacked: boolean;
  /** All of the file if `isWhole`, else its first 512 KiB or more. */
  head: ByteSource;
  isWhole: boolean;
  /** Reads all of it, within the limit on inflated size. With a `cut`, that is all before its packing was cut off. */
  whole(): Promise<{ source: ByteSource; cut?: SunhitError }>;
  /** All of it as a stream, of any length. Call either this or `whole`. */
  bytes(): Bytes;
}

export interface Visitor {
  /** A SunhitError that it throws goes to `fault`. */
  file(file: PlainFile): Promise<void>;
  fault(path: string, error: SunhitError): void;
  /** Hears of an archive before its files. A SunhitError that it throws goes to `fault`. */
  archive?(path: string, type: ArchiveType): void;
  /** Called as bytes and files go by. */
  alive?(): void;
  /** Gives the visitor for the next member of a remote archive. With it, several members are visited at once. */
  fork?(): Visitor;
}

/** Ends the whole input, not just one member. */
class Exhausted extends SunhitError {}

type Opened = Omit<PlainFile, 'path' | 'isPacked'> & { window?: StreamWindow; again?(): Bytes };

async function openSource(source: ByteSource): Promise<Opened> {
  const bytes = (): Bytes => streamOf(source);
  const kind = await whenReady(() => identify(source));
  return { kind, head: source, isWhole: true, whole: async () => ({ source }), bytes, again: bytes };
}

async function openStream(window: StreamWindow, again: Opened['again']): Promise<Opened> {
  const held = (): ByteSource => window.source(0, window.end);
  await window.fill(HEAD_BYTES);
  let kind = identify(held());
  const isText = kind.type === 'text' || (kind.type === 'codec' && kind.codec.isText);
  // A user block is filled up with zeros.
  if (kind.type === 'other' || (isText && readBytes(held(), window.end - 1, 1)[0] === 0)) {
    await window.fill(LONG_HEAD_BYTES);
    kind = identify(held());
  }
  // What a damaged stream gave says little about what it was.
  if (window.fault && (kind.type === 'empty' || kind.type === 'other')) throw window.fault;
  const whole: Opened['whole'] = async () => {
    await window.fill(LIMITS['inflated size'] + 1);
    checkLimit('inflated size', window.end);
    // Other damage may have changed bytes that came before it.
    if (window.fault && !window.fault.message.startsWith('cut off')) throw window.fault;
    return { source: held(), cut: window.fault };
  };
  const isWhole = window.isEnded && !window.fault;
  return { kind, head: held(), isWhole, whole, bytes: () => window.stream(0), window, again };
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
  if (storedSize > 2 * HEAD_BYTES && !entry.stretches) {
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

/** What a whole input may still inflate to, and how many files it has held so far. */
interface Account {
  budget: number;
  members: number;
}

class Unpacker {
  private readonly visitor: Visitor;
  private readonly account: Account;

  constructor(account: Account, visitor: Visitor) {
    this.visitor = visitor;
    this.account = account;
  }

  /** @param depth How many codecs and archives lie around the content. */
  async visit(path: string, open: () => Content | Promise<Content>, depth: number): Promise<void> {
    let window: StreamWindow | undefined;
    try {
      const content = await open();
      if ('bytes' in content) window = new StreamWindow(content.bytes);
      const opened = await ('bytes' in content
        ? openStream(window as StreamWindow, content.again)
        : openSource(content));
      const { kind } = opened;
      if (kind.type !== 'codec' && kind.type !== 'tar' && kind.type !== 'zip')
        return await this.visitor.file({ ...opened, path, isPacked: depth > 0 });
      checkLimit('archive nesting', depth + 1);
      if (kind.type === 'codec') await this.visit(path, () => this.decoded(opened, kind.codec), depth + 1);
      else await this.visitArchive(path, opened, kind.type, depth + 1);
    } catch (error) {
      if (!(error instanceof SunhitError) || (error instanceof Exhausted && depth > 0)) throw error;
      this.visitor.fault(path, error);
    } finally {
      await window?.close();
    }
  }

  private async decoded({ bytes, again }: Opened, codec: Codec): Promise<Content> {
    const decode = await codec.load();
    return { bytes: this.metered(decode(bytes())), again: again && (() => decode(again())) };
  }

  private async *metered(bytes: Bytes): Bytes {
    for await (const piece of bytes) {
      this.visitor.alive?.();
      this.account.budget -= piece.length;
      if (this.account.budget < 0) {
        const limit = `${MAX_INFLATION} times the archive's size`;
        throw new Exhausted('limit-exceeded', `over the limit on inflation (${limit})`);
      }
      yield piece;
    }
  }

  private async visitArchive(path: string, opened: Opened, type: ArchiveType, depth: number): Promise<void> {
    this.visitor.archive?.(path, type);
    const { window, again } = opened;
    if (window && type === 'tar') {
      const entries = entriesOf(streamedChain(window), again && (() => this.countStreamed(again())));
      return this.visitEntries(path, entries, (entry) => streamedContent(window, entry), depth);
    }
    const { source, cut } = await opened.whole();
    if (cut) throw cut;
    const open = async (entry: Entry): Promise<Content> => {
      const content = await whenReady(() => contentOf(source, entry));
      return 'bytes' in content ? { ...content, bytes: this.metered(content.bytes) } : content;
    };
    const { fork } = this.visitor;
    if (!source.isRemote || !fork) return this.visitEntries(path, entriesIn(source, type), open, depth);
    const { visitAtOnce } = await import('../remote/members.js');
    await visitAtOnce(source, entriesIn(source, type), open, async (entry, openMember) => {
      checkLimit('files in an archive', ++this.account.members);
      await new Unpacker(this.account, fork()).visit(memberPath(path, entry), openMember, depth);
    });
  }

  private async visitEntries(
    path: string,
    entries: AsyncIterable<Entry>,
    open: (entry: Entry) => Promise<Content>,
    depth: number,
  ): Promise<void> {
    for await (const entry of entries) {
      this.visitor.alive?.();
      checkLimit('files in an archive', ++this.account.members);
      await this.visit(memberPath(path, entry), () => open(entry), depth);
    }
  }

  /** A pass over the headers alone. The pass that reads the files pays for the inflation again. */
  private async countStreamed(bytes: Bytes): Promise<void> {
    const { budget } = this.account;
    const window = new StreamWindow(this.metered(bytes));
    await checkCount(streamedChain(window)).finally(() => window.close());
    this.account.budget = budget;
  }
}

/** Gives the visitor each plain file in an input. A fault costs only the file that it is in, or the rest of its archive. */
export function unpack(path: string, content: Content, visitor: Visitor): Promise<void> {
  const budget = Math.max(LEAST_BUDGET, MAX_INFLATION * ('size' in content ? content.size : 0));
  return new Unpacker({ budget, members: 0 }, visitor).visit(path, () => content, 0);
}
