/** Grows the memory to hold `bytes` past the module's own data; returns where they start, or 0. */
export function reserve(bytes: u32): usize {
  const start = (__heap_base + 63) & ~63;
  const missing = i32((u64(start) + bytes + 0xffff) >> 16) - memory.size();
  return missing > 0 && memory.grow(missing) < 0 ? 0 : start;
}
