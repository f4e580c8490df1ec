// Outputs are written beside their place and then renamed, so that a file is always the old one or the whole new one.

import { closeSync, fsyncSync, openSync, writeFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { print } from '../terminal.js';
import { checkOutput, type Inputs, isStream, type OutputKind, writing } from './output-check.js';
import { Draft, removeDraftsOnSignals } from './output-drafts.js';
import { isGzipName, outputFormat } from './output-name.js';

export { checkOutput, type OutputKind, outputFormat };

export interface Output {
  write(text: string): Promise<void>;
  /** Puts the file in its place. Until then an older file stays as it is. Later writes are appended at once. */
  commit(): Promise<void>;
}

/** Text is gathered up to this length, which also gives gzip enough to compress. */
const BUFFER_CHARACTERS = 1 << 16;

/**
 * Writes a whole file, and makes its folder. It does not ask what the file replaces: `checkOutput` does.
 *
 * @throws Failure if it cannot be written.
 */
export function writeOutput(path: string, content: string | Uint8Array | Iterable<string>): void {
  const pieces = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
  writing(path, () => {
    const draft = isStream(path) ? undefined : new Draft(path);
    const descriptor = draft?.descriptor ?? openSync(path, 'a');
    for (const piece of pieces) writeFileSync(descriptor, piece);
    if (draft) draft.publish();
    else closeSync(descriptor);
  });
}

function fileOutput(path: string): Output {
  let isInPlace = isStream(path);
  let draft: Draft | undefined;
  let descriptor: number | undefined;
  let pending = '';
  let isStarted = false;

  function flush(): void {
    if (isStarted && pending === '') return;
    if (isInPlace) descriptor ??= openSync(path, 'a');
    else if (!draft) {
      removeDraftsOnSignals();
      draft = new Draft(path);
    }
    // A gzip file may be a series of members (RFC 1952, 2.2).
    const content = isGzipName(path) ? process.getBuiltinModule('node:zlib').gzipSync(pending) : pending;
    writeFileSync(descriptor ?? (draft as Draft).descriptor, content);
    [pending, isStarted] = ['', true];
  }

  return {
    async write(text) {
      pending += text;
      if (!isInPlace && pending.length < BUFFER_CHARACTERS) return;
      writing(path, flush);
      // Lets Ctrl-C through.
      await setImmediate();
    },
    async commit() {
      writing(path, () => {
        flush();
        if (isInPlace || !draft) return;
        fsyncSync(draft.descriptor);
        draft.publish();
        isInPlace = true;
      });
    },
  };
}

/**
 * Opens `--out`, or standard output without it. A name that ends with .gz is gzipped. Call it before the work.
 *
 * @throws Failure as `checkOutput` does.
 */
export function openOutput(path: string | undefined, kind: OutputKind, inputs: Inputs): Output {
  if (path === undefined || path === '-' || path === '/dev/stdout')
    return { write: print, async commit() {} };
  checkOutput(path, kind, inputs);
  return fileOutput(path);
}
