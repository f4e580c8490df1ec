// The CRC-32 of gzip, zip and xz, and the CRC-64 of xz.

import { CRC_TABLE_BYTES, sliceCrcTable, updateCrc } from './shared/crc';

export { reserve } from './shared/memory';

function fillTable(table: usize, reflectedPolynomial: u64): usize {
  for (let byte = 0; byte < 256; byte++) {
    let remainder = u64(byte);
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >> 1) ^ ((remainder & 1) * reflectedPolynomial);
    store<u64>(table + 8 * byte, remainder);
  }
  sliceCrcTable(table);
  return table;
}

const TABLE_32 = fillTable(memory.data(CRC_TABLE_BYTES, 16), 0xedb88320);
const TABLE_64 = fillTable(memory.data(CRC_TABLE_BYTES, 16), (u64(0xc96c5795) << 32) | 0xd7870f42);

export function crc32(at: usize, bytes: usize, previous: u32): u32 {
  return ~u32(updateCrc(TABLE_32, u64(~previous), at, at + bytes));
}

export function crc64(at: usize, bytes: usize, previous: u64): u64 {
  return ~updateCrc(TABLE_64, ~previous, at, at + bytes);
}
