// The HDF5 library itself, through h5wasm: for what the direct reader does not know. It loads on first use.

import { isGateArray, messageOf, SunhitError } from '@sunhit/analysis';
import type * as H5wasm from 'h5wasm';
import { type ByteSource, readBytes } from '../io/source.js';
import { checkLimit } from '../limits.js';
import { FLOAT, STRING } from './datatype.js';
import { checkChunks, checkShape, isList, unusableGates } from './shape.js';
import { decodeText } from './text.js';
import { type AttributeValue, damaged, type H5File, type H5Matrix, type H5Object } from './types.js';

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

/** Of the library's stack of errors, the deepest names the fault. */
function guarded<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    // After a trap the library is not to be trusted, so that must not pass for one damaged sweep.
    if (error instanceof SunhitError || error instanceof WebAssembly.RuntimeError) throw error;
    const message = messageOf(error);
    throw damaged([...message.matchAll(/\(\): (.+)/g)].at(-1)?.[1] ?? message.split('\n')[0]);
  }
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

function openMatrix(dataset: H5wasm.Dataset): H5Matrix {
  const { type, chunks, size } = dataset.metadata;
  const shape = dataset.shape ?? [];
  checkShape(shape);
  if (type > FLOAT) throw unusableGates('holds no numbers');
  if (chunks) checkChunks(shape, chunks, size);
  return {
    rows: shape[0],
    columns: shape[1],
    read(first, last) {
      const data = guarded(() => dataset.slice([[first, last + 1]]));
      return {
        firstRow: first,
        data: isGateArray(data) ? data : Float64Array.from(data as BigInt64Array, Number),
      };
    },
  };
}

function readValues(dataset: H5wasm.Dataset): Float64Array | undefined {
  const { type, shape } = dataset.metadata;
  if (type > FLOAT || !shape || !isList(shape)) return undefined;
  const { value } = dataset;
  return Float64Array.from((ArrayBuffer.isView(value) ? value : [value]) as ArrayLike<number>, Number);
}

function wrap(library: Library, object: H5wasm.Group | H5wasm.Dataset): H5Object {
  const { Attribute, Dataset, Group, Module } = library;
  let members: string[] | undefined;
  let attributes: string[] | undefined;
  const childNames = (): string[] => {
    members ??= object instanceof Group ? guarded(() => object.keys()) : [];
    return members;
  };
  return {
    childNames,
    child(name) {
      const child = childNames().includes(name) && guarded(() => (object as H5wasm.Group).get(name));
      return child instanceof Group || child instanceof Dataset ? wrap(library, child) : undefined;
    },
    attribute: (name) =>
      guarded(() => {
        attributes ??= Module.get_attribute_names(object.file_id, object.path);
        return attributes.includes(name)
          ? readAttribute(library, new Attribute(object.file_id, object.path, name))
          : undefined;
      }),
    matrix() {
      if (!(object instanceof Dataset)) throw unusableGates('is no dataset');
      return guarded(() => openMatrix(object));
    },
    values: () => (object instanceof Dataset ? guarded(() => readValues(object)) : undefined),
  };
}

export function openWithLibrary(library: Library, source: ByteSource): H5File {
  checkLimit('file size', source.size);
  const files = memoryFiles(library);
  const path = `/read-${opened++}.h5`;
  files.writeFile(path, readBytes(source, 0, source.size), { canOwn: true });
  try {
    const file = guarded(() => new library.File(path, 'r'));
    const close = (): void => {
      files.unlink(path);
      guarded(() => file.close());
    };
    return { root: wrap(library, file), close };
  } catch (error) {
    files.unlink(path);
    throw error;
  }
}
