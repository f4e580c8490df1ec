import { lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

/**
 * The absolute path of a file with all links followed, also if the file does not exist yet.
 *
 * @throws The system's error for a loop of links, or for a file where a folder should be.
 */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    // The root of a Windows drive that does not exist is its own parent.
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT' || dirname(path) === path) throw error;
  }
  const folder = realPath(dirname(path));
  const real = join(folder, basename(path));
  const isDanglingLink = lstatSync(real, { throwIfNoEntry: false })?.isSymbolicLink();
  return isDanglingLink ? realPath(resolve(folder, readlinkSync(real))) : real;
}

/** Whether two paths lead to one file, by any spelling, symbolic link or hard link. */
export function isSameFile(a: string, b: string): boolean {
  try {
    if (realPath(a) === realPath(b)) return true;
    const [first, second] = [a, b].map((path) => statSync(path, { bigint: true }));
    // Some file systems give every file the inode 0.
    return first.ino !== 0n && first.ino === second.ino && first.dev === second.dev;
  } catch {
    return false;
  }
}
