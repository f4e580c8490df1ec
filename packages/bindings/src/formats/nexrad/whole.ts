// Reads every message of a file. That is the way for plain messages, and for records that are damaged
// or not as the coverage pattern says.

import { median, SunhitError } from '@sunhit/analysis';
import { type ByteSource, bytesSource, readBytes } from '../../io/source.js';
import { joined } from '../../io/streams.js';
import { checkLimit } from '../../limits.js';
import { type Cut, ELEVATION_STRAY, radialsNear } from './cut.js';
import type { Header } from './head.js';
import { type Messages, noMessages, readMessages } from './messages.js';
import type { Metadata, Pattern } from './metadata.js';
import type { Radial } from './radial.js';
import { endsWithRecord, findRecord, recordBytes, SIZE_BYTES, unpackRecord } from './records.js';
import { startsRecord } from './signature.js';

/** No cut takes this long, so a radial that is further from its cut's median time is damaged. */
const LONGEST_CUT_MS = 300_000;
/** A file with more damaged records than this is given up. */
const MAX_FAULTS = 100;

export interface WholeVolume {
  metadata: Metadata;
  cuts: Cut[];
  faults: string[];
}

/** The stated size counts if a record or the file's end follows. Else the next record is found by its first bytes. */
function recordEnd(bytes: Uint8Array, at: number): { end: number; isCutOff: boolean } {
  const stated = at + SIZE_BYTES <= bytes.length ? at + recordBytes(bytes, at) : Number.POSITIVE_INFINITY;
  if (stated === bytes.length || startsRecord(bytes, stated)) return { end: stated, isCutOff: false };
  const next = findRecord(bytes, at + 1);
  const end = next < 0 ? bytes.length : next;
  // A stream that ends where its size says is followed by padding, or by a record with a damaged start.
  const isSizeRight = stated < end && endsWithRecord(bytesSource(bytes.subarray(at, stated)));
  return { end: isSizeRight ? stated : end, isCutOff: next < 0 && stated > end };
}

function readRecords(bytes: Uint8Array, faults: string[]): Messages {
  const found = noMessages();
  let size = 0;
  for (let at = 0, index = 0; at < bytes.length && faults.length < MAX_FAULTS; index++) {
    const { end, isCutOff } = recordEnd(bytes, at);
    const record = bytes.subarray(at, end);
    const pieces: Uint8Array[] = [];
    try {
      for (const piece of record.every((byte) => byte === 0) ? [] : unpackRecord(record)) {
        size += piece.length;
        checkLimit('inflated size', size);
        pieces.push(piece);
      }
    } catch (error) {
      if (!(error instanceof SunhitError) || error.code !== 'damaged-file') throw error;
      faults.push(isCutOff ? `cut off in record ${index}` : `record ${index} ${error.message}`);
    }
    readMessages(joined(pieces), found);
    at = end;
  }
  return found;
}

/** A new cut has another number, or starts again. */
function runsOf(radials: Radial[]): Radial[][] {
  const runs: Radial[][] = [];
  radials.forEach((radial, i) => {
    if (radial.cut !== radials[i - 1]?.cut || radial.number === 1)
      checkLimit('sweeps in a file', runs.push([]));
    checkLimit('rays in a sweep', runs[runs.length - 1].push(radial));
  });
  return runs;
}

function cutOf(run: Radial[], pattern: Pattern | undefined): Cut {
  const middleMs = run.map(({ timeMs }) => timeMs).sort((a, b) => a - b)[run.length >> 1];
  const radials = run.filter(({ timeMs }) => Math.abs(timeMs - middleMs) <= LONGEST_CUT_MS);
  const elevations = radials.map(({ elevation }) => elevation);
  const times = radials.map(({ timeMs }) => timeMs);
  const measured = median(elevations);
  const { cut: number, pattern: flown = pattern?.number } = radials[0];
  const planned = flown === pattern?.number ? pattern?.cuts[number - 1] : undefined;
  const plan = planned && Math.abs(planned.elevation - measured) <= ELEVATION_STRAY ? planned : undefined;
  return {
    number,
    elevation: plan?.elevation ?? measured,
    plan,
    extent: {
      lowestElevation: Math.min(...elevations),
      highestElevation: Math.max(...elevations),
      earliestMs: Math.min(...times),
      latestMs: Math.max(...times),
    },
    near: (azimuth, reach) => radialsNear(radials, azimuth, reach),
    some: () => radials,
    all: () => radials,
  };
}

/** @throws SunhitError only past a limit: damage is among the faults. */
export function readWhole(source: ByteSource, header: Header): WholeVolume {
  checkLimit('inflated size', source.size);
  const bytes = readBytes(source, header.bytes, source.size);
  const faults: string[] = [];
  const found = header.firstRecordEnd === undefined ? readMessages(bytes) : readRecords(bytes, faults);
  const cuts = runsOf(found.radials).map((run) => cutOf(run, found.metadata.pattern));
  const damaged = found.damaged + found.radials.length - cuts.reduce((sum, cut) => sum + cut.all().length, 0);
  if (found.isCutOff && faults.length === 0) faults.push('cut off in a message');
  if (damaged > 0)
    faults.push(`${damaged} damaged ${damaged === 1 ? 'radial was' : 'radials were'} left out`);
  return { metadata: found.metadata, cuts, faults };
}
