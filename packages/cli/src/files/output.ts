import {
  accessSync,
  appendFileSync,
  constants,
  existsSync,
  mkdirSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { openPath, readBytes, unreadable } from '@sunhit/bindings/internal';
import { Failure } from '../terminal.js';
import { HEAD_BYTES, kindOf } from './kinds.js';

function writing(path: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw new Failure(`cannot write ${path}: ${unreadable(error).message}`);
  }
}

export function writeOutput(path: string, content: string | Uint8Array): void {
  writing(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  });
}

export function appendOutput(path: string, text: string): void {
  writing(path, () => appendFileSync(path, text));
}

/** Before any work is done: a slip of the hand must not replace radar data, an archive or a database with text. */
export function checkOutput(path: string): void {
  writing(path, () => {
    let existing = path;
    while (!existsSync(existing)) existing = dirname(existing);
    accessSync(existing, constants.W_OK);
    if (existing !== path) return;
    const stats = statSync(path);
    if (stats.isDirectory()) throw new Error('it is a folder');
    if (!stats.isFile()) return;
    const source = openPath(path);
    const kind = kindOf(readBytes(source, 0, HEAD_BYTES));
    source.close();
    if (kind !== 'text' && kind !== 'empty') throw new Error(`it holds ${kind} data, which would be lost`);
  });
}
