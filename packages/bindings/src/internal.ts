// For the sunhit command and the benchmarks, in Node. No part of the API: it changes without notice.

export { withInput } from './api/input.js';
export * from './config/internal.js';
export { writeOdim } from './formats/odim/write.js';
export { type OpenFile, readVolume, useVolume } from './formats/read.js';
export type { SweepEntry } from './formats/volume.js';
export { describeKind, identify } from './io/identify.js';
export { Pending } from './io/pending.js';
export { type ByteSource, bytesSource, readBytes } from './io/source.js';
export { checkLimit, LIMITS } from './limits.js';
export { openPath, unreadable } from './platform/node.js';
export { loadPlots, type Plots } from './plots/load.js';
export * from './report/internal.js';
export { chooseChannels } from './scan/channels.js';
export { type FileScan, scanEntry, scanVolume } from './scan/volume.js';
export * from './tables/internal.js';
