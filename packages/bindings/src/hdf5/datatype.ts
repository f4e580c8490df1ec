// Datatype and dataspace messages (HDF5 format, sections IV.A.2.b and d).

import type { GateArray } from '@sunhit/analysis';
import type { FileImage } from './image.js';
import { damaged, Unsupported } from './types.js';

export const INTEGER = 0;
export const FLOAT = 1;
export const STRING = 3;
export const VARIABLE = 9;

export interface NumberType {
  size: number;
  isFloat: boolean;
  isSigned: boolean;
  isLittleEndian: boolean;
}

export function classAt(image: FileImage, at: number): number {
  return image.bytes[at] & 15;
}

export function readNumberType(image: FileImage, at: number, length: number): NumberType {
  if (length < 12) throw damaged('a datatype is cut short');
  const flags = image.bytes[at + 1];
  const size = image.u32(at + 4);
  const isFloat = classAt(image, at) === FLOAT;
  const isWhole = image.u16(at + 8) === 0 && image.u16(at + 10) === 8 * size;
  const isUsualSize = size === 8 || size === 4 || (!isFloat && (size === 2 || size === 1));
  if (!isWhole || !isUsualSize || flags & 0x40) throw new Unsupported('an unusual number type');
  return { size, isFloat, isSigned: (flags & 8) !== 0, isLittleEndian: (flags & 1) === 0 };
}

export function readNumber(
  view: DataView,
  at: number,
  { size, isFloat, isSigned, isLittleEndian: little }: NumberType,
): number {
  if (isFloat) return size === 8 ? view.getFloat64(at, little) : view.getFloat32(at, little);
  if (size === 1) return isSigned ? view.getInt8(at) : view.getUint8(at);
  if (size === 2) return isSigned ? view.getInt16(at, little) : view.getUint16(at, little);
  const highAt = size === 8 && little ? at + 4 : at;
  const high = isSigned ? view.getInt32(highAt, little) : view.getUint32(highAt, little);
  return size === 4 ? high : high * 2 ** 32 + view.getUint32(little ? at : at + 4, little);
}

/** Views little-endian bytes as numbers. */
export function asGates(bytes: Uint8Array, { size, isFloat, isSigned }: NumberType): GateArray {
  const integers = isSigned ? [Int8Array, Int16Array, Int32Array] : [Uint8Array, Uint16Array, Uint32Array];
  const Type = isFloat ? (size === 4 ? Float32Array : Float64Array) : integers[Math.log2(size)];
  return new Type(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length / size);
}

/** Empty for a scalar; [0] for a dataspace that holds nothing. */
export function readShape(image: FileImage, at: number, length: number): number[] {
  const version = image.bytes[at];
  const rank = image.bytes[at + 1];
  const first = at + (version === 1 ? 8 : 4);
  if (length < 4 || first + rank * image.lengthSize > at + length) throw damaged('a dataspace is cut short');
  if (version !== 1 && version !== 2) throw new Unsupported('a newer dataspace');
  if (version === 2 && image.bytes[at + 3] === 2) return [0];
  const shape: number[] = [];
  for (let axis = 0; axis < rank; axis++) shape.push(image.length(first + axis * image.lengthSize));
  return shape;
}
