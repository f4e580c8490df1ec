import { bytesSource, readVolume } from '@sunhit/bindings/internal';
import * as h5wasm from 'h5wasm';

const PATH = '/redated.h5';

/** When the first sweep's first ray was taken, as sunhit reads it. */
export function startOf(bytes: Uint8Array): Promise<number> {
  return readVolume({ source: bytesSource(bytes), name: '' }, ({ volume }) => {
    const outline = volume.sweeps[0].outline();
    return (outline.refine?.() ?? outline).earliestMs;
  });
}

/** Changes a copy of an HDF5 file in place, so that all else stays where it is. */
export async function editHdf5(bytes: Uint8Array, edit: (file: h5wasm.File) => void): Promise<Uint8Array> {
  const { FS } = await h5wasm.ready;
  h5wasm.Module.activate_throwing_error_handler();
  FS.writeFile(PATH, bytes);
  const file = new h5wasm.File(PATH, 'a');
  try {
    edit(file);
  } finally {
    file.close();
  }
  const edited = FS.readFile(PATH);
  FS.unlink(PATH);
  return edited;
}

export function replaceText(object: h5wasm.Group | h5wasm.Dataset, name: string, text: string): void {
  const type = object.attrs[name].metadata.vlen ? 'S' : `S${text.length}`;
  object.delete_attribute(name);
  object.create_attribute(name, text, null, type);
}

/** Lets `edit` change all of a dataset's bytes as they are stored. */
export function editBytes(dataset: h5wasm.Dataset, edit: (view: DataView) => void): void {
  const { Module } = h5wasm;
  const size = dataset.metadata.size * dataset.metadata.total_size;
  const buffer = Module._malloc(size);
  Module.get_dataset_data(dataset.file_id, dataset.path, null, null, null, BigInt(buffer));
  edit(new DataView(Module.HEAPU8.buffer, buffer, size));
  Module.set_dataset_data(dataset.file_id, dataset.path, null, null, null, BigInt(buffer));
  Module._free(buffer);
}
