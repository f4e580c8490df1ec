import { counted } from '../terminal.js';

/** Words from files can differ without end, and a closing count must stay short. */
const MAX_KINDS = 12;

/** Counts files by a few words about each, and keeps the first as an example. */
export class KindsCount {
  private readonly kinds = new Map<string, { count: number; example: string }>();
  private others = 0;

  add(words: string, path: string): void {
    const kind = this.kinds.get(words);
    if (kind) kind.count++;
    else if (this.kinds.size < MAX_KINDS) this.kinds.set(words, { count: 1, example: path });
    else this.others++;
  }

  /** The commonest first. */
  lines(heading: string): string[] {
    if (this.kinds.size === 0) return [];
    const lines = [...this.kinds]
      .sort((a, b) => b[1].count - a[1].count)
      .map(
        ([words, { count, example }]) =>
          `  ${counted(count, 'file')}: ${words} (${example}${count > 1 ? ', …' : ''})`,
      );
    return [
      heading,
      ...lines,
      ...(this.others > 0 ? [`  ${counted(this.others, 'file')} of other kinds`] : []),
    ];
  }
}
