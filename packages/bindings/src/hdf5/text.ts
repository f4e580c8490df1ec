const utf8 = new TextDecoder('utf-8', { fatal: true });
/** Up to this length, a loop beats the call to a TextDecoder. */
const SHORT = 16;

/** Text up to the first NUL, as UTF-8 if it is that and else as Latin-1: files mislabel their encoding. */
export function decodeText(bytes: Uint8Array, start: number, limit: number): string {
  if (limit - start <= SHORT) {
    let text = '';
    let at = start;
    while (at < limit && bytes[at] > 0 && bytes[at] < 128) text += String.fromCharCode(bytes[at++]);
    if (at === limit || bytes[at] === 0) return text;
  }
  const padded = bytes.subarray(start, limit);
  const end = padded.indexOf(0);
  const text = end < 0 ? padded : padded.subarray(0, end);
  try {
    return utf8.decode(text);
  } catch {
    return Array.from(text, (code) => String.fromCharCode(code)).join('');
  }
}

/** Texts of `size` bytes each. Single characters are joined along the last axis, as netCDF stores text. */
export function decodeTexts(bytes: Uint8Array, size: number, shape: number[]): string[] {
  const length = size === 1 ? (shape.at(-1) ?? 1) : size;
  const texts: string[] = [];
  for (let at = 0; at < bytes.length; at += length) texts.push(decodeText(bytes, at, at + length));
  return texts;
}
