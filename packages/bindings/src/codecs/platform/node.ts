/** Several times as fast as the one in WebAssembly. */
export { crc32 } from 'node:zlib';
