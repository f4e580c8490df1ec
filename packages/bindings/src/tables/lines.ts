import { encodingOf } from '../io/encoding.js';
import { checkLimit } from '../limits.js';

/** The bytes that `encodingOf` needs. */
const MARK_BYTES = 4;
/** V8 gives a longer text pages of its own, which costs more than decoding it. */
const PART_BYTES = 1 << 15;
const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** Bytes that are not of the encoding become U+FFFD; those who read a name check for it. */
export function decodeFile(content: Uint8Array | string): string {
  return typeof content === 'string' ? content : new TextDecoder(encodingOf(content)).decode(content);
}

/** Cuts text that arrives in pieces into lines, whatever its encoding and line ends. */
export class LineSplitter {
  private readonly onLine: (line: string, number: number) => void;
  private readonly prepare: ((text: string) => string) | undefined;
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  private head: Uint8Array = new Uint8Array();
  private endsWhole = false;
  private rest = '';
  private count = 0;

  /** @param prepare May add line ends to the text. It sees an unfinished line again with the next piece. */
  constructor(onLine: (line: string, number: number) => void, prepare?: (text: string) => string) {
    this.prepare = prepare;
    this.onLine = onLine;
  }

  push(piece: Uint8Array | string): void {
    if (typeof piece === 'string') this.pushText(piece);
    else
      for (let at = 0; at < piece.length; at += PART_BYTES)
        this.pushText(this.decode(piece.subarray(at, at + PART_BYTES)));
  }

  private pushText(part: string): void {
    const joined = this.rest + part;
    const text = this.prepare?.(joined) ?? joined;
    // A final CR may be half of a CRLF.
    const held = text.endsWith('\r') ? '\r' : '';
    const lines = text.slice(0, text.length - held.length).split(text.includes('\r') ? /\r\n?|\n/ : '\n');
    this.rest = lines.pop() + held;
    for (const line of lines) this.onLine(line, ++this.count);
    checkLimit('line length', this.rest.length);
  }

  end(): void {
    this.push(`${this.decoder?.decode() ?? decodeFile(this.head)}\n`);
  }

  private decode(piece: Uint8Array): string {
    if (this.decoder) {
      // Decoding a piece on its own is quicker, and right if no character is cut at either end.
      const startsWhole = this.endsWhole;
      this.endsWhole = this.decoder.encoding === 'utf-8' && piece[piece.length - 1] < 0x80;
      return startsWhole && this.endsWhole
        ? UTF8.decode(piece)
        : this.decoder.decode(piece, { stream: true });
    }
    this.head = this.head.length === 0 ? piece : Uint8Array.from([...this.head, ...piece]);
    if (this.head.length < MARK_BYTES) return '';
    this.decoder = new TextDecoder(encodingOf(this.head));
    return this.decode(this.head);
  }
}
