import { MISSES, type Miss } from '@sunhit/analysis';
import { trafficRemark } from '../remote/traffic.js';
import { counted, EXIT, warn } from '../terminal.js';
import { KindsCount } from './kinds-count.js';
import type { Outcome } from './outcome.js';
import { Sites } from './sites.js';
import { UnjoinedZdr } from './unjoined.js';

const FOR_FIT = '; hit lists and databases are for `sunhit fit`';

/** Counts outcomes, and names those that the user must hear of. */
export class Tally {
  /** Radar files of which at least a sweep was read. */
  scanned = 0;
  hits = 0;
  unreadable = 0;
  passedOver = 0;
  alreadyDone = 0;
  /** By --times-from-names. */
  skipped = 0;
  /** Of the radar files in the database that were skipped. */
  byOlderReader = 0;
  readonly sites = new Sites();
  private readonly others = new KindsCount();
  private readonly withoutReflectivity = new KindsCount();
  private readonly notes = new KindsCount();
  private readonly unjoined = new UnjoinedZdr();
  private withHits = 0;
  private neededLibrary = 0;
  private readonly misses = new Map<Miss, number>();

  add(outcome: Outcome, isNamed: boolean): void {
    const { path, status, reason, members } = outcome;
    for (const member of members ?? []) this.add(member, false);
    if (outcome.radar !== null) this.scanned++;
    if (outcome.radar !== null && outcome.outline) this.sites.add(outcome.radar, outcome.outline.site);
    for (const words of outcome.notes ?? []) this.notes.add(words, path);
    if (outcome.quantities)
      this.withoutReflectivity.add(`only ${outcome.quantities.join(', ') || 'empty sweeps'}`, path);
    this.unjoined.add(outcome);
    if (outcome.neededLibrary) this.neededLibrary++;
    if (outcome.hits.length > 0) this.withHits++;
    this.hits += outcome.hits.length;
    if (status === 'none') this.misses.set(reason as Miss, (this.misses.get(reason as Miss) ?? 0) + 1);
    else if (status === 'error') this.fault(path, reason ?? '');
    else if (status === 'other' && isNamed) this.fault(path, `${reason}${outcome.content ? FOR_FIT : ''}`);
    else if (status === 'other') {
      this.passedOver++;
      this.others.add(reason?.replace(/, not (polar )?radar data$/, '') ?? '', path);
    }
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
      [this.skipped, 'skipped by name (night)'],
      [this.unreadable, 'with errors'],
      [this.passedOver, 'passed over (not polar radar data)'],
      [this.neededLibrary, 'read through h5wasm (slower)'],
    ];
    return (
      remarks.map(([count, what]) => (count > 0 ? `; ${counted(count, 'file')} ${what}` : '')).join('') +
      trafficRemark()
    );
  }

  summary(): string {
    const where = this.hits > 0 ? ` in ${this.withHits} of them` : '';
    return `${counted(this.scanned, 'file')} scanned, ${counted(this.hits, 'hit')}${where}${this.remarks()}.`;
  }

  /** The lines after the closing count: what the files were that gave nothing, and what was doubtful. */
  details(): string[] {
    const older = `An older reader scanned ${counted(this.byOlderReader, 'file')}. The present one may find other hits there: --rescan scans them again.`;
    return [
      ...this.others.lines('Passed over:'),
      ...this.withoutReflectivity.lines('Without reflectivity:'),
      ...this.notes.lines('Notes:'),
      ...this.unjoined.hints(),
      ...this.sites.hints(),
      ...(this.byOlderReader > 0 ? [older] : []),
    ];
  }

  /** For a scan without a hit: each file's nearest miss. */
  explanation(): string[] {
    const sorted = [...this.misses].sort((a, b) => b[1] - a[1]);
    return sorted.map(([miss, count]) => `  ${counted(count, 'file')}: ${MISSES[miss]}`);
  }
}
