// A temporary file in which packets wait for their radar's turn, so that memory does not grow with the network.

import { mkdtempSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Plain data, with which any thread of the process can write and read. */
export interface Spool {
  descriptor: number;
  /** Its one element, which the threads share, is the length of the file. */
  end: BigInt64Array;
}

/** Where a packet lies in the spool; or the packet itself. */
export type Spooled = { spool: number; at: number; length: number } | Uint8Array;

/** Null if no temporary file can be made. It has no name, so it goes with the process however that ends. */
export function openSpool(): Spool | null {
  try {
    const folder = mkdtempSync(join(tmpdir(), 'sunhit-'));
    const descriptor = openSync(join(folder, 'hits'), 'wx+');
    rmSync(folder, { recursive: true, force: true });
    return { descriptor, end: new BigInt64Array(new SharedArrayBuffer(8)) };
  } catch {
    return null;
  }
}

/** Without a spool, or when its disk is full, the packet stays in memory. */
export function spoolPacket(spool: Spool | null, packet: Uint8Array): Spooled {
  if (!spool) return packet;
  const { length } = packet;
  const at = Number(Atomics.add(spool.end, 0, BigInt(length)));
  try {
    return writeSync(spool.descriptor, packet, 0, length, at) === length
      ? { spool: spool.descriptor, at, length }
      : packet;
  } catch {
    return packet;
  }
}

export function readPacket(spooled: Spooled): Uint8Array {
  if (spooled instanceof Uint8Array) return spooled;
  const packet = Buffer.allocUnsafe(spooled.length);
  if (readSync(spooled.spool, packet, 0, packet.length, spooled.at) < packet.length)
    throw new Error('the temporary file of hits is cut short');
  return packet;
}
