const RECORD_BYTES = 6144;
const RECORD_HEADER_BYTES = 12;
const VOLUME_START_AT = RECORD_BYTES + 100;
const INGEST_DATA_HEADER = 24;
const TYPE_HEADER_BYTES = 76;
const SWEEP_START_AT = 12;

/** A `ymds_time`, without its milliseconds. */
function timeAt(view: DataView, at: number): number {
  const [year, month, day] = [6, 8, 10].map((offset) => view.getInt16(at + offset, true));
  return Date.UTC(year, month - 1, day) + 1000 * view.getInt32(at, true);
}

function shift(view: DataView, at: number, seconds: number): void {
  const date = new Date(timeAt(view, at) + 1000 * seconds);
  view.setInt32(at, (date.getTime() / 1000) % 86_400, true);
  view.setInt16(at + 6, date.getUTCFullYear(), true);
  view.setInt16(at + 8, date.getUTCMonth() + 1, true);
  view.setInt16(at + 10, date.getUTCDate(), true);
}

/** A copy of an IRIS RAW file whose volume starts at this time, to the second. */
export function redate(bytes: Uint8Array, timeMs: number): Uint8Array {
  const copy = new Uint8Array(bytes);
  const view = new DataView(copy.buffer);
  const seconds = Math.round((timeMs - timeAt(view, VOLUME_START_AT)) / 1000);
  shift(view, VOLUME_START_AT, seconds);
  let sweep = 0;
  for (let record = 2 * RECORD_BYTES; record + RECORD_BYTES <= copy.length; record += RECORD_BYTES) {
    if (view.getInt16(record + 2, true) === sweep) continue;
    sweep = view.getInt16(record + 2, true);
    for (
      let at = record + RECORD_HEADER_BYTES;
      view.getInt16(at, true) === INGEST_DATA_HEADER;
      at += TYPE_HEADER_BYTES
    )
      shift(view, at + SWEEP_START_AT, seconds);
  }
  return copy;
}
