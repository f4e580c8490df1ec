import { type Hit, SunhitError } from '@sunhit/analysis';
import { isBlankRow } from './cells.js';
import { csvRecogniser } from './csv-list.js';
import type { Dialect } from './dialect.js';
import { foreignRecogniser } from './foreign-lists.js';
import { arrayBreaker, jsonRecogniser } from './json-list.js';
import { LineSplitter } from './lines.js';
import { restoredName } from './radar-names.js';
import { checkedHit, LostDecimalMark } from './record.js';

/** Titles and comments may come before a header, but not this many. */
const MAX_LINES_BEFORE_HEADER = 300;
/**
 * A spreadsheet spoils only the numbers with three decimals, so a spoilt list has rows that look sound. Nine powers
 * in ten have three decimals: if none of this many is spoilt, none is. Until then, hits are held back.
 */
const PROBATION_HITS = 20;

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
  error.message = `line ${number}: ${error.message}`;
  return error;
}

/**
 * Reads a hit list of any dialect piece by piece. A row that cannot be read goes to `onBadRow`;
 * a file that is no list, whose header is faulty or whose numbers are spoilt makes `push` or `end` throw.
 *
 * @param file Its name stands in for a radar that the list does not name.
 * @param onNote Hears what was repaired, once for each repair.
 */
export function hitListReader(
  file: string,
  onHit: (hit: Hit) => void,
  onBadRow: (error: SunhitError) => void,
  onNote?: (note: string) => void,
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

  const names = new Map<string, string>();
  let held: Hit[] | null = [];
  let lastLine = 0;

  function release(): void {
    for (const hit of held ?? []) onHit(hit);
    held = null;
  }

  function accept(hit: Hit): void {
    let name = names.get(hit.radar);
    if (name === undefined) {
      name = restoredName(hit);
      names.set(hit.radar, name);
      if (name !== hit.radar) onNote?.(`radar ${hit.radar} is taken as the WMO number ${name}`);
    }
    hit.radar = name;
    if (!held) onHit(hit);
    else if (held.push(hit) === PROBATION_HITS) release();
  }

  const lines = new LineSplitter((marked, number) => {
    // Joined files may have a byte-order mark at the start of any line.
    const line = marked[0] === '\ufeff' ? marked.slice(1) : marked;
    if (line[0] !== '#' && isBlankRow(line)) return;
    if (!dialect) recognise(line, number);
    lastLine = number;
    let hit: Hit | undefined;
    try {
      const record = dialect?.row(line);
      if (record) hit = checkedHit(record);
    } catch (error) {
      if (held && error instanceof LostDecimalMark) throw atLine(error, number);
      onBadRow(atLine(error, number));
    }
    if (hit) accept(hit);
  }, arrayBreaker());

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
      release();
      try {
        dialect.end?.();
      } catch (error) {
        onBadRow(atLine(error, lastLine));
      }
    },
  };
}

/** What a file that begins with this text is: a hit list, a list that is refused as a whole, or something else. */
export function listKindOf(head: string): 'sound' | 'faulty' | 'none' {
  const ignore = (): void => {};
  const reader = hitListReader('', ignore, ignore);
  try {
    reader.push(head);
    reader.end();
    return 'sound';
  } catch (error) {
    return error instanceof SunhitError && error.code === 'invalid-table' ? 'faulty' : 'none';
  }
}
