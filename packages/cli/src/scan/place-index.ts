import { firstWhere } from '@sunhit/analysis';

const RUN = 4096;

interface Run {
  /** Each is a hash times `RUN`, plus an index into `places`. Unused ones are infinite, and so sort last. */
  keys: Float64Array;
  places: Float64Array;
}

/**
 * Places in an archive by a 32-bit hash, at 16 bytes each, where a Map would take ten times that.
 * They lie in sorted runs of one size, so that growing copies nothing.
 */
export class PlaceIndex {
  private readonly runs: Run[] = [];
  private sortedRuns = 0;
  private usedOfLast = RUN;

  add(hash: number, place: number): void {
    if (this.usedOfLast === RUN) {
      this.runs.push({ keys: new Float64Array(RUN).fill(Infinity), places: new Float64Array(RUN) });
      this.usedOfLast = 0;
    }
    const { keys, places } = this.runs[this.runs.length - 1];
    keys[this.usedOfLast] = hash * RUN + this.usedOfLast;
    places[this.usedOfLast++] = place;
    this.sortedRuns = Math.min(this.sortedRuns, this.runs.length - 1);
  }

  /** The places of a hash in the order in which they were added, or none if they are more than `most`. */
  find(hash: number, most: number): number[] {
    while (this.sortedRuns < this.runs.length) this.runs[this.sortedRuns++].keys.sort();
    const first = hash * RUN;
    const found: number[] = [];
    for (const { keys, places } of this.runs) {
      for (let i = firstWhere(RUN, (at) => keys[at] >= first); i < RUN && keys[i] < first + RUN; i++)
        if (found.push(places[keys[i] - first]) > most) return [];
    }
    return found;
  }
}
