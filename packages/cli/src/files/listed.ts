// The paths on standard input. A file's hits may belong to a sibling that is listed much later, so once a name
// holds a moment, the list is read to its end first. It waits on disk, and only hashes stay in memory.

import { closeSync, createReadStream, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { isUrl, LineSplitter, shownPath, siblingKey } from '@sunhit/bindings/internal';
import { noteInput } from '../remote/inputs.js';
import { PathSet } from './path-set.js';

/** A list that grows by fewer paths in this time is a live feed, and has no end to wait for. */
const LIVE_FEED = { paths: 50, ms: 2000 };

const listed = new PathSet();

/** Of an absolute path that names a moment, or of a folder. */
export function isListed(path: string): boolean {
  return listed.has(path);
}

export function noteListed(path: string): void {
  if (isUrl(path)) noteInput(path);
  else listed.add(resolve(path));
}

/** Lines that end with a line end or NUL, as many at a time as have arrived. */
async function* linesOf(texts: AsyncIterable<string>): AsyncGenerator<string[]> {
  const paths: string[] = [];
  const lines = new LineSplitter((line) => line && paths.push(line));
  for await (const text of texts) {
    lines.push(text.replaceAll('\0', '\n').replace(/^\ufeff/, ''));
    yield paths.splice(0);
  }
  lines.end();
  yield paths;
}

/** An open file that has no name, so that nothing is left behind however the command ends. */
function openSpool(): number {
  const folder = mkdtempSync(join(tmpdir(), 'sunhit-'));
  const spool = openSync(join(folder, 'paths'), 'w+');
  rmSync(folder, { recursive: true, force: true });
  return spool;
}

const hasKey = (path: string): boolean => siblingKey(shownPath(path)) !== null;

export async function* listedPaths(): AsyncGenerator<string[]> {
  const lines = linesOf(process.stdin.setEncoding('utf8'));
  let next = lines.next();

  async function spoolRest(spool: number): Promise<void> {
    for (let count = LIVE_FEED.paths; count >= LIVE_FEED.paths; ) {
      count = 0;
      const timeout = setTimeout(LIVE_FEED.ms, null, { ref: false });
      for (;;) {
        const arrived = await Promise.race([timeout, next]);
        if (arrived?.done) return;
        if (!arrived) break;
        next = lines.next();
        count += arrived.value.length;
        arrived.value.filter(hasKey).forEach(noteListed);
        writeFileSync(spool, arrived.value.map((path) => `${path}\n`).join(''));
      }
    }
  }

  for (let arrived = await next; !arrived.done; arrived = await next) {
    if (!arrived.value.some(hasKey)) {
      yield arrived.value;
      next = lines.next();
      continue;
    }
    const spool = openSpool();
    try {
      await spoolRest(spool);
      yield* linesOf(createReadStream('', { fd: spool, start: 0, encoding: 'utf8', autoClose: false }));
    } finally {
      closeSync(spool);
    }
  }
}
