// The files in which outputs are written until they are whole.

import {
  closeSync,
  copyFileSync,
  fchmodSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { realPath } from './same-file.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const PERMISSION_BITS = 0o777;
const drafts = new Set<string>();

function draftName(): string {
  return `.sunhit-${process.pid}-${Math.random().toString(36).slice(2)}.partial`;
}

/** A walk of a folder passes over these. */
export function isDraftName(name: string): boolean {
  return name.startsWith('.sunhit-') && name.endsWith('.partial');
}

function removeDrafts(): void {
  for (const path of drafts) rmSync(path, { force: true });
}

/** Ends the process as the signal would have, unless the command handles the signal itself. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  removeDrafts();
  process.off(signal, onSignal);
  process.kill(process.pid, signal);
}

/** From then on, a signal takes effect only between turns of the event loop: call it only if the command yields. */
export function removeDraftsOnSignals(): void {
  for (const signal of SIGNALS) process.off(signal, onSignal).prependListener(signal, onSignal);
}

/** A file in the making. It is removed if the process ends before `publish`. */
export class Draft {
  readonly descriptor: number;
  private readonly target: string;
  private readonly path: string;

  constructor(path: string) {
    this.target = realPath(path);
    const old = statSync(this.target, { throwIfNoEntry: false });
    mkdirSync(dirname(this.target), { recursive: true });
    this.path = join(dirname(this.target), draftName());
    try {
      this.descriptor = openSync(this.path, 'wx');
    } catch (error) {
      // A user may write to a file, but not to its folder.
      if (!old) throw error;
      this.path = join(tmpdir(), basename(this.path));
      this.descriptor = openSync(this.path, 'wx');
    }
    if (drafts.size === 0) process.on('exit', removeDrafts);
    drafts.add(this.path);
    try {
      if (old) fchmodSync(this.descriptor, old.mode & PERMISSION_BITS);
    } catch {
      // Some file systems have no permissions.
    }
  }

  publish(): void {
    closeSync(this.descriptor);
    try {
      renameSync(this.path, this.target);
    } catch {
      // The target is mounted into a container on its own, or its folder is not ours.
      copyFileSync(this.path, this.target);
      rmSync(this.path);
    }
    drafts.delete(this.path);
    if (drafts.size === 0) process.off('exit', removeDrafts);
  }
}
