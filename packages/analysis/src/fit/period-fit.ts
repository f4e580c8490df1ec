// A fit with what plots and monitoring need beyond its numbers. Each part is made when it is first asked for.

import { fallDb, type Widths } from '../beam.js';
import type { TimedHit } from '../distinct.js';
import type { Measurement } from './estimates.js';
import type { Offset } from './image.js';
import type { ScaledSample } from './scaling.js';
import type { FitResult } from './types.js';

/** A hit placed relative to the sun. The fields are those of `Points`. */
export interface Point extends TimedHit, Offset {
  power: number;
  group: number;
  stretch: number;
  side: number;
}

/** The fitted image of the sun, with the points that were used. */
export interface SunImage extends Offset {
  /** The centre lies this far from (x, y) at sunrise, and as far to the other side at sunset. */
  split: Offset;
  widths: Widths;
  /** By group. */
  peaks: Map<number, number>;
  points: readonly Point[];
}

/** What must be known to compare the fits of several periods. */
export interface SteadyValues {
  /** Tells the quantity and pulse width of the reported level. Levels of different groups cannot be compared. */
  group: number;
}

/** A fit with its evidence. */
export interface PeriodFit {
  readonly fit: FitResult;
  /** Every hit between the elevation limits. Those that were used are the surface's. */
  readonly points: readonly Point[];
  /** This and `steady` are null unless the fit is `ok`. */
  readonly surface: SunImage | null;
  readonly steady: SteadyValues | null;
}

/** A point's power minus the image's. NaN if its group has no level. */
export function residualAt(image: SunImage, { x, y, power, group, stretch, side }: Point): number {
  const across = (x - image.x - side * image.split.x) * stretch;
  const along = y - image.y - side * image.split.y;
  return power + fallDb(across, along, image.widths) - (image.peaks.get(group) ?? Number.NaN);
}

export class LazyPeriodFit implements PeriodFit {
  readonly fit: FitResult;
  private readonly sample: ScaledSample;
  private readonly measurement: Measurement | null;
  private madePoints?: Point[];
  private madeSurface?: SunImage;

  constructor(fit: FitResult, sample: ScaledSample, measurement: Measurement | null) {
    this.fit = fit;
    this.sample = sample;
    this.measurement = measurement;
  }

  get points(): readonly Point[] {
    const { points, members, referenceFlux } = this.sample;
    this.madePoints ??= members.map((i) => ({
      hit: points.hits[i].hit,
      timeMs: points.hits[i].timeMs,
      x: points.x[i],
      y: points.y[i],
      power: points.power[i] + (referenceFlux ?? 0),
      group: points.group[i],
      stretch: points.stretch[i],
      side: points.side[i],
    }));
    return this.madePoints;
  }

  get surface(): SunImage | null {
    if (this.madeSurface || !this.measurement) return this.madeSurface ?? null;
    const { x, y, split, widths, peaks, groups, members } = this.measurement.surface;
    const { points, sample } = this;
    this.madeSurface = {
      x,
      y,
      split,
      widths,
      peaks: new Map(groups.map((group) => [group, peaks[group] + (sample.referenceFlux ?? 0)])),
      points: members.map((i) => points[i - sample.members[0]]),
    };
    return this.madeSurface;
  }

  get steady(): SteadyValues | null {
    if (!this.measurement) return null;
    const { surface, byGroup } = this.measurement;
    return { group: surface.points.group[byGroup[0][0]] };
  }
}
