// Tar in all its dialects: v7, POSIX ustar and pax, and GNU with its long names and four kinds of sparse file.
// The layouts are those of "Tar Internals" in the GNU tar manual.

import { isTarHeader } from '../io/identify.js';
import { spells } from '../io/source.js';
import { type BytesAt, type Chain, cutOff, damaged, type Entry, type Step, textOf } from './entry.js';

const BLOCK = 512;
/** Of a long name, a pax header or a sparse file's map. */
const MAX_EXTRA_BYTES = 1 << 20;
/** A tar is padded to its blocking factor, which is far smaller. Behind more zeros, no other tar is looked for. */
const MAX_PADDING_BYTES = 4 << 20;
/** Two are usual: pax and a long name. */
const MAX_EXTRA_HEADERS = 8;

// A header's fields, as offset and length.
const NAME = [0, 100] as const;
const SIZE = [124, 12] as const;
const TYPE_AT = 156;
const MAGIC_AT = 257;
const PREFIX = [345, 155] as const;
const SPARSE_SIZE = [483, 12] as const;
/** Where GNU's old sparse map starts, and the flag behind it that says that another block follows. */
const MAP_IN_HEADER = [386, 482] as const;
const MAP_IN_BLOCK = [0, 504] as const;
const MAP_NUMBER_BYTES = 12;

/** Links, devices, folders and pipes have no data, whatever their size says. */
const WITHOUT_DATA = '123456';
/** Global pax headers, and GNU's folder listings, continued files, renames and volume labels. */
const NOT_FILES = 'gDMNV';
const EXTRA_HEADERS = 'xXLK';

type Pax = [key: string, value: string][];

const padded = (size: number): number => Math.ceil(size / BLOCK) * BLOCK;

function stringAt(header: Uint8Array, offset: number, length: number): string {
  const end = header.indexOf(0, offset);
  return textOf(header.subarray(offset, end < 0 ? offset + length : Math.min(end, offset + length)));
}

function checked(value: number): number {
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw damaged('tar', 'a header holds a size that is no number');
}

/** Octal digits, or base 256 where the first bit is set. */
function numberAt(header: Uint8Array, offset: number, length: number): number {
  const isBinary = header[offset] >= 0x80;
  let value = isBinary ? header[offset] - 0x80 : 0;
  for (let i = offset + Number(isBinary); i < offset + length; i++) {
    if (isBinary) value = 256 * value + header[i];
    else if (header[i] >= 0x30 && header[i] <= 0x37) value = 8 * value + header[i] - 0x30;
    else if (header[i] === 0 || value > 0) break;
  }
  return checked(value);
}

function exactly(bytesAt: BytesAt, position: number, length: number): Uint8Array {
  if (length > MAX_EXTRA_BYTES) throw damaged('tar', 'a header is longer than 1 MiB');
  const bytes = bytesAt(position, length);
  if (bytes.length < length) throw cutOff('tar');
  return bytes;
}

/** Each record is "LENGTH KEY=VALUE\n", and its length counts bytes. */
function paxRecords(bytes: Uint8Array): Pax {
  const records: Pax = [];
  for (let at = 0; at < bytes.length && bytes[at] !== 0; ) {
    const blank = bytes.indexOf(0x20, at);
    const end = at + Number(textOf(bytes.subarray(at, blank)));
    if (blank < 0 || !Number.isInteger(end) || end <= blank || end > bytes.length)
      throw damaged('tar', 'a pax header cannot be read');
    const record = textOf(bytes.subarray(blank + 1, end - 1));
    records.push([record.slice(0, record.indexOf('=')), record.slice(record.indexOf('=') + 1)]);
    at = end;
  }
  return records;
}

/** The map is in the header, and goes on in blocks before the data. */
function readOldSparseMap(entry: Entry, header: Uint8Array, bytesAt: BytesAt): void {
  const stretches: number[] = [];
  let block = header;
  let [from, flagAt]: readonly number[] = MAP_IN_HEADER;
  for (;;) {
    for (let at = from; at < flagAt && block[at] !== 0; at += MAP_NUMBER_BYTES)
      stretches.push(numberAt(block, at, MAP_NUMBER_BYTES));
    if (block[flagAt] === 0) break;
    if (stretches.length * MAP_NUMBER_BYTES > MAX_EXTRA_BYTES || block[from] === 0)
      throw damaged('tar', "a sparse file's map has no end");
    block = exactly(bytesAt, entry.offset, BLOCK);
    [from, flagAt] = MAP_IN_BLOCK;
    entry.offset += BLOCK;
  }
  entry.stretches = stretches;
  entry.size = numberAt(header, ...SPARSE_SIZE);
}

/** Version 1.0: the data opens with lines that give the number of stretches, and then each one. */
function readSparseLines(entry: Entry, bytesAt: BytesAt): number[] {
  for (let length = BLOCK; ; length *= 2) {
    const head = exactly(bytesAt, entry.offset, Math.min(length, entry.storedSize));
    const lines = textOf(head).split('\n').slice(0, -1);
    const needed = 1 + 2 * checked(Number(lines[0]));
    if (lines.length >= needed) {
      const mapBytes = padded(lines.slice(0, needed).join('\n').length + 1);
      entry.offset += mapBytes;
      entry.storedSize = checked(entry.storedSize - mapBytes);
      return lines.slice(1, needed).map(Number);
    }
    if (length >= entry.storedSize) throw damaged('tar', "a sparse file's map has no end");
  }
}

function applyPax(entry: Entry, records: Pax, bytesAt: BytesAt): void {
  const pax = new Map(records);
  entry.name = pax.get('GNU.sparse.name') ?? pax.get('path') ?? entry.name;
  if (pax.has('size')) entry.size = entry.storedSize = checked(Number(pax.get('size')));
  const sparseSize = pax.get('GNU.sparse.realsize') ?? pax.get('GNU.sparse.size');
  if (sparseSize === undefined) return;
  const listed = records.filter(([key]) => /^GNU\.sparse\.(map|offset|numbytes)$/.test(key));
  const stretches = pax.has('GNU.sparse.major')
    ? readSparseLines(entry, bytesAt)
    : listed.flatMap(([, value]) => value.split(',').map(Number));
  entry.stretches = stretches.map(checked);
  entry.size = checked(Number(sparseSize));
}

function fileStep(header: Uint8Array, offset: number, pax: Pax, bytesAt: BytesAt): Step {
  const type = String.fromCharCode(header[TYPE_AT]);
  if (WITHOUT_DATA.includes(type)) return { entry: null, next: offset };
  const prefix = spells(header, MAGIC_AT, 'ustar\0') && header[PREFIX[0]] ? stringAt(header, ...PREFIX) : '';
  const size = numberAt(header, ...SIZE);
  const name = stringAt(header, ...NAME);
  const entry: Entry = { name: prefix ? `${prefix}/${name}` : name, offset, storedSize: size, size };
  if (pax.length > 0) applyPax(entry, pax, bytesAt);
  if (type === 'S') readOldSparseMap(entry, header, bytesAt);
  const isFile = !NOT_FILES.includes(type) && !entry.name.endsWith('/');
  return { entry: isFile ? entry : null, next: entry.offset + padded(entry.storedSize) };
}

/** The headers of one entry, from its first. */
function entryStep(bytesAt: BytesAt, position: number): Step {
  const pax: Pax = [];
  for (let at = position, extras = 0; extras <= MAX_EXTRA_HEADERS; extras++) {
    const header = exactly(bytesAt, at, BLOCK);
    if (extras > 0 && !isTarHeader(header)) break;
    const type = String.fromCharCode(header[TYPE_AT]);
    if (!EXTRA_HEADERS.includes(type)) return fileStep(header, at + BLOCK, pax, bytesAt);
    const extra = exactly(bytesAt, at + BLOCK, numberAt(header, ...SIZE));
    if (type === 'L') pax.unshift(['path', stringAt(extra, 0, extra.length)]);
    else if (type !== 'K') for (const record of paxRecords(extra)) pax.push(record);
    at += BLOCK + padded(extra.length);
  }
  throw damaged('tar', `no header at byte ${position}`);
}

/** Goes on past the empty blocks that close a tar, because another may have been appended to it. */
export function tarChain(bytesAt: BytesAt): Chain {
  let [closedAt, zeros] = [-1, 0];
  return {
    first: 0,
    stepAt(position) {
      const header = bytesAt(position, BLOCK);
      if (isTarHeader(header)) return entryStep(bytesAt, position);
      if (header.length === BLOCK && header.every((byte) => byte === 0)) {
        zeros = position === closedAt ? zeros + BLOCK : BLOCK;
        closedAt = position + BLOCK;
        return zeros > MAX_PADDING_BYTES ? null : { entry: null, next: closedAt };
      }
      // Behind the end, old programs left whatever was in their buffer.
      if (position === closedAt) return null;
      throw header.length < BLOCK ? cutOff('tar') : damaged('tar', `no header at byte ${position}`);
    },
  };
}
