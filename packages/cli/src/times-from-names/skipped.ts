import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Found } from '../files/found.js';

const FILES_PER_BLOCK = 1024;

/** The files that were skipped, in case they must be opened after all. Deflated, each takes a few bytes. */
export class SkippedFiles {
  count = 0;
  private blocks: Uint8Array[] = [];
  private recent: Found[] = [];

  add({ path, isNamed, url }: Found): void {
    this.count++;
    if (this.recent.push({ path, isNamed, url }) < FILES_PER_BLOCK) return;
    // The copy lets go of the larger buffer that zlib's result lies in.
    this.blocks.push(new Uint8Array(deflateRawSync(JSON.stringify(this.recent.splice(0)))));
  }

  /** Removes them all, a block at a time. Files that are added meanwhile stay. */
  *drain(): Generator<Found[]> {
    const { blocks, recent } = this;
    [this.blocks, this.recent, this.count] = [[], [], 0];
    for (const block of blocks) yield JSON.parse(inflateRawSync(block).toString());
    yield recent;
  }
}
