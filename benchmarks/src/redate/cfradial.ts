import { Dataset, Group } from 'h5wasm';
import { editBytes, editHdf5, startOf } from './hdf5.js';

const DATE_AND_TIME = /(\d{4}-\d\d-\d\d)([T ])(\d\d:\d\d:\d\d)/g;

/** Moves each date and time in a text, which keeps its length. */
function moveTimes(text: string, shiftMs: number): string {
  return text.replace(DATE_AND_TIME, (stated, date, separator, time) => {
    const movedMs = Date.parse(`${date}T${time}Z`) + shiftMs;
    return Number.isNaN(movedMs)
      ? stated
      : new Date(movedMs).toISOString().slice(0, 19).replace('T', separator);
  });
}

function moveTexts(bytes: Uint8Array, shiftMs: number): Buffer {
  return Buffer.from(moveTimes(Buffer.from(bytes).toString('latin1'), shiftMs), 'latin1');
}

function moveGroup(group: Group, shiftMs: number): void {
  for (const name of group.keys()) {
    const member = /time|^sweep_?\d/.test(name) ? group.get(name) : null;
    if (member instanceof Group) moveGroup(member, shiftMs);
    if (!(member instanceof Dataset)) continue;
    const { vlen, littleEndian, size } = member.metadata;
    // The numbers move, and not their origin: h5wasm damages some files when it replaces an attribute.
    if ((name === 'time' || name === 'time_offset') && size === 8) {
      editBytes(member, (view) => {
        for (let at = 0; at < view.byteLength; at += size)
          view.setFloat64(at, view.getFloat64(at, littleEndian) + shiftMs / 1000, littleEndian);
      });
    } else if (name.startsWith('time_coverage') && !vlen) {
      editBytes(member, (view) => {
        const text = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
        text.set(moveTexts(text, shiftMs));
      });
    }
  }
}

/**
 * Moves a CfRadial file by whole seconds, so that its first sweep starts at `timeMs`. In netCDF-4, a
 * time_coverage_start of variable length stays as it is: h5wasm cannot overwrite one.
 * @throws Error for a file whose times this cannot move, such as netCDF-4 with times that are not doubles.
 */
export async function redate(bytes: Uint8Array, timeMs: number): Promise<Uint8Array> {
  const shiftMs = 1000 * Math.round((timeMs - (await startOf(bytes))) / 1000);
  const isClassic = Buffer.from(bytes.subarray(0, 3)).toString() === 'CDF';
  const moved = isClassic
    ? moveTexts(bytes, shiftMs)
    : await editHdf5(bytes, (file) => moveGroup(file, shiftMs));
  if (Math.abs((await startOf(moved)) - timeMs) > 1000)
    throw new Error('The times of this file cannot be moved.');
  return moved;
}
