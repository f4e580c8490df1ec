import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { SunhitError } from '@sunhit/analysis';
import { isUrl, loadRemote, nameOfUrl, naming, streamOf } from '@sunhit/bindings/internal';
import { showAs } from '../terminal.js';

let folder: string | undefined;
let copies = 0;

function temporaryFolder(): string {
  if (!folder) process.once('exit', () => rmSync(folder as string, { recursive: true, force: true }));
  folder ??= mkdtempSync(join(tmpdir(), 'sunhit-'));
  return folder;
}

/**
 * The path of a file that SQLite must have on disk. A remote one is fetched; its copy is removed when the command
 * ends, and messages call it by the URL.
 * @throws SunhitError that names the file.
 */
export async function onDisk(url: string): Promise<string> {
  if (!isUrl(url)) return url;
  const [path, name] = [join(temporaryFolder(), `${++copies}.db`), nameOfUrl(url)];
  showAs(path, name);
  try {
    await (await loadRemote()).withUrl(url, (source) => pipeline(streamOf(source), createWriteStream(path)));
  } catch (error) {
    throw error instanceof SunhitError ? naming(name, error) : error;
  }
  return path;
}
