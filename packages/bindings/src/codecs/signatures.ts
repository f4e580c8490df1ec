// How each codec's streams start. A head that ends within the signature matches too: it is a stream, cut off.

function startsWith(head: Uint8Array, signature: string): boolean {
  return head.subarray(0, signature.length).every((byte, i) => byte === signature.charCodeAt(i));
}

export function startsGzip(head: Uint8Array): boolean {
  return startsWith(head, '\x1f\x8b');
}

/** "BZh" and a digit could start a text, so the mark of the first block, or of the end, must follow. */
export function startsBzip2(head: Uint8Array): boolean {
  const mark = head.subarray(4);
  return startsWith(head, 'BZh') && (startsWith(mark, '1AY&SY') || startsWith(mark, '\x17rE8P\x90'));
}

export function startsXz(head: Uint8Array): boolean {
  return startsWith(head, '\xfd7zXZ\0');
}

/** A frame of data, or a skippable one, with which pzstd starts. */
export function startsZstd(head: Uint8Array): boolean {
  return (
    startsWith(head, '\x28\xb5\x2f\xfd') || (head[0] >> 4 === 5 && startsWith(head.subarray(1), '*M\x18'))
  );
}

export function startsCompress(head: Uint8Array): boolean {
  return startsWith(head, '\x1f\x9d');
}

/** The abbreviated heading of WMO-No. 386: TTAAii CCCC YYGGgg, and BBB for a correction or a delayed bulletin. */
export const WMO_HEADING = /[A-Z]{4}(?:\d\d)? [A-Z][A-Z\d]{3} \d{6}(?: [A-Z]{3})?/;

const WMO_OPENING = new RegExp(
  [
    // The length of what follows: with a format number (FTP), with a type (sockets), or between stars (NOAA).
    String.raw`^(?:(\d{8})(?:0[01]|BI|AN|FX)|\*{4}(\d{10})\*{4}\r*\n)?(`,
    // The starting line, with its sequence number.
    String.raw`(?:\x01|ZCZC)?\s*(?:\d{3,5} *\r*\n)?`,
    String.raw`${WMO_HEADING.source} *\r*\n`,
    // NOAA's product identifier.
    String.raw`(?:[A-Z\d]{4,6} *\r\r\n)?)`,
  ].join(''),
);
export const WMO_OPENING_BYTES = 128;

/** The bytes before a bulletin's content, and those that the whole bulletin is said to have (else 0). */
export function wmoOpening(head: Uint8Array): { bytes: number; statedBytes: number } | null {
  const found = WMO_OPENING.exec(String.fromCharCode(...head.subarray(0, WMO_OPENING_BYTES)));
  if (!found) return null;
  const stated = Number(found[1] ?? found[2] ?? 0);
  return { bytes: found[0].length, statedBytes: stated && stated + found[0].length - found[3].length };
}
