import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { messageOf, SunhitError } from '@sunhit/analysis';
import type { ByteSource } from '../io/source.js';

/** "ENOENT: no such file or directory, open 'x'" becomes "no such file or directory". */
export function unreadable(cause: unknown): SunhitError {
  if (cause instanceof SunhitError) return cause;
  return new SunhitError('unreadable-file', messageOf(cause).replace(/^E[A-Z]+: ([^,]*).*/s, '$1'), {
    cause,
  });
}

export function openPath(path: string): ByteSource & { modifiedMs: number; close(): void } {
  let fd: number | undefined;
  try {
    // Without O_NONBLOCK, opening a named pipe would wait for a writer.
    const file = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    fd = file;
    const stats = fstatSync(file);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'is a folder' : 'is not a regular file');
    const read: ByteSource['read'] = (target, at, length, position) => {
      try {
        for (let done = 0, count = 0; done < length; done += count) {
          count = readSync(file, target, at + done, length - done, position + done);
          if (count === 0) throw new Error('shrank while it was read');
        }
      } catch (error) {
        throw unreadable(error);
      }
    };
    return { size: stats.size, modifiedMs: stats.mtimeMs, read, close: () => closeSync(file) };
  } catch (error) {
    if (fd !== undefined) closeSync(fd);
    throw unreadable(error);
  }
}
