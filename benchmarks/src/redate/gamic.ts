import type { Dataset, Group } from 'h5wasm';
import { editBytes, editHdf5, replaceText, startOf } from './hdf5.js';

/** Moves a GAMIC file by whole seconds, so that its first sweep starts at `timeMs`. */
export async function redate(bytes: Uint8Array, timeMs: number): Promise<Uint8Array> {
  const shiftMs = 1000 * Math.round((timeMs - (await startOf(bytes))) / 1000);
  const move = (group: Group, name: string): void => {
    const moved = new Date(Date.parse(group.attrs[name].value as string) + shiftMs);
    replaceText(group, name, moved.toISOString().replace('.000', ''));
  };
  return editHdf5(bytes, (file) => {
    move(file.get('what') as Group, 'date');
    for (const scan of file.keys().filter((name) => /^scan\d+$/.test(name))) {
      move(file.get(`${scan}/how`) as Group, 'timestamp');
      const table = file.get(`${scan}/ray_header`) as Dataset;
      const { size, compound_type } = table.metadata;
      const field = compound_type?.members.find(({ name }) => name === 'timestamp');
      if (!field) throw new Error('The rays have no timestamp.');
      editBytes(table, (view) => {
        for (let at = field.offset; at < view.byteLength; at += size)
          view.setBigInt64(
            at,
            view.getBigInt64(at, field.littleEndian) + 1000n * BigInt(shiftMs),
            field.littleEndian,
          );
      });
    }
  });
}
