// The slow paths: files that need h5wasm, and archives.

import type { DetectionSettings } from '@sunhit/analysis';
import { bytesSource, type OpenFile, openPath, readVolume, scanVolume } from '@sunhit/bindings/internal';
import { collect } from '../files/streams.js';
import { type Leaf, unpack } from '../files/unpack.js';
import { type Outcome, outcomeOf, scanOutcome } from './outcome.js';
import { type Deferred, faultOutcome, otherOutcome } from './plain-file.js';
import type { Pulse } from './task.js';

function scanner(path: string, settings: DetectionSettings): (opened: OpenFile) => Outcome {
  return (opened) => scanOutcome(scanVolume(opened, settings, path));
}

async function scanWithLibrary(path: string, settings: DetectionSettings): Promise<Outcome> {
  let source: ReturnType<typeof openPath> | undefined;
  try {
    source = openPath(path);
    return await readVolume({ source, name: path }, scanner(path, settings));
  } catch (error) {
    return faultOutcome(path, error);
  } finally {
    source?.close();
  }
}

async function scanArchive(path: string, settings: DetectionSettings, pulse: Pulse): Promise<Outcome> {
  let own: Outcome | undefined;
  const members: Outcome[] = [];
  const add = (outcome: Outcome): void => {
    if (outcome.path === path) own = outcome;
    else members.push(outcome);
  };
  async function scanLeaf({ path: name, kind, size, bytes, isCompressed }: Leaf): Promise<Outcome> {
    if (kind === 'database' && (isCompressed || name !== path))
      return outcomeOf(name, 'other', 'a packed database; unpack it first');
    if (kind !== 'hdf5') return otherOutcome(name, kind);
    const source = bytesSource(await collect(bytes, size));
    const cause = pulse.enterMember();
    if (cause) return outcomeOf(name, 'error', cause);
    return readVolume({ source, name }, scanner(name, settings)).finally(pulse.leaveMember);
  }
  await unpack(path, {
    leaf: async (leaf) => add(await scanLeaf(leaf)),
    fault: (name, error) => add(faultOutcome(name, error)),
    alive: pulse.beat,
  });
  // A gzip of one file has that file's outcome.
  return own && members.length === 0 ? own : { ...(own ?? outcomeOf(path, 'archive', null)), members };
}

export async function scanDeferred(
  { path, kind, size, modifiedMs }: Deferred,
  settings: DetectionSettings,
  pulse: Pulse,
): Promise<Outcome> {
  const outcome =
    kind === 'hdf5' ? await scanWithLibrary(path, settings) : await scanArchive(path, settings, pulse);
  return { ...outcome, size, modifiedMs };
}
