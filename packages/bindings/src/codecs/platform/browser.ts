export { crc32 } from '@sunhit/core-wasm/crc';
