export { hitListReader, isHitList } from './hit-list.js';
export { decodeFile, LineSplitter } from './lines.js';
export { csvTable, fitsAsCsv, HIT_FORMATS, type HitFormat, type HitWriter, hitWriter } from './write.js';
export { isWorkbookPart, WORKBOOK_FAULT } from './workbook.js';
