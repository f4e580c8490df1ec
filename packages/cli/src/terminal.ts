// Results go to standard output; all else goes to standard error.

export const EXIT = { done: 0, partial: 1, unusable: 2, alert: 3 } as const;

/** A wrong call, or input with which nothing can be done. Its message is all that the user needs. */
export class Failure extends Error {}

/** Names come from files, and must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '\ufffd');
}

const aliases = new Map<string, string>();

/** Has every message say `name` in place of `text`. */
export function showAs(text: string, name: string): void {
  aliases.set(text, name);
}

export function aliased(message: string): string {
  for (const [text, name] of aliases) message = message.replaceAll(text, () => name);
  return message;
}

export function note(message: string): void {
  // On a terminal, the line may hold a progress bar.
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${printable(aliased(message))}\n`);
}

export function warn(message: string): void {
  note(`sunhit: ${message}`);
}

/** Resolves once the text is on its way, so that a slow reader holds the writer back. */
export function print(text: string): Promise<void> {
  return new Promise((resolve) => process.stdout.write(text, () => resolve()));
}

export function printJson(value: unknown): Promise<void> {
  return print(`${JSON.stringify(value, null, 2)}\n`);
}

export function guardStreams(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // The reader has what it wanted, as with `| head`.
    if (error.code === 'EPIPE') process.exit(EXIT.done);
    warn(`cannot write the output: ${error.message}`);
    process.exit(EXIT.unusable);
  });
  process.stderr.on('error', () => {});
}

export { counted } from '@sunhit/analysis';
