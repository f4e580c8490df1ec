import { MISSES, type Miss } from '@sunhit/analysis';
import { counted, EXIT, warn } from '../terminal.js';
import type { Outcome } from './outcome.js';

/** Counts outcomes, and names those that the user must hear of. */
export class Tally {
  /** Radar files of which at least a sweep was read. */
  scanned = 0;
  hits = 0;
  unreadable = 0;
  passedOver = 0;
  alreadyDone = 0;
  private withHits = 0;
  private neededLibrary = 0;
  private readonly misses = new Map<Miss, number>();

  add(outcome: Outcome, isNamed: boolean): void {
    const { path, status, reason, members } = outcome;
    for (const member of members ?? []) this.add(member, false);
    if (outcome.radar !== null) this.scanned++;
    if (outcome.neededLibrary) this.neededLibrary++;
    if (outcome.hits.length > 0) this.withHits++;
    this.hits += outcome.hits.length;
    if (status === 'none') this.misses.set(reason as Miss, (this.misses.get(reason as Miss) ?? 0) + 1);
    else if (status === 'error' || (status === 'other' && isNamed)) this.fault(path, reason ?? '');
    else if (status === 'other') this.passedOver++;
  }

  fault(path: string, cause: string): void {
    warn(`${path}: ${cause}`);
    this.unreadable++;
  }

  get exitStatus(): number {
    return this.unreadable > 0 ? EXIT.partial : EXIT.done;
  }

  /** What was not simply read: for the end of a closing count. */
  remarks(): string {
    const remarks: [number, string][] = [
      [this.alreadyDone, 'already in the database'],
      [this.unreadable, 'with errors'],
      [this.passedOver, 'passed over (not polar radar data)'],
      [this.neededLibrary, 'read through h5wasm (slower)'],
    ];
    return remarks.map(([count, what]) => (count > 0 ? `; ${counted(count, 'file')} ${what}` : '')).join('');
  }

  summary(): string {
    const where = this.hits > 0 ? ` in ${this.withHits} of them` : '';
    return `${counted(this.scanned, 'file')} scanned, ${counted(this.hits, 'hit')}${where}${this.remarks()}.`;
  }

  /** For a scan without a hit: each file's nearest miss. */
  explanation(): string[] {
    const sorted = [...this.misses].sort((a, b) => b[1] - a[1]);
    return sorted.map(([miss, count]) => `  ${counted(count, 'file')}: ${MISSES[miss]}`);
  }
}
