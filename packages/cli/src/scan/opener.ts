import { SunhitError } from '@sunhit/analysis';
import {
  type ByteSource,
  type Content,
  contentOf,
  openPath,
  type RemoteStamp,
} from '@sunhit/bindings/internal';
import type { Found, Stamp, Stamped } from '../files/found.js';

export interface Opened {
  content: Content;
  /** Of a file that is no member of an archive. */
  stamp?: Stamp | RemoteStamp;
  close?(): void;
}

/** Opens an archive again, and makes sure that its list of files still holds. */
export function reopen({ path, size, modifiedMs }: Stamped): ByteSource & { close(): void } {
  const source = openPath(path);
  if (source.size === size && source.modifiedMs === modifiedMs) return source;
  source.close();
  throw new SunhitError('unreadable-file', 'the archive changed while it was read');
}

/** Opens the files of one task. Their archives stay open until it is closed. */
export class Opener {
  private readonly archives = new Map<string, ReturnType<typeof reopen>>();

  open({ path, member }: Found): Opened {
    if (member) return { content: contentOf(this.archive(member.archive), member.entry) };
    const source = openPath(path);
    return { content: source, stamp: source, close: source.close };
  }

  /** Keeps a file open for the time of `use`. */
  async using<Result>(found: Found, use: (opened: Opened) => Promise<Result>): Promise<Result> {
    const opened = this.open(found);
    try {
      return await use(opened);
    } finally {
      opened.close?.();
    }
  }

  close(): void {
    for (const archive of this.archives.values()) archive.close();
    this.archives.clear();
  }

  private archive(stamped: Stamped): ByteSource {
    const archive = this.archives.get(stamped.path) ?? reopen(stamped);
    this.archives.set(stamped.path, archive);
    return archive;
  }
}
