// The one way from an input of any kind to the scans of the radar files in it.

import { SunhitError } from '@sunhit/analysis';
import type { Content } from '../containers/members.js';
import { unpack, type Visitor } from '../containers/unpack.js';
import type { KnownFile } from '../formats/read.js';
import { collect } from '../io/streams.js';
import { joinMembers } from './member-siblings.js';
import { held, passedOver, rescanJoined, type ScanContext, type Scanned, scanPlain } from './plain.js';
import type { VolumeScan } from './volume.js';

export interface InputScan {
  isArchive: boolean;
  /** Of an archive that was left at a long text. It then passes for that text. */
  isUnread?: boolean;
  /** One for each file, and for each archive that is damaged. That of the input itself has its name. */
  scans: Scanned[];
}

const LONG_TEXT = Symbol('a long text');

/** The same content, to be read from its start again. */
function renewed(content: Content): Content | undefined {
  if (!('bytes' in content)) return content;
  return content.again && { bytes: content.again(), again: content.again };
}

/** Scans a file, or every file in an archive. Siblings within the input are joined. */
export async function scanInput(name: string, content: Content, context: ScanContext): Promise<InputScan> {
  const result: InputScan = { isArchive: false, scans: [] };
  /** The scans of each member that is visited beside others, in the archive's order. */
  const forks: Scanned[][] = [];
  const visitorFor = (scans: Scanned[]): Visitor => ({
    async file(plain) {
      const isLongText = plain.kind.type === 'text' && !plain.isWhole;
      const isFirst = scans.length === 0 && scans === (forks[0] ?? result.scans);
      if (context.endsAtLongText && result.isArchive && isLongText && isFirst) throw LONG_TEXT;
      if (plain.kind.type === 'text' && context.onText)
        await context.onText(plain.path, await collect(plain.bytes()));
      else scans.push(await scanPlain(plain, context));
    },
    fault(file, error) {
      // What an archive held before it went past a limit is refused with it.
      if (file === name && error.message.includes('files in an archive')) scans.length = forks.length = 0;
      scans.push({ file, error });
    },
    archive() {
      result.isArchive = true;
    },
    alive: context.alive,
  });
  const fork = (): Visitor => visitorFor(forks[forks.push([]) - 1]);
  try {
    await unpack(name, content, {
      ...visitorFor(result.scans),
      fork: context.isSerial || context.onText ? undefined : fork,
    });
  } catch (error) {
    if (error !== LONG_TEXT) throw error;
    return { isArchive: false, isUnread: true, scans: [passedOver(name, { type: 'text' }, true)] };
  }
  if (forks.length > 0) result.scans = [...forks.flat(), ...result.scans];
  const pass = async (visitor: Visitor): Promise<void> => {
    const again = renewed(content);
    if (again) await unpack(name, again, visitor);
  };
  if (result.isArchive) await joinMembers(result.scans, pass, context);
  return result;
}

/** The radar file that an input is, unpacked if need be. Undefined if it is none, or damaged, or an archive. */
async function holdInput(
  name: string,
  content: Content,
  context: ScanContext,
): Promise<KnownFile | undefined> {
  let file: KnownFile | undefined;
  await unpack(name, content, {
    async file(plain) {
      file = await held(plain, context);
    },
    archive() {
      throw new SunhitError('not-radar-data', 'an archive is no sibling');
    },
    fault() {},
    alive: context.alive,
  });
  return file;
}

/** An input that may hold other moments of a file's sweeps. */
export interface Sibling {
  name: string;
  /** Keeps it open for the time of `use`. */
  open<Result>(use: (content: Content) => Promise<Result>): Promise<Result>;
}

/**
 * A file's scan with the moments of other inputs.
 * @param group The file itself and its siblings, in an order that is the same for each of them.
 */
export function joinInputs(alone: VolumeScan, group: Sibling[], context: ScanContext): Promise<VolumeScan> {
  async function holdFrom(index: number, files: KnownFile[]): Promise<VolumeScan> {
    if (index === group.length) return rescanJoined(alone, files, context);
    const { name, open } = group[index];
    let isOpen = false;
    try {
      return await open(async (content) => {
        isOpen = true;
        const file = await holdInput(name, content, context);
        return holdFrom(index + 1, file ? [...files, file] : files);
      });
    } catch (error) {
      // A sibling that cannot be opened is named by its own scan.
      if (isOpen || !(error instanceof SunhitError)) throw error;
      return holdFrom(index + 1, files);
    }
  }
  return holdFrom(0, []);
}
