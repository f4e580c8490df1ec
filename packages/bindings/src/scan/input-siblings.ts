// Joins siblings that are inputs of their own.

import { SunhitError } from '@sunhit/analysis';
import type { Content } from '../containers/members.js';
import { unpack } from '../containers/unpack.js';
import { type KnownFile, useVolume } from '../formats/read.js';
import { whenReady } from '../io/pending.js';
import { isPartner, MAX_PARTNERS, nearSweepsOf } from './partners.js';
import { held, rescanJoined, type ScanContext } from './plain.js';
import { unlessDamaged, type VolumeScan } from './volume.js';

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

/** A file's scan with the moments of other inputs. Only those that have something to add stay open. */
export async function joinInputs(
  alone: VolumeScan,
  own: Sibling,
  others: Sibling[],
  context: ScanContext,
): Promise<VolumeScan> {
  const adds = (file: KnownFile): boolean | undefined =>
    unlessDamaged(() =>
      useVolume(file, ({ volume }) => isPartner(alone, volume.site, nearSweepsOf(volume, context.settings))),
    );

  /** Undefined if the input cannot be opened, which its own scan names. */
  async function holding(
    { name, open }: Sibling,
    use: (file: KnownFile) => Promise<VolumeScan | undefined>,
  ): Promise<VolumeScan | undefined> {
    let isOpen = false;
    return open(async (content) => {
      isOpen = true;
      const file = await holdInput(name, content, context);
      return file && use(file);
    }).catch((error) => (isOpen || !(error instanceof SunhitError) ? Promise.reject(error) : undefined));
  }

  async function joinFrom(first: number, partners: KnownFile[]): Promise<VolumeScan> {
    for (let i = first; i < others.length && partners.length < MAX_PARTNERS; i++) {
      const joined = await holding(others[i], async (file) =>
        (await whenReady(() => adds(file))) ? joinFrom(i + 1, [...partners, file]) : undefined,
      );
      if (joined) return joined;
    }
    if (partners.length === 0) return alone;
    return (await holding(own, (file) => rescanJoined(alone, file, partners, context))) ?? alone;
  }

  return joinFrom(0, []);
}
