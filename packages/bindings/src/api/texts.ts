// The text files within an input, through any codecs and archives.

import { SunhitError } from '@sunhit/analysis';
import { unpack } from '../containers/unpack.js';
import { describeKind } from '../io/identify.js';
import { checkLimit } from '../limits.js';
import { isWorkbookPart, WORKBOOK_FAULT } from '../tables/workbook.js';
import { type Input, naming, readAll, withWholeSource } from './input.js';

export interface Text {
  /** The input's name; within an archive, followed by a slash and the member's name. */
  path: string;
  bytes: Uint8Array;
}

/** Runs `work`, and puts a file's name before its errors. */
export async function named<Result>(name: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof SunhitError ? naming(name, error) : error;
  }
}

/**
 * An archive's other files are passed over.
 *
 * @param wanted Completes "It is not …".
 * @throws SunhitError that names the file, if any part of the input is damaged, or it holds no text.
 */
export async function textsIn(input: Input, name: string, wanted: string): Promise<Text[]> {
  const texts: Text[] = [];
  const faults: SunhitError[] = [];
  let size = 0;
  let refusal = `the archive holds no ${wanted}`;
  let isWorkbook = false;
  await named(name, () =>
    withWholeSource(input, (content) =>
      unpack(name, content, {
        async file({ path, kind, whole }) {
          isWorkbook ||= isWorkbookPart(path);
          if (path === name) refusal = `it is ${describeKind(kind)}, not a ${wanted}`;
          if (kind.type !== 'text' && !(kind.type === 'empty' && path === name)) return;
          const { source, cut } = await whole();
          if (cut) throw cut;
          size += source.size;
          checkLimit('file size', size);
          texts.push({ path, bytes: readAll(source) });
        },
        fault: (path, error) => void faults.push(naming(path, error)),
      }),
    ),
  );
  if (faults.length > 0) throw faults[0];
  if (texts.length > 0 && !isWorkbook) return texts;
  throw new SunhitError('not-radar-data', `${name}: ${isWorkbook ? WORKBOOK_FAULT : refusal}`);
}
