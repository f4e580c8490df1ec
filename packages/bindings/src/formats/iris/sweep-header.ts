// A sweep's first record opens with an `ingest_data_header` for each of its data types.

import { checkLimit } from '../../limits.js';
import { BIN2, damaged, RECORD_BYTES, readTimeMs, readView } from './fields.js';
import { RECORD_HEADER_BYTES, type Records } from './records.js';

const INGEST_DATA_HEADER = 24;
export const TYPE_HEADER_BYTES = 76;
const AT = { start: 12, sweep: 24, raySlots: 30, elevation: 34, type: 38 } as const;

export interface SweepHeader {
  record: number;
  startMs: number;
  elevation: number;
  /** Empty rays have a slot too. */
  raySlots: number;
  /** In the order in which each slot holds them. */
  types: number[];
}

/** @throws SunhitError if the file lacks the sweep, or its header is damaged. */
export function readSweepHeader(records: Records, sweep: number, minutesWest: number): SweepHeader {
  const record = records.startOf(sweep);
  if (record >= records.count || records.sweepAt(record) !== sweep) throw damaged('the sweep is missing');
  const position = record * RECORD_BYTES + RECORD_HEADER_BYTES;
  const view = readView(records.source, position, RECORD_BYTES - RECORD_HEADER_BYTES);
  // The task's mask of types would not do: a product may keep only some of them.
  const types: number[] = [];
  for (let at = 0; at + TYPE_HEADER_BYTES <= view.byteLength; at += TYPE_HEADER_BYTES) {
    if (view.getInt16(at, true) !== INGEST_DATA_HEADER || view.getInt16(at + AT.sweep, true) !== sweep) break;
    types.push(view.getUint16(at + AT.type, true));
  }
  if (types.length === 0) throw damaged("the sweep's header is missing");
  const startMs = readTimeMs(view, AT.start, minutesWest);
  if (Number.isNaN(startMs)) throw damaged('the sweep has no valid start time');
  const raySlots = view.getUint16(AT.raySlots, true);
  checkLimit('rays in a sweep', raySlots);
  return { record, startMs, elevation: BIN2 * view.getInt16(AT.elevation, true), raySlots, types };
}
