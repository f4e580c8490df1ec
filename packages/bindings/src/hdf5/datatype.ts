// Datatype messages (HDF5 format, section IV.A.2.d).

import type { FileImage } from './image.js';
import type { NumberType } from './numbers.js';
import { damaged, refused } from './types.js';

export const INTEGER = 0;
export const FLOAT = 1;
export const STRING = 3;
export const COMPOUND = 6;
export const VARIABLE = 9;

const BIG_ENDIAN = 0x01;
const SIGNED = 0x08;
const VAX_ORDER = 0x40;
/** Of IEEE 754's numbers of 4 and 8 bytes: the exponent's place and size, the mantissa's, and the exponent's bias. */
const SINGLE = { fields: 0x17_00_08_17, bias: 127 };
const DOUBLE = { fields: 0x34_00_0b_34, bias: 1023 };

/** The types of most attributes. */
const FLOAT_32: NumberType = {
  size: 4,
  isFloat: true,
  isSigned: false,
  isLittleEndian: true,
  bitOffset: 0,
  bits: 32,
};
const FLOAT_64: NumberType = {
  size: 8,
  isFloat: true,
  isSigned: false,
  isLittleEndian: true,
  bitOffset: 0,
  bits: 64,
};

export function classAt(image: FileImage, at: number): number {
  return image.bytes[at] & 15;
}

export function isVariableText(image: FileImage, at: number): boolean {
  return classAt(image, at) === VARIABLE && (image.bytes[at + 1] & 15) === 1;
}

export function readNumberType(image: FileImage, at: number, length: number): NumberType {
  const isFloat = classAt(image, at) === FLOAT;
  if (length < (isFloat ? 20 : 12)) throw damaged('a datatype is cut short');
  const flags = image.bytes[at + 1];
  const size = image.u32(at + 4);
  const bitOffset = image.u16(at + 8);
  const bits = image.u16(at + 10);
  if (size !== 8 && size !== 4 && (isFloat || (size !== 2 && size !== 1)))
    throw refused(`${isFloat ? 'floating-point numbers' : 'integers'} of ${size} bytes`);
  if (bits === 0 || bitOffset + bits > 8 * size) throw damaged("a datatype's bits lie outside it");
  if (isFloat) {
    const { fields, bias } = size === 4 ? SINGLE : DOUBLE;
    if (bits < 8 * size || flags & VAX_ORDER || image.u32(at + 12) !== fields || image.u32(at + 16) !== bias)
      throw refused('floating-point numbers with a bit offset, or in another layout than IEEE 754');
  } else if (size === 8 && bits < 64) throw refused('8-byte integers with a bit offset or padding');
  if (isFloat && !(flags & BIG_ENDIAN)) return size === 8 ? FLOAT_64 : FLOAT_32;
  return {
    size,
    isFloat,
    isSigned: (flags & SIGNED) !== 0,
    isLittleEndian: !(flags & BIG_ENDIAN),
    bitOffset,
    bits,
  };
}
