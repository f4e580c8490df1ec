// Data layout messages: version 3, and the chunked kind of versions 1 and 2 (HDF5 format, section IV.A.2.i).

import { messageSize } from './attributes.js';
import { readChunkedRows, readFilters } from './chunks.js';
import { asGates, classAt, FLOAT, readNumber, readNumberType, readShape } from './datatype.js';
import type { FileImage } from './image.js';
import { checkChunks, checkShape, isList, unusableGates } from './shape.js';
import { damaged, type H5Matrix, Unsupported } from './types.js';

const COMPACT = 0;
const CHUNKED = 2;

/** Where a dataset's messages start. */
export interface DatasetMessages {
  dataspace: number;
  datatype: number;
  layout: number;
  filters: number | undefined;
}

type RowReader = (first: number, last: number) => { firstRow: number; bytes: Uint8Array };

function rowReader(
  image: FileImage,
  messages: DatasetMessages,
  shape: number[],
  elementSize: number,
): RowReader {
  const at = messages.layout;
  const [rows, columns] = shape;
  const version = image.bytes[at];
  const isOld = version === 1 || version === 2;
  const kind = image.bytes[at + (isOld ? 2 : 1)];
  if (isOld ? kind !== CHUNKED : version !== 3 || kind > CHUNKED)
    throw new Unsupported('another data layout');
  const addressAt = at + (isOld ? 8 : kind === CHUNKED ? 3 : 2);
  const sizesAt = addressAt + image.offsetSize;
  const rowBytes = columns * elementSize;
  const needed = [4 + rows * rowBytes, sizesAt - at, sizesAt + 8 - at][kind];
  if (messageSize(image, at) < needed) throw damaged('a data layout is cut short');
  const address = kind === COMPACT ? at + 4 : image.offset(addressAt);
  if (address === Number.POSITIVE_INFINITY) throw new Unsupported('data that was never written');

  if (kind === CHUNKED) {
    if (image.bytes[at + (isOld ? 1 : 2)] === 2) throw new Unsupported('chunked lists');
    const [chunkRows, chunkColumns] = [image.u32(sizesAt), image.u32(sizesAt + 4)];
    if (image.bytes[at + (isOld ? 1 : 2)] !== 3 || chunkRows * chunkColumns === 0)
      throw damaged('chunks do not match their dataset');
    checkChunks(shape, [chunkRows, chunkColumns], elementSize);
    const filters = readFilters(image, messages.filters);
    const layout = { tree: address, rows, columns, chunkRows, chunkColumns, elementSize, filters };
    return (first, last) => readChunkedRows(image, layout, first, last);
  }
  image.checkRange(address, rows * rowBytes, 'a dataset');
  return (first, last) => {
    const bytes = new Uint8Array((last + 1 - first) * rowBytes);
    image.source.read(bytes, 0, bytes.length, address + first * rowBytes);
    return { firstRow: first, bytes };
  };
}

function swapBytes(bytes: Uint8Array, size: number): void {
  for (let element = 0; element < bytes.length; element += size) {
    for (let low = element, high = element + size - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

export function openMatrix(image: FileImage, messages: DatasetMessages): H5Matrix {
  const shape = readShape(image, messages.dataspace, messageSize(image, messages.dataspace));
  checkShape(shape);
  if (classAt(image, messages.datatype) > FLOAT) throw unusableGates('holds no numbers');
  const type = readNumberType(image, messages.datatype, messageSize(image, messages.datatype));
  if (type.size === 8 && !type.isFloat) throw new Unsupported('64-bit integer gates');
  const readRows = rowReader(image, messages, shape, type.size);
  return {
    rows: shape[0],
    columns: shape[1],
    read(first, last) {
      const { firstRow, bytes } = readRows(first, last);
      if (!type.isLittleEndian && type.size > 1) swapBytes(bytes, type.size);
      return { firstRow, data: asGates(bytes, type) };
    },
  };
}

export function readValues(image: FileImage, messages: DatasetMessages): Float64Array | undefined {
  const shape = readShape(image, messages.dataspace, messageSize(image, messages.dataspace));
  if (classAt(image, messages.datatype) > FLOAT || !isList(shape)) return undefined;
  const type = readNumberType(image, messages.datatype, messageSize(image, messages.datatype));
  const [rows = 1, columns = 1] = shape;
  const { bytes } = rowReader(image, messages, [rows, columns], type.size)(0, rows - 1);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  return Float64Array.from({ length: rows * columns }, (_, i) => readNumber(view, i * type.size, type));
}
