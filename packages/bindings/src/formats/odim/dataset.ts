import { SunhitError } from '@sunhit/analysis';
import { statedMs } from './clock.js';
import { asList, ELEVATIONS, extent } from './per-ray.js';
import { asText, between, type Scope } from './scope.js';

const asElevation = between(...ELEVATIONS);

/** Other names of the quantities that sunhit uses. From version 2.4 on, DBTH and DBTV are the ones in dBZ. */
const ALIASES = new Map([
  ['DBTH', 'TH'],
  ['DBTV', 'TV'],
  ['DBZ', 'DBZH'],
  ['DBT', 'TH'],
  ['DBUZ', 'TH'],
  ['ZDRU', 'UZDR'],
]);
/** The names that win where a sweep has a quantity under two. */
const PREFERRED = ['DBTH', 'DBTV', 'DBZH', 'UZDR'];

export function lacking(what: string): SunhitError {
  return new SunhitError('damaged-file', `it has no valid ${what}`);
}

/** A group `datasetN`: a sweep, or some of a sweep's moments. */
export class Dataset {
  readonly name: string;
  readonly scope: Scope;
  /** NaN if neither it nor its moments state one. */
  readonly startMs: number;
  readonly elevation: number | undefined;
  private found: Map<string, Scope> | undefined = undefined;
  private lastStampMs: number | undefined = undefined;

  constructor(name: string, scope: Scope) {
    this.name = name;
    this.scope = scope;
    this.elevation = scope.find('where', 'elangle', asElevation);
    this.startMs = statedMs(scope, 'start') || this.timeOfMoments('start');
  }

  private timeOfMoments(edge: 'start' | 'end'): number {
    const times = [...this.moments().values()].map((moment) => statedMs(moment, edge));
    return times.find(Number.isFinite) ?? Number.NaN;
  }

  /** NaN if it states none. */
  endMs(): number {
    return statedMs(this.scope, 'end') || this.timeOfMoments('end');
  }

  /** By its rays' own times. NaN if it has none. */
  lastRayMs(): number {
    if (this.lastStampMs === undefined) {
      const seconds = this.scope.findList('startazT', (value) => asList(value, null));
      this.lastStampMs = seconds ? 1000 * extent(seconds)[1] : Number.NaN;
    }
    return this.lastStampMs;
  }

  /** Its place in the order in which the sweeps were taken. */
  scanIndex(): number | undefined {
    return between(0, Number.MAX_SAFE_INTEGER)(this.scope.own('how', 'scan_index'));
  }

  /** The moments by the quantity's usual name; of two with the same name, the first. */
  moments(): Map<string, Scope> {
    if (this.found) return this.found;
    const moments = new Map<string, Scope>();
    const seen: string[] = [];
    for (const member of this.scope.numbered('data')) {
      const moment = this.scope.inner(member);
      const name = moment?.find('what', 'quantity', asText)?.toUpperCase();
      if (!moment || !name || seen.includes(name)) continue;
      seen.push(name);
      const quantity = ALIASES.get(name) ?? name;
      if (!moments.has(quantity) || PREFERRED.includes(name)) moments.set(quantity, moment);
    }
    this.found = moments;
    return moments;
  }
}
