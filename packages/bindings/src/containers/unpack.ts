// Finds the plain files within an input, through any codecs and archives, without writing to disk.

import { SunhitError } from '@sunhit/analysis';
import type { Codec } from '../codecs/codec.js';
import { identify, type Kind } from '../io/identify.js';
import { whenReady } from '../io/pending.js';
import { type ByteSource, readBytes } from '../io/source.js';
import { StreamWindow } from '../io/stream-window.js';
import { type Bytes, streamOf } from '../io/streams.js';
import { checkLimit, LIMITS } from '../limits.js';
import type { ArchiveType } from './entry.js';
import type { Content } from './members.js';
import type { Descent } from './visit-archive.js';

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
  /**
   * All of it as a stream, of any length. Call either this or `whole`.
   * With `recycles`, each piece may be overwritten once the next is asked for.
   */
  bytes(manner?: { recycles: boolean }): Bytes;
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

export type Opened = Omit<PlainFile, 'path' | 'isPacked'> & { window?: StreamWindow; again?(): Bytes };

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
  const bytes: Opened['bytes'] = (manner) => window.stream(0, undefined, manner?.recycles);
  return { kind, head: held(), isWhole, whole, bytes, window, again };
}

/** What a whole input may still inflate to, and how many files it has held so far. */
export interface Account {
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
      if (kind.type === 'codec')
        return await this.visit(path, () => this.decoded(opened, kind.codec), depth + 1);
      const { visitArchive } = await import('./visit-archive.js');
      await visitArchive(path, opened, kind.type, this.descent(depth + 1));
    } catch (error) {
      if (!(error instanceof SunhitError) || (error instanceof Exhausted && depth > 0)) throw error;
      this.visitor.fault(path, error);
    } finally {
      await window?.close();
    }
  }

  private descent(depth: number): Descent {
    const { account, visitor } = this;
    return {
      account,
      visitor,
      metered: (bytes) => this.metered(bytes),
      visit: (path, open, own) => new Unpacker(account, own).visit(path, open, depth),
    };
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
}

/** Gives the visitor each plain file in an input. A fault costs only the file that it is in, or the rest of its archive. */
export function unpack(path: string, content: Content, visitor: Visitor): Promise<void> {
  const budget = Math.max(LEAST_BUDGET, MAX_INFLATION * ('size' in content ? content.size : 0));
  return new Unpacker({ budget, members: 0 }, visitor).visit(path, () => content, 0);
}
