import { ruleOut, type Site, type SweepOutline, wrap180 } from '@sunhit/analysis';

const MINUTE_MS = 60_000;
/** A volume lasts up to 15 minutes and may be named later still. No time zone is this close to UTC. */
const MOST_OFFSET_MS = 25 * MINUTE_MS;
/** Allowed for beyond the times that the opened files have shown. */
const SPARE_MS = 5 * MINUTE_MS;
/** In degrees of latitude and of longitude. */
const SITE_TOLERANCE = 0.25;
/** In degrees below the horizon or the lowest sweep seen. It also covers the tolerance of the site. */
const SPARE_ELEVATION = 0.5;
/** So many files with different times must agree before any is skipped. */
export const CONFIRMATIONS = 3;

export type Disagreement = 'time' | 'site';

/** What the opened files tell of one way to read the names of one radar's files. */
export class Series {
  disagreement: Disagreement | undefined;
  /** Files that have gone to be scanned, and those of them whose outcome is known. */
  opened = 0;
  answered = 0;
  /** Night files since the last one that was opened, and the time of the last opened file. */
  skippedInARow = 0;
  lastOpenedMs = 0;
  hasSkipped = false;
  private readonly confirmedMs = new Set<number>();
  private site: Site | undefined;
  private lowestElevation = 0;
  /** How far the sweeps reach before and after the time in the name. */
  private beforeMs = 0;
  private afterMs = 0;

  get isTrusted(): boolean {
    return !this.disagreement && this.confirmedMs.size >= CONFIRMATIONS;
  }

  /** @returns Whether a file that was dark by the earlier knowledge may be so no longer. */
  learn(timeMs: number, { site, lowestElevation, earliestMs, latestMs }: SweepOutline): boolean {
    if (this.disagreement) return false;
    this.site ??= site;
    const [beforeMs, afterMs] = [timeMs - earliestMs, latestMs - timeMs];
    const apart = [site.latitude - this.site.latitude, wrap180(site.longitude - this.site.longitude)];
    if (!(Math.max(beforeMs, afterMs) <= MOST_OFFSET_MS)) this.disagreement = 'time';
    else if (!apart.every((degrees) => Math.abs(degrees) <= SITE_TOLERANCE)) this.disagreement = 'site';
    if (this.disagreement) return true;
    if (this.confirmedMs.size < CONFIRMATIONS) this.confirmedMs.add(timeMs);
    const isWider =
      beforeMs > this.beforeMs || afterMs > this.afterMs || lowestElevation < this.lowestElevation;
    this.beforeMs = Math.max(this.beforeMs, beforeMs);
    this.afterMs = Math.max(this.afterMs, afterMs);
    this.lowestElevation = Math.min(this.lowestElevation, lowestElevation);
    return isWider;
  }

  /** Whether the scan itself would rule out every sweep that a file of this time can hold. For a trusted series. */
  isDark(timeMs: number, searchWindow: number): boolean {
    const outline = {
      site: this.site as Site,
      lowestElevation: this.lowestElevation - SPARE_ELEVATION,
      highestElevation: 90,
      earliestMs: timeMs - this.beforeMs - SPARE_MS,
      latestMs: timeMs + this.afterMs + SPARE_MS,
    };
    return ruleOut(outline, searchWindow) !== null;
  }
}
