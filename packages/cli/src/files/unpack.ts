// Streams a file, or every file within it, without writing to disk.

import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { messageOf, SunhitError } from '@sunhit/analysis';
import { checkLimit, unreadable } from '@sunhit/bindings/internal';
import { gunzip, tarMembers, zipMembers } from './formats.js';
import { HEAD_BYTES, type Kind, kindOf } from './kinds.js';
import { type Bytes, collect, peek } from './streams.js';

/** An archive may inflate to this many times its size, or to the least budget if that is more. */
const MAX_INFLATION = 200;
const LEAST_BUDGET = 2 ** 30;

/** A file that is no container. */
export interface Leaf {
  /** Within an archive: the archive's path, a slash, and the member's name. */
  path: string;
  kind: Exclude<Kind, 'gzip' | 'tar' | 'zip'>;
  size: number | null;
  bytes: Bytes;
  isCompressed: boolean;
}

export interface Visitor {
  /** What it throws goes to `fault`, unless it is a crash. */
  leaf(leaf: Leaf): Promise<void>;
  fault(path: string, error: SunhitError): void;
  /** Called as bytes go by. */
  alive?(): void;
}

/** Ends the whole archive, not just one member. */
class Exhausted extends SunhitError {}

class Unpacker {
  private readonly visitor: Visitor;
  private readonly root: string;
  private budget: number;
  private members = 0;

  constructor(root: string, size: number, visitor: Visitor) {
    this.root = root;
    this.visitor = visitor;
    this.budget = Math.max(LEAST_BUDGET, MAX_INFLATION * size);
  }

  /** Counts what a container gives against the budget, and names the container in its faults. */
  private async *metered(bytes: Bytes, container: string): Bytes {
    try {
      for await (const piece of bytes) {
        this.visitor.alive?.();
        if (container !== 'tar') this.budget -= piece.length;
        if (this.budget < 0)
          throw new Exhausted(
            'limit-exceeded',
            `over the limit on inflation (${MAX_INFLATION} times the archive's size)`,
          );
        yield piece;
      }
    } catch (error) {
      throw damaged(container, error);
    }
  }

  async visit(
    path: string,
    size: number | null,
    stream: Bytes,
    depth: number,
    isCompressed = false,
  ): Promise<void> {
    try {
      const { head, whole: bytes } = await peek(stream, HEAD_BYTES);
      const kind = kindOf(head);
      if (kind !== 'gzip' && kind !== 'tar' && kind !== 'zip')
        return await this.visitor.leaf({ path, kind, size, bytes, isCompressed });
      checkLimit('archive nesting', depth + 1);
      if (kind !== 'gzip') return await this.visitMembers(path, kind, size, bytes, depth);
      const inflated = gunzip(bytes, size) as AsyncGenerator<Uint8Array>;
      await this.visit(path, null, this.metered(inflated, kind), depth + 1, true).finally(() =>
        inflated.return(undefined),
      );
    } catch (error) {
      if (!(error instanceof SunhitError) || (error instanceof Exhausted && path !== this.root)) throw error;
      this.visitor.fault(path, error);
    }
  }

  private async visitMembers(
    path: string,
    kind: 'tar' | 'zip',
    size: number | null,
    bytes: Bytes,
    depth: number,
  ): Promise<void> {
    const members =
      kind === 'tar' ? tarMembers(bytes) : zipMembers(depth === 0 ? path : await collect(bytes, size));
    try {
      for (;;) {
        const { done, value: member } = await members
          .next()
          .catch((error) => Promise.reject(damaged(kind, error)));
        if (done) return;
        checkLimit('files in an archive', ++this.members);
        await this.visit(
          `${path}/${member.name.replace(/^\.\//, '')}`,
          member.size,
          this.metered(member.bytes, kind),
          depth + 1,
        );
      }
    } finally {
      await members.return(undefined);
    }
  }
}

function damaged(container: string, error: unknown): SunhitError {
  if (error instanceof SunhitError) return error;
  const isCutOff = /unexpected end|end of central directory|premature close|destroyed/i.test(
    messageOf(error),
  );
  return new SunhitError(
    'damaged-file',
    isCutOff ? `cut off: the ${container} ends early` : `damaged ${container}: ${messageOf(error)}`,
  );
}

/** Each fault costs only the member that it is in, or what is left of its container. */
export async function unpack(path: string, visitor: Visitor): Promise<void> {
  const stats = await stat(path).catch(() => null);
  const file = createReadStream(path, { highWaterMark: 1 << 18 });
  async function* bytes(): Bytes {
    try {
      yield* file;
    } catch (error) {
      throw unreadable(error);
    }
  }
  const size = stats?.isFile() ? stats.size : null;
  await new Unpacker(path, size ?? 0, visitor).visit(path, size, bytes(), 0).finally(() => file.destroy());
}
