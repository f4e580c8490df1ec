export { hitListReader, listKindOf } from './hit-list.js';
export { decodeFile, LineSplitter } from './lines.js';
export { isWorkbookPart, WORKBOOK_FAULT } from './workbook.js';
export { csvTable, fitsAsCsv, HIT_FORMATS, type HitFormat, type HitWriter, hitWriter } from './write.js';
