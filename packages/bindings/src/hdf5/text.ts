const utf8 = new TextDecoder('utf-8', { fatal: true });
/** Up to this length, a loop beats the call to a TextDecoder. */
const SHORT = 24;

/** Makes a string of four characters at a time, and so a quarter of the garbage. */
function shortText(bytes: Uint8Array, start: number, end: number): string {
  let text = '';
  let at = start;
  for (; at + 4 <= end; at += 4)
    text += String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);
  for (; at < end; at++) text += String.fromCharCode(bytes[at]);
  return text;
}

/** Text up to the first NUL, as UTF-8 if it is that and else as Latin-1: files mislabel their encoding. */
export function decodeText(bytes: Uint8Array, start: number, limit: number): string {
  let at = start;
  const shortLimit = Math.min(limit, start + SHORT);
  while (at < shortLimit && bytes[at] > 0 && bytes[at] < 128) at++;
  if (at === limit || bytes[at] === 0) return shortText(bytes, start, at);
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
