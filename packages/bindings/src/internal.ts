// For the sunhit command and the benchmarks, in Node. No part of the API: it changes without notice.

export { withInput } from './api/input.js';
export { writeOdim } from './formats/odim/write.js';
export {
  type Reader,
  readDirectly,
  readVolume,
  readWithLibrary,
  type SweepEntry,
  type Volume,
} from './formats/volume.js';
export { HDF5_HEAD_BYTES, isHdf5 } from './hdf5/direct.js';
export { type ByteSource, bytesSource, readBytes, TAR_HEADER_BYTES } from './io/source.js';
export { checkLimit, LIMITS } from './limits.js';
export { openPath, unreadable } from './platform/node.js';
export { loadPlots, type Plots } from './plots/load.js';
export { type FileScan, scanEntry, scanVolume } from './scan/volume.js';
export { hitListReader } from './tables/hit-list.js';
export { decodeFile, encodingOf, LineSplitter } from './tables/lines.js';
export {
  csvTable,
  fitsAsCsv,
  HIT_FORMATS,
  type HitFormat,
  type HitWriter,
  hitWriter,
} from './tables/write.js';
