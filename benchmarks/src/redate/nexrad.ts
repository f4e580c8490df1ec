// Moves a real Level II volume to another time.

import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gunzipSync, gzipSync } from 'node:zlib';
import { DAY_MS } from '@sunhit/analysis';

const HEADER_BYTES = 24;
const FRAME_BYTES = 2432;
const BODY_AT = 28;

/** The unpacked records of each volume that has been moved before. */
const unpacked = new WeakMap<Uint8Array, Promise<Buffer[]>>();

/** Runs bzip2 on each buffer, with one process for each core. */
async function bzip2(buffers: Buffer[], flag: '-d' | '-9'): Promise<Buffer[]> {
  const folder = await mkdtemp(join(tmpdir(), 'sunhit-redate-'));
  const [before, after] = flag === '-d' ? ['.bz2', ''] : ['', '.bz2'];
  const cores = Math.min(availableParallelism(), buffers.length);
  try {
    const names = buffers.map((_, i) => join(folder, `${i}${before}`));
    await Promise.all(buffers.map((buffer, i) => writeFile(names[i], buffer)));
    const shares = Array.from({ length: cores }, (_, core) => names.filter((_, i) => i % cores === core));
    await Promise.all(shares.map((share) => promisify(execFile)('bzip2', [flag, ...share])));
    return await Promise.all(buffers.map((_, i) => readFile(join(folder, `${i}${after}`))));
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** The bzip2 streams of a volume's records, without their sizes. None if its messages are plain. */
export function recordsOf(bytes: Uint8Array): Buffer[] {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const records: Buffer[] = [];
  for (let at = HEADER_BYTES; file.toString('latin1', at + 4, at + 7) === 'BZh'; ) {
    const end = at + 4 + Math.abs(file.readInt32BE(at));
    records.push(file.subarray(at + 4, end));
    at = end;
  }
  return records;
}

/** A time is a day, which counts from 1, and milliseconds. */
function shiftTime(bytes: Buffer, dayAt: number, msAt: number, shiftMs: number): void {
  const timeMs = bytes.readUInt16BE(dayAt) * DAY_MS + bytes.readUInt32BE(msAt) + shiftMs;
  bytes.writeUInt16BE(Math.floor(timeMs / DAY_MS), dayAt);
  bytes.writeUInt32BE(timeMs % DAY_MS, msAt);
}

function shiftRadials(original: Buffer, shiftMs: number): Buffer {
  const messages = Buffer.from(original);
  for (let at = 0; at + BODY_AT + 10 <= messages.length; ) {
    const [type, body] = [messages[at + 15], at + BODY_AT];
    if (type === 31 || type === 1) shiftTime(messages, at + 18, at + 20, shiftMs);
    if (type === 31) shiftTime(messages, body + 8, body + 4, shiftMs);
    if (type === 1) shiftTime(messages, body + 4, body, shiftMs);
    at += type === 31 ? 12 + 2 * messages.readUInt16BE(at + 12) : FRAME_BYTES;
  }
  return messages;
}

/**
 * A copy of a volume that starts at `timeMs`, packed as the volume was: in records or plain, with gzip or without.
 * Records are packed anew by the bzip2 program, which takes a few seconds a volume.
 */
export async function redate(bytes: Uint8Array, timeMs: number): Promise<Uint8Array> {
  if (bytes[0] === 0x1f) return gzipSync(await redate(gunzipSync(bytes), timeMs));
  const header = Buffer.from(bytes.subarray(0, HEADER_BYTES));
  const shiftMs = Math.round(timeMs) - ((header.readUInt32BE(12) - 1) * DAY_MS + header.readUInt32BE(16));
  shiftTime(header, 14, 16, shiftMs);
  const records = recordsOf(bytes);
  if (records.length === 0)
    return Buffer.concat([header, shiftRadials(Buffer.from(bytes.subarray(HEADER_BYTES)), shiftMs)]);
  const messages = unpacked.get(bytes) ?? bzip2(records, '-d');
  unpacked.set(bytes, messages);
  const packed = await bzip2(
    (await messages).map((record) => shiftRadials(record, shiftMs)),
    '-9',
  );
  const sized = packed.flatMap((record, i) => {
    const size = Buffer.alloc(4);
    size.writeInt32BE(i === packed.length - 1 ? -record.length : record.length);
    return [size, record];
  });
  return Buffer.concat([header, ...sized]);
}
