// The HDF5 library itself, through h5wasm: for what the direct reader does not know. It loads on first use.

import type * as H5wasm from 'h5wasm';
import { type ByteSource, bytesSource, readBytes } from '../io/source.js';
import { checkLimit } from '../limits.js';
import { FLOAT, STRING } from './datatype.js';
import { openDirect } from './direct.js';
import { ifSupported, wrapDataset } from './library/dataset.js';
import { guarded } from './library/guarded.js';
import type { DirectObject } from './object.js';
import { decodeText } from './text.js';
import { type AttributeValue, type H5Dataset, type H5File, type H5Object, refused } from './types.js';
import { matrixOf, valuesOf } from './views.js';

export type Library = typeof H5wasm;

/** The files of h5wasm's own file system, which is in memory: no HDF5 file can refer to a real one. */
interface MemoryFiles {
  writeFile(path: string, bytes: Uint8Array, options: { canOwn: boolean }): void;
  readFile(path: string): Uint8Array;
  unlink(path: string): void;
}

let loading: Promise<Library> | undefined;
let opened = 0;

export function loadLibrary(): Promise<Library> {
  loading ??= import('h5wasm').then(async (library) => {
    // Otherwise it prints its errors and returns a negative number.
    (await library.ready).activate_throwing_error_handler();
    return library;
  });
  return loading;
}

export function memoryFiles(library: Library): MemoryFiles {
  return library.FS as unknown as MemoryFiles;
}

/** h5wasm takes all text for UTF-8, so this fetches the bytes. */
function readText({ Module }: Library, { file_id, path, name, metadata }: H5wasm.Attribute): string {
  const buffer = Module._malloc(metadata.size);
  try {
    Module.get_attribute_data(file_id, path, name, BigInt(buffer));
    if (!metadata.vlen) return decodeText(Module.HEAPU8, buffer, buffer + metadata.size);
    const text = new DataView(Module.HEAPU8.buffer).getUint32(buffer, true);
    const value = text ? decodeText(Module.HEAPU8, text, Module.HEAPU8.length) : '';
    Module.reclaim_vlen_memory(file_id, path, name, BigInt(buffer));
    return value;
  } finally {
    Module._free(buffer);
  }
}

function readAttribute(library: Library, attribute: H5wasm.Attribute): AttributeValue | undefined {
  const { type, total_size: count, size, shape } = attribute.metadata;
  if (count === 0 || shape === null) return undefined;
  checkLimit('inflated size', count * size);
  if (type === STRING) return count === 1 ? readText(library, attribute) : undefined;
  if (type > FLOAT) return undefined;
  const { value } = attribute;
  const numbers = ArrayBuffer.isView(value)
    ? Array.from(value as ArrayLike<number | bigint>, Number)
    : [Number(value)];
  return count === 1 ? numbers[0] : numbers;
}

/** @param twinRoot The root group in the direct reader, which vets each dataset. */
function wrap(
  library: Library,
  object: H5wasm.Group | H5wasm.Dataset,
  twinRoot: () => DirectObject,
): H5Object {
  const { Attribute, Dataset, ExternalLink, Group, Module } = library;
  let members: string[] | undefined;
  let attributes: string[] | undefined;
  const childNames = (): string[] => {
    members ??= object instanceof Group ? guarded(() => object.keys()) : [];
    return members;
  };
  const dataset = (): H5Dataset | undefined =>
    object instanceof Dataset
      ? wrapDataset(
          object,
          ifSupported(() => twinRoot().follow(object.path)?.dataset()),
        )
      : undefined;
  return {
    childNames,
    has: (name) => childNames().includes(name),
    child(name) {
      const child = childNames().includes(name) && guarded(() => (object as H5wasm.Group).get(name));
      if (child instanceof ExternalLink) throw refused(`a link to another file for ${name}`);
      return child instanceof Group || child instanceof Dataset ? wrap(library, child, twinRoot) : undefined;
    },
    attribute: (name) =>
      guarded(() => {
        attributes ??= Module.get_attribute_names(object.file_id, object.path);
        return attributes.includes(name)
          ? readAttribute(library, new Attribute(object.file_id, object.path, name))
          : undefined;
      }),
    dataset,
    matrix: () => matrixOf(dataset()),
    values: () => valuesOf(dataset()),
  };
}

export function openWithLibrary(library: Library, source: ByteSource): H5File {
  checkLimit('file size', source.size);
  const files = memoryFiles(library);
  const path = `/read-${opened++}.h5`;
  const bytes = readBytes(source, 0, source.size);
  files.writeFile(path, bytes, { canOwn: true });
  let twin: ReturnType<typeof openDirect> | undefined;
  const twinRoot = (): DirectObject => {
    twin ??= openDirect(bytesSource(bytes));
    return twin.root;
  };
  try {
    const file = guarded(() => new library.File(path, 'r'));
    const close = (): void => {
      twin?.close();
      files.unlink(path);
      guarded(() => file.close());
    };
    return { root: wrap(library, file, twinRoot), close };
  } catch (error) {
    files.unlink(path);
    throw error;
  }
}
