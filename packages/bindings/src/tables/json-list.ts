// Hit lists as JSON: an object on each line, with or without an array around them.

import { invalid } from './cells.js';
import { nameOfFile, type Recogniser } from './dialect.js';
import type { HitRecord } from './record.js';

export function jsonRecogniser(file: string): Recogniser {
  const radar = nameOfFile(file);
  const row = (line: string): HitRecord | null => {
    if (/^\s*[[\]]\s*$/.test(line)) return null;
    try {
      const record = JSON.parse(line.replace(/,\s*$/, ''));
      record.radar ??= radar;
      record.file ??= file;
      return record;
    } catch {
      throw invalid('it is not one JSON object');
    }
  };
  // Within another JSON document, a line may look the same.
  let isDocument = false;
  return (line) => {
    const isHit = /^\s*\{.*"sunAzimuth".*\},?\s*$/.test(line);
    isDocument ||= !isHit && /^\s*(\{|\[\s*\S)/.test(line);
    return isHit && !isDocument ? { row } : null;
  };
}
