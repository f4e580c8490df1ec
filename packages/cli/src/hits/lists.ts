// Reads hit lists without printing or counting, so that any thread can do it.

import { createReadStream } from 'node:fs';
import { type Hit, SunhitError } from '@sunhit/analysis';
import {
  countTrafficIn,
  describeKind,
  hitListReader,
  type PlainFile,
  unpack,
  unreadable,
  type Visitor,
  withSource,
} from '@sunhit/bindings/internal';
import { statOrNull } from '../files/stat.js';
import type { Tally } from '../scan/tally.js';
import { counted, warn } from '../terminal.js';

const SHOWN_BAD_ROWS = 3;

/** A file or an archive that may hold hit lists. */
export interface ListFile {
  path: string;
  /** Named on the command line, so its user wants to hear if it is no list. */
  isNamed: boolean;
  /** The paths that a scan found to be text, if there was a scan. It has reported all other faults. */
  texts?: Set<string>;
  /** Of a remote file: what to ask for, and where to count the requests. */
  remote?: { url: string; traffic: BigInt64Array };
}

/** What came of reading a file, as plain data. */
export interface ListsRead {
  lists: number;
  passedOver: number;
  /** The file's path, if it was not scanned before and holds radar data. A scan must then report all but its texts. */
  withRadarFiles?: string;
  /** In their order. A fault gives exit status 1. */
  messages: { path: string; text: string; isFault: boolean }[];
}

/** A row that cannot be read costs only itself. */
async function readList(
  { path, bytes }: PlainFile,
  onHit: (hit: Hit) => void,
  { messages }: ListsRead,
): Promise<void> {
  let badRows = 0;
  const tell = (text: string): void => void messages.push({ path, text, isFault: false });
  const reader = hitListReader(
    path,
    onHit,
    ({ message }) => ++badRows <= SHOWN_BAD_ROWS && tell(message),
    tell,
  );
  for await (const piece of bytes({ recycles: true })) reader.push(piece);
  reader.end();
  if (badRows === 0) return;
  const text = `${counted(badRows, 'row')} could not be read and ${badRows === 1 ? 'is' : 'are'} left out`;
  messages.push({ path, text, isFault: true });
}

/** Standard input, or any other pipe. It can be read only once, so it is not scanned first. */
function isPipe(path: string): boolean {
  const stats = statOrNull(path);
  return path === '-' || (stats !== null && (stats.isFIFO() || stats.isSocket()));
}

async function* bytesOfPipe(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* path === '-' || path === '/dev/stdin' ? process.stdin : createReadStream(path);
  } catch (error) {
    throw unreadable(error);
  }
}

/** Reads the hit lists in a file or archive. The path `-` is standard input. */
export async function readLists(file: ListFile, onHit: (hit: Hit) => void): Promise<ListsRead> {
  const read: ListsRead = { lists: 0, passedOver: 0, messages: [] };
  /** What concerns other files than texts. It counts only if no scan reports on them. */
  const rest: ListsRead = { lists: 0, passedOver: 0, messages: [] };
  const isPiped = isPipe(file.path);
  const name = file.path === '-' ? '/dev/stdin' : file.path;
  let lastText = '';
  const visitor: Visitor = {
    async file(plain) {
      const { path, kind } = plain;
      if (file.texts && !file.texts.has(path)) return;
      const isRadarData = kind.type === 'hdf5' || kind.type === 'format';
      if (isRadarData && !isPiped) read.withRadarFiles = file.remote?.url ?? file.path;
      else if (kind.type !== 'text') {
        const advice = isRadarData
          ? 'Only hit lists can be read from a pipe: name the file instead'
          : 'It is no hit list';
        throw new SunhitError(
          isRadarData ? 'unreadable-file' : 'not-radar-data',
          `it is ${describeKind(kind)}. ${advice}`,
        );
      } else {
        lastText = path;
        await readList(plain, onHit, read);
        read.lists++;
      }
    },
    fault(path, error) {
      if (file.texts && !file.texts.has(path)) return;
      const record = path === lastText ? read : rest;
      if (error.code === 'not-radar-data' && !(file.isNamed && path === name)) record.passedOver++;
      else record.messages.push({ path, text: error.message, isFault: true });
    },
  };
  if (file.remote) countTrafficIn(file.remote.traffic);
  try {
    if (isPiped) await unpack(name, { bytes: bytesOfPipe(file.path) }, visitor);
    else await withSource(file.remote?.url ?? name, (source) => unpack(name, source, visitor), { starts: 1 });
  } catch (error) {
    if (!(error instanceof SunhitError)) throw error;
    read.messages.push({ path: name, text: error.message, isFault: true });
  }
  if (read.withRadarFiles) return read;
  return {
    ...read,
    passedOver: read.passedOver + rest.passedOver,
    messages: [...read.messages, ...rest.messages],
  };
}

/** Prints and counts, on the main thread. Returns the number of lists. */
export function tallyLists({ lists, passedOver, messages }: ListsRead, tally: Tally): number {
  tally.passedOver += passedOver;
  for (const { path, text, isFault } of messages) {
    if (isFault) tally.fault(path, text);
    else warn(`${path}: ${text}`);
  }
  return lists;
}
