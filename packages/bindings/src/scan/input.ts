// The one way from an input of any kind to the scans of the radar files in it.

import type { Content } from '../containers/members.js';
import { unpack, type Visitor } from '../containers/unpack.js';
import { collect } from '../io/streams.js';
import { passedOver, type ScanContext, type Scanned, scanPlain } from './plain.js';

export interface InputScan {
  isArchive: boolean;
  /** Of an archive that was left at a long text. It then passes for that text. */
  isUnread?: boolean;
  /** One for each file, and for each archive that is damaged. That of the input itself has its name. */
  scans: Scanned[];
}

/** A thorough scan is that of an archive's first files only. */
const FEW_MEMBERS = 64;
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
  const hasty = { ...context, isThorough: false };
  const visitorFor = (scans: Scanned[]): Visitor => ({
    async file(plain) {
      const isLongText = plain.kind.type === 'text' && !plain.isWhole;
      const isFirst = scans.length === 0 && scans === (forks[0] ?? result.scans);
      if (context.endsAtLongText && result.isArchive && isLongText && isFirst) throw LONG_TEXT;
      if (plain.kind.type === 'text' && context.onText)
        await context.onText(plain.path, await collect(plain.bytes()));
      else
        scans.push(
          await scanPlain(plain, result.scans.length + forks.length > FEW_MEMBERS ? hasty : context),
        );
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
  if (result.isArchive) await (await import('./member-siblings.js')).joinMembers(result.scans, pass, context);
  return result;
}
