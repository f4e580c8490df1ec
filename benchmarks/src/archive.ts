import { copyFileSync, linkSync, mkdirSync, readdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { identify, openPath } from '@sunhit/bindings/internal';

export interface Archive {
  folder: string;
  files: string[];
}

export function archiveIn(folder: string): Archive {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const files = entries
    .map(({ parentPath, name }) => join(parentPath, name))
    .filter((file) => {
      const source = openPath(file);
      const { type } = identify(source);
      source.close();
      return type === 'hdf5';
    });
  if (files.length === 0) throw new Error(`${folder} holds no HDF5 file.`);
  return { folder, files: files.sort() };
}

/** Hard links, so that `count` files take no more cache than the originals; copies on another file system. */
export function linkedArchive(source: Archive, folder: string, count = source.files.length): Archive {
  const files: string[] = [];
  const originals = [...source.files];
  for (let i = 0; i < count; i++) {
    const index = i % originals.length;
    const file = join(
      folder,
      String(Math.floor(i / originals.length)),
      relative(source.folder, source.files[index]),
    );
    if (dirname(file) !== dirname(files[i - 1] ?? '')) mkdirSync(dirname(file), { recursive: true });
    try {
      linkSync(originals[index], file);
    } catch {
      copyFileSync(originals[index], file);
      originals[index] = file;
    }
    files.push(file);
  }
  return { folder, files };
}

const buffer = new Uint8Array(1 << 22);

/** Reads the files into the page cache. Some machines drop a cache that is not in use within minutes. */
export function warm({ files }: Archive): void {
  for (const file of files) {
    const source = openPath(file);
    for (let at = 0; at < source.size; at += buffer.length)
      source.read(buffer, 0, Math.min(buffer.length, source.size - at), at);
    source.close();
  }
}
