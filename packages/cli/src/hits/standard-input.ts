// `-` stands for paths on standard input. People pipe the data itself there too.

import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { bytesSource, decodeFile, identify, listKindOf } from '@sunhit/bindings/internal';

/** No path is as long. */
const MAX_HEAD_BYTES = 16_384;
const POLL_MS = 5;

/** Looks at the start of standard input, and puts it back. A live feed of paths is not kept waiting after its first. */
async function peek(): Promise<Buffer> {
  const { stdin } = process;
  const ended = once(stdin, 'end').then(
    () => true,
    () => true,
  );
  let seen = 0;
  for (;;) {
    // Asking for a byte more than was put back waits for new data. Only at the end does it give the old alone.
    const head: Buffer | null = stdin.read(Math.max(stdin.readableLength, seen + 1));
    if (head) {
      stdin.unshift(head);
      if (head.length === seen || head.length >= MAX_HEAD_BYTES || /[\0\r\n]/.test(head.toString('latin1')))
        return head;
      seen = head.length;
    }
    // A stream tells that it is readable at once while it holds what was put back, so that is asked again after a pause.
    if (
      await Promise.race([
        seen > 0 ? setTimeout(POLL_MS, false) : once(stdin, 'readable').then(() => false),
        ended,
      ])
    )
      return Buffer.alloc(0);
  }
}

/** Whether standard input holds a file's content, such as a hit list or an archive, instead of paths. */
export async function holdsContent(): Promise<boolean> {
  const head = await peek();
  const { type } = identify(bytesSource(head));
  // Paths that end with NUL are of no known kind.
  return type === 'text' ? listKindOf(decodeFile(head)) !== 'none' : type !== 'empty' && type !== 'other';
}
