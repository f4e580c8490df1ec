// Stored numbers as JavaScript's.

import type { GateArray } from '@sunhit/analysis';
import { viewOf } from '../io/source.js';

export interface NumberType {
  /** In bytes. */
  size: number;
  isFloat: boolean;
  isSigned: boolean;
  isLittleEndian: boolean;
  /** An integer of up to 4 bytes may use only `bits` bits, from this one upwards. */
  bitOffset: number;
  bits: number;
}

function withoutPadding(stored: number, { isSigned, bitOffset, bits }: NumberType): number {
  const atTop = stored << (32 - bitOffset - bits);
  return isSigned ? atTop >> (32 - bits) : atTop >>> (32 - bits);
}

export function readNumber(view: DataView, at: number, type: NumberType): number {
  const { size, isLittleEndian: little } = type;
  if (type.isFloat) return size === 8 ? view.getFloat64(at, little) : view.getFloat32(at, little);
  if (size === 1) return withoutPadding(view.getUint8(at), type);
  if (size === 2) return withoutPadding(view.getUint16(at, little), type);
  if (size === 4) return withoutPadding(view.getInt32(at, little), type);
  const highAt = little ? at + 4 : at;
  const high = type.isSigned ? view.getInt32(highAt, little) : view.getUint32(highAt, little);
  return high * 2 ** 32 + view.getUint32(little ? at : at + 4, little);
}

/** An attribute's list. Nearly all are of floating-point numbers, so those have loops of their own. */
export function readList(view: DataView, at: number, count: number, type: NumberType): number[] {
  const values = new Array<number>(count);
  const { size, isFloat, isLittleEndian } = type;
  if (isFloat && isLittleEndian && size === 8)
    for (let i = 0; i < count; i++) values[i] = view.getFloat64(at + 8 * i, true);
  else if (isFloat && isLittleEndian)
    for (let i = 0; i < count; i++) values[i] = view.getFloat32(at + 4 * i, true);
  else for (let i = 0; i < count; i++) values[i] = readNumber(view, at + i * size, type);
  return values;
}

/** The numbers that lie `stride` bytes apart, from `at` on. */
export function readStrided(bytes: Uint8Array, at: number, stride: number, type: NumberType): Float64Array {
  const view = viewOf(bytes);
  const values = new Float64Array(bytes.length / stride);
  for (let i = 0; i < values.length; i++) values[i] = readNumber(view, at + i * stride, type);
  return values;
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

/** Takes the unused bits off integers, in place. */
export function dropPadding(numbers: GateArray, type: NumberType): GateArray {
  if (type.bits < 8 * type.size)
    for (let i = 0; i < numbers.length; i++) numbers[i] = withoutPadding(numbers[i], type);
  return numbers;
}

/** Whether `asNumbers` leaves the bytes of this type as they are. */
export function isNative({ size, bits, isLittleEndian }: NumberType): boolean {
  return bits === 8 * size && (isLittleEndian || size === 1);
}

/** Views stored bytes as numbers, and may change them for that. 8-byte integers become doubles. */
export function asNumbers(bytes: Uint8Array, type: NumberType): GateArray {
  const { size, isFloat, isSigned } = type;
  if (size === 8 && !isFloat) return readStrided(bytes, 0, size, type);
  if (!type.isLittleEndian && size > 1) swapBytes(bytes, size);
  const integers = isSigned ? [Int8Array, Int16Array, Int32Array] : [Uint8Array, Uint16Array, Uint32Array];
  const Type = isFloat ? (size === 4 ? Float32Array : Float64Array) : integers[size >> 1];
  return dropPadding(new Type(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length / size), type);
}

/** The same bits, for formats that keep unsigned numbers in signed types. */
export function asUnsigned(numbers: GateArray): GateArray {
  const { byteOffset, length } = numbers;
  const buffer = numbers.buffer as ArrayBuffer;
  if (numbers instanceof Int8Array) return new Uint8Array(buffer, byteOffset, length);
  if (numbers instanceof Int16Array) return new Uint16Array(buffer, byteOffset, length);
  return numbers instanceof Int32Array ? new Uint32Array(buffer, byteOffset, length) : numbers;
}
