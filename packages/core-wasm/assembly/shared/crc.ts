// Cyclic redundancy checks of up to 64 bits, eight bytes a step ("slicing by 8").

export const CRC_TABLE_BYTES = 8 * 256 * 8;

/** Derives the other seven slices from the first, which holds the remainder of each byte. */
export function sliceCrcTable(table: usize): void {
  for (let entry = table; entry < table + 7 * 2048; entry += 8) {
    const remainder = load<u64>(entry);
    store<u64>(entry, (remainder >> 8) ^ load<u64>(table + (usize(remainder & 255) << 3)), 2048);
  }
}

/** Feeds bytes to a register that shifts towards its low end. */
export function updateCrc(table: usize, register: u64, at: usize, end: usize): u64 {
  for (; at + 8 <= end; at += 8) {
    const word = load<u64>(at) ^ register;
    const low = u32(word);
    const high = u32(word >> 32);
    register =
      load<u64>(table + ((low & 255) << 3), 7 * 2048) ^
      load<u64>(table + (((low >> 8) & 255) << 3), 6 * 2048) ^
      (load<u64>(table + (((low >> 16) & 255) << 3), 5 * 2048) ^
        load<u64>(table + ((low >> 24) << 3), 4 * 2048)) ^
      (load<u64>(table + ((high & 255) << 3), 3 * 2048) ^
        load<u64>(table + (((high >> 8) & 255) << 3), 2 * 2048) ^
        (load<u64>(table + (((high >> 16) & 255) << 3), 2048) ^ load<u64>(table + ((high >> 24) << 3))));
  }
  for (; at < end; at++)
    register = (register >> 8) ^ load<u64>(table + (((u32(register) ^ load<u8>(at)) & 255) << 3));
  return register;
}
