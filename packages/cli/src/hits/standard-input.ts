// `-` stands for paths on standard input. People pipe the data itself there too.

import { once } from 'node:events';
import { bytesSource, decodeFile, identify, isHitList } from '@sunhit/bindings/internal';

/** Enough for a list's title lines and header. */
const HEAD_BYTES = 16_384;

/** Looks at the start of standard input, and puts it back. */
async function peek(): Promise<Buffer> {
  const { stdin } = process;
  const ended = once(stdin, 'end').then(() => true);
  for (let hasEnded = false; !hasEnded; ) {
    const head: Buffer | null = stdin.read(HEAD_BYTES);
    if (head) {
      stdin.unshift(head);
      return head;
    }
    hasEnded = await Promise.race([once(stdin, 'readable').then(() => false), ended]);
  }
  return Buffer.alloc(0);
}

/** Whether standard input holds a file's content, such as a hit list or an archive, instead of paths. */
export async function holdsContent(): Promise<boolean> {
  const head = await peek();
  const { type } = identify(bytesSource(head));
  // Paths that end with NUL are of no known kind.
  return type === 'text' ? isHitList(decodeFile(head)) : type !== 'empty' && type !== 'other';
}
