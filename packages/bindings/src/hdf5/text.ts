import { spells } from '../io/source.js';

const utf8 = new TextDecoder('utf-8', { fatal: true });
/** Up to this length, a loop beats the call to a TextDecoder. */
const SHORT = 24;

/** Short texts that were decoded before, by a hash. Names and dates repeat, and a string that is known is no garbage. */
const known: string[] = Array(512).fill('');

function shortText(bytes: Uint8Array, start: number, end: number, hash: number): string {
  const slot = (hash ^ (hash >> 9)) & (known.length - 1);
  if (known[slot].length === end - start && spells(bytes, start, known[slot])) return known[slot];
  let text = '';
  let at = start;
  for (; at + 3 <= end; at += 3) text += String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2]);
  for (; at < end; at++) text += String.fromCharCode(bytes[at]);
  known[slot] = text;
  return text;
}

/** Text up to the first NUL, as UTF-8 if it is that and else as Latin-1: files mislabel their encoding. */
export function decodeText(bytes: Uint8Array, start: number, limit: number): string {
  let at = start;
  let hash = 0;
  const shortLimit = Math.min(limit, start + SHORT);
  for (; at < shortLimit && bytes[at] > 0 && bytes[at] < 128; at++)
    hash = (Math.imul(hash, 31) + bytes[at]) | 0;
  if (at === limit || bytes[at] === 0) return shortText(bytes, start, at, hash);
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
