// Hit lists as JSON: flat objects, each on one line or spread over several, with or without an array around them.

import { HIT_FIELDS, HIT_SCHEMA } from '@sunhit/analysis';
import { invalid, numberReader, readNames } from './cells.js';
import { type Dialect, type HitRecord, nameOfFile, type Recogniser } from './dialect.js';

const FIELDS_OF_NO_TEXT = HIT_FIELDS.filter((field) => HIT_SCHEMA[field].type !== 'text');
/** Python's json module writes it for a missing number, although JSON has no such value. */
const PYTHON_NAN = /((?<!\\)"\s*:\s*)NaN(?=\s*[,}])/g;
/** A hit that is spread out has a line for each field and for each of its defaults. */
const MAX_LINES_OF_HIT = 200;

/** For `LineSplitter`: gives each object of an array its own line, however long the array's line is. */
export function arrayBreaker(): (text: string) => string {
  let isArray: boolean | undefined;
  return (text) => {
    if (isArray === undefined && /\S/.test(text)) isArray = /^\s*\[/.test(text);
    return isArray ? text.replace(/\} ?, ?\{(?="\w+":|\r?\n)/g, '},\n{') : text;
  };
}

/** Without the array's brackets and commas. */
function bare(line: string): string {
  return line
    .trim()
    .replace(/^[[,]\s*(?=\{|$)/, '')
    .replace(/(?<=\})[\s,\]]+$/, '');
}

function jsonDialect(file: string, open: string[]): Dialect {
  const radar = nameOfFile(file);
  const readNumber = numberReader();

  function parse(text: string): HitRecord {
    let record: HitRecord;
    try {
      record = JSON.parse(text.includes('NaN') ? text.replace(PYTHON_NAN, '$1null') : text);
      record.radar ??= radar;
      record.file ??= file;
      record.timeMs = undefined;
    } catch {
      throw invalid('it is not one JSON object');
    }
    // Converters from CSV leave every value as text.
    for (const field of FIELDS_OF_NO_TEXT) {
      const value = record[field];
      if (typeof value === 'string')
        record[field] = HIT_SCHEMA[field].type === 'names' ? readNames(value) : readNumber(value, field);
    }
    return record;
  }

  return {
    row(line) {
      const text = bare(line);
      if (open.length === 0 && text !== '{') return /^\[?\]?$/.test(text) ? null : parse(text);
      open.push(text);
      return text.endsWith('}') || open.length > MAX_LINES_OF_HIT ? parse(open.splice(0).join('')) : null;
    },
    end() {
      if (open.length > 0) throw invalid('the list is cut off within a hit');
    },
  };
}

export function jsonRecogniser(file: string): Recogniser {
  const open: string[] = [];
  // Within another JSON document, an object may look like a hit.
  let isOtherDocument = false;
  return (line) => {
    if (isOtherDocument) return null;
    const text = bare(line);
    if (open.length === 0 && !text.startsWith('{')) return null;
    const isWhole = text.endsWith('}');
    const isNested = open.length > 0 && /^(".*?": *)?\[? *\{/.test(text);
    if (isWhole && !isNested && /"sunAzimuth"\s*:/.test(open.join('') + text)) return jsonDialect(file, open);
    isOtherDocument = isWhole || isNested || (open.length === 0 && text !== '{');
    open.push(text);
    return null;
  };
}
