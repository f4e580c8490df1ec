// What an output may replace: an empty file, or an earlier output of its own kind. Never an input.

import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import {
  decodeFile,
  describeKind,
  identify,
  openPath,
  readBytes,
  unreadable,
} from '@sunhit/bindings/internal';
import { Failure } from '../terminal.js';
import { isGzipName } from './output-name.js';
import { isSameFile, realPath } from './same-file.js';

export interface OutputKind {
  /** Completes "The file is not …", as in "a hit list". */
  name: string;
  /** Whether a file that begins with this text is an earlier output of this kind. */
  matches(head: string): boolean;
}

/** All files that a command reads or keeps: its paths, --config, --flux and --db. */
export type Inputs = readonly (string | undefined)[];

const HEAD_BYTES = 16_384;
/** The files that SQLite keeps beside a database are part of it. */
const DATABASE_COMPANION = /-(wal|shm|journal)$/;

/** Does something to an output, and names the output in any error. */
export function writing<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof Failure
      ? error
      : new Failure(`cannot write ${path}: ${unreadable(error).message}`);
  }
}

/** A pipe, a device or an open descriptor. It is written as it is, and never replaced. */
export function isStream(path: string): boolean {
  if (/^\/dev\/std(out|err)$|^\/(dev|proc\/\w+)\/fd\/\d+$/.test(path)) return true;
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

/** The text that a file begins with. Throws if it holds no text. */
function headOf(path: string): string {
  const source = openPath(path);
  try {
    const kind = identify(source);
    const head = readBytes(source, 0, HEAD_BYTES);
    if (kind.type === 'text' || kind.type === 'empty') return decodeFile(head);
    if (kind.type !== 'codec' || kind.codec.name !== 'gzip' || !isGzipName(path))
      throw new Error(`it is ${describeKind(kind)}, which would be lost. Give another name.`);
    const zlib = process.getBuiltinModule('node:zlib');
    const text = decodeFile(zlib.gunzipSync(head, { finishFlush: zlib.constants.Z_SYNC_FLUSH }));
    if (text.includes('\0')) throw new Error('it holds packed data, which would be lost. Give another name.');
    return text;
  } finally {
    source.close();
  }
}

/**
 * Call it before any work is done, so that a slip of the hand costs neither a file nor hours.
 *
 * @param kind What will be written. Without it, any text may be replaced.
 * @throws Failure if `path` cannot be written, is one of `inputs`, or holds something of another kind.
 */
export function checkOutput(path: string, kind?: OutputKind, inputs: Inputs = []): void {
  writing(path, () => {
    if (path === '') throw new Error('the name is empty');
    if (isStream(path)) return;
    const target = realPath(path);
    const owner = target.replace(DATABASE_COMPANION, '');
    const input = inputs.find((each) => each && (isSameFile(each, target) || isSameFile(each, owner)));
    if (path.endsWith(sep) || statSync(target, { throwIfNoEntry: false })?.isDirectory())
      throw new Error("it is a folder. Give a file's name.");
    if (input)
      throw new Error(
        `${input === path ? 'it' : `it is the same file as ${input}, which`} is an input of this command and would be lost. Give another name.`,
      );
    let existing = target;
    while (!existsSync(existing)) existing = dirname(existing);
    accessSync(existing, constants.W_OK);
    if (existing !== target) return;
    const head = headOf(path);
    const holdsNothing = /^\s*(\[\s*\])?\s*$/.test(head);
    if (kind && !holdsNothing && !kind.matches(head))
      throw new Error(
        `it exists and is not ${kind.name}, so it would be lost. Give another name, or remove it.`,
      );
  });
}
