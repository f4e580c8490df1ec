import { type Hit, SunhitError } from '@sunhit/analysis';
import { isBlankRow } from './cells.js';
import type { Dialect } from './dialect.js';
import { foreignRecogniser } from './foreign-lists.js';
import { jsonRecogniser } from './json-list.js';
import { LineSplitter } from './lines.js';
import { csvRecogniser } from './own-lists.js';
import { checkedHit } from './record.js';

/** Titles and comments may come before a header, but not this many. */
const MAX_LINES_BEFORE_HEADER = 300;

export interface HitListReader {
  push(piece: Uint8Array | string): void;
  end(): void;
}

function notAList(): SunhitError {
  return new SunhitError(
    'not-radar-data',
    'neither radar data nor a hit list (no header names time, azimuth, elevation, sunAzimuth, sunElevation and power)',
  );
}

function atLine(error: unknown, number: number): SunhitError {
  if (!(error instanceof SunhitError)) throw error;
  return new SunhitError(error.code, `line ${number}: ${error.message}`);
}

/**
 * Reads a hit list of any dialect piece by piece. A row that cannot be read goes to `onBadRow`;
 * a file that is no list, or whose header is faulty, makes `push` or `end` throw.
 */
export function hitListReader(
  file: string,
  onHit: (hit: Hit) => void,
  onBadRow: (error: SunhitError) => void,
): HitListReader {
  const recognisers = [foreignRecogniser(file), jsonRecogniser(file), csvRecogniser(file)];
  let dialect: Dialect | null = null;

  function recognise(line: string, number: number): void {
    if (number > MAX_LINES_BEFORE_HEADER) throw notAList();
    try {
      for (const recogniser of recognisers) dialect ??= recogniser(line);
    } catch (error) {
      throw atLine(error, number);
    }
  }

  const lines = new LineSplitter((marked, number) => {
    // Joined files may have a byte-order mark at the start of any line.
    const line = marked.startsWith('\ufeff') ? marked.slice(1) : marked;
    if (isBlankRow(line)) return;
    if (!dialect) recognise(line, number);
    let hit: Hit | undefined;
    try {
      const record = dialect?.row(line);
      if (record) hit = checkedHit(record);
    } catch (error) {
      onBadRow(atLine(error, number));
    }
    if (hit) onHit(hit);
  });

  return {
    push(piece) {
      try {
        lines.push(piece);
      } catch (error) {
        throw !dialect && error instanceof SunhitError && error.code === 'limit-exceeded'
          ? notAList()
          : error;
      }
    },
    end() {
      lines.end();
      if (!dialect) throw notAList();
    },
  };
}

/** Whether a file that begins with this text is a hit list. */
export function isHitList(head: string): boolean {
  const reader = hitListReader(
    '',
    () => {},
    () => {},
  );
  try {
    reader.push(head);
    reader.end();
    return true;
  } catch {
    return false;
  }
}
