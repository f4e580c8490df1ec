// For the sunhit command and the benchmarks, in Node. No part of the API: it changes without notice.

export { naming, readAll, withInput, withSource } from './api/input.js';
export * from './config/internal.js';
export { type ArchiveType, type Entry, memberPath } from './containers/entry.js';
export { type Content, chainOf, contentOf, entriesIn, forEachEntry } from './containers/members.js';
export { type PlainFile, unpack, type Visitor } from './containers/unpack.js';
export { writeOdim } from './formats/odim/write.js';
export { type OpenFile, readVolume } from './formats/read.js';
export { ALL_READERS, READERS } from './formats/revisions.js';
export type { SweepEntry } from './formats/volume.js';
export { describeKind, identify, notRadarData } from './io/identify.js';
export { Pending, whenReady } from './io/pending.js';
export { type ByteSource, bytesSource, readBytes } from './io/source.js';
export { streamOf } from './io/streams.js';
export { openPath, unreadable } from './platform/node.js';
export { loadPlots } from './plots/load.js';
export * from './remote/internal.js';
export * from './report/internal.js';
export { chooseChannels, isIncomplete } from './scan/channels.js';
export { type InputScan, scanInput } from './scan/input.js';
export { joinInputs, type Sibling } from './scan/input-siblings.js';
export { isSameSite } from './scan/partners.js';
export { isRadarData, passedOver, type ScanContext, type Scanned, scanKnown } from './scan/plain.js';
export { hashOf, MAX_SIBLINGS, MAX_WITHOUT_STAMP, siblingKey, splitStamp } from './scan/sibling-names.js';
export { type FileScan, scanEntry, scanVolume, startOf } from './scan/volume.js';
export * from './tables/internal.js';
