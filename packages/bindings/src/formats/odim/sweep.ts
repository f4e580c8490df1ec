import {
  isVertical,
  type Moment,
  type Rows,
  type Site,
  SunhitError,
  type Sweep,
  type SweepOutline,
} from '@sunhit/analysis';
import type { H5Matrix } from '../../hdf5/types.js';
import { readHardware } from './hardware.js';
import { antennaSpeed, type PerRay, rayAzimuths, statedElevations, statedTimes } from './per-ray.js';
import { asNumber, asText, between, type Scope } from './scope.js';
import { LONGEST_SWEEP_MS, noTime, rayTiming, type SweepSpan, statedMs } from './timing.js';

const asElevation = between(-10, 95);
const asGateLength = between(1, 20_000);

/** What the sweeps of a file have in common. */
export interface VolumeFacts {
  radar: string;
  site: Site;
  /** From version 2.4 on. */
  hasSiUnits(): boolean;
}

function lacking(what: string): SunhitError {
  return new SunhitError('damaged-file', `it has no valid ${what}`);
}

function nominalElevation(sweep: Scope): number {
  const elevation = sweep.find('where', 'elangle', asElevation);
  if (elevation === undefined) throw lacking('where/elangle');
  return elevation;
}

function extent(values: PerRay): [number, number] {
  let [least, greatest] = [values[0], values[0]];
  for (let i = 1; i < values.length; i++) {
    least = Math.min(least, values[i]);
    greatest = Math.max(greatest, values[i]);
  }
  return [least, greatest];
}

/** The moments by quantity; of two with the same, the first. */
export function momentsOf(sweep: Scope): Map<string, Scope> {
  const moments = new Map<string, Scope>();
  for (const name of sweep.numbered('data')) {
    const moment = sweep.inner(name);
    const quantity = moment?.find('what', 'quantity', asText);
    if (moment && quantity && !moments.has(quantity)) moments.set(quantity, moment);
  }
  return moments;
}

/** Opens no moment, unless the sweep's time is nowhere else. */
export function outlineSweep(sweep: Scope, span: SweepSpan, site: Site): SweepOutline {
  const elevation = nominalElevation(sweep);
  const outline = {
    site,
    lowestElevation: elevation,
    highestElevation: elevation,
    earliestMs: span.startMs,
    latestMs: span.startMs + LONGEST_SWEEP_MS,
  };
  const elevations = statedElevations(sweep, null);
  if (elevations) {
    const [lowest, highest] = extent(elevations);
    outline.lowestElevation = Math.min(elevation, lowest);
    outline.highestElevation = Math.max(elevation, highest);
  }
  const seconds = statedTimes(sweep, null);
  if (seconds) {
    const [earliest, latest] = extent(seconds);
    outline.earliestMs = 1000 * earliest;
    outline.latestMs = 1000 * latest;
  } else if (Number.isNaN(span.startMs)) {
    const starts = [...momentsOf(sweep).values()]
      .map((moment) => statedMs(moment, 'start'))
      .filter(Number.isFinite);
    if (starts.length === 0) throw noTime();
    outline.earliestMs = Math.min(...starts);
    outline.latestMs = Math.max(...starts) + LONGEST_SWEEP_MS;
  }
  return outline;
}

function matrixOf(moment: Scope): H5Matrix {
  const data = moment.group.child('data');
  if (!data) throw lacking('data');
  return data.matrix();
}

function openMoment(quantity: string, scope: Scope, matrix: H5Matrix): Moment {
  const coding = (name: string, fallback: number): number => scope.find('what', name, asNumber) ?? fallback;
  const peek = (first: number, last: number): Rows => {
    const gain = coding('gain', 1);
    if (gain === 0) throw lacking(`what/gain for ${quantity}`);
    const offset = coding('offset', 0);
    const nodata = coding('nodata', Number.NaN);
    const undetect = coding('undetect', Number.NaN);
    const { firstRow, data } = matrix.read(first, last);
    return { data, gain, offset, nodata, undetect, firstRay: firstRow };
  };
  return { quantity, peek, read: () => peek(0, matrix.rows - 1) };
}

/** Kilometres before version 2.4 and metres since; a value that is plausible in one unit only has that. */
function rangeStartKm(sweep: Scope, volume: VolumeFacts): number {
  const start = sweep.find('where', 'rstart', asNumber) ?? 0;
  return Math.abs(start) > 50 || (Math.abs(start) > 4 && volume.hasSiUnits()) ? start / 1000 : start;
}

/** Reads no gate. */
export function openSweep(sweep: Scope, quantity: string, span: SweepSpan, volume: VolumeFacts): Sweep {
  const moments = momentsOf(sweep);
  const moment = moments.get(quantity);
  if (!moment) throw lacking(quantity);
  const gateLength = sweep.find('where', 'rscale', asGateLength);
  if (gateLength === undefined) throw lacking('where/rscale');

  const matrix = matrixOf(moment);
  const rays = matrix.rows;
  const speed = antennaSpeed(moment);
  const elevation = nominalElevation(sweep);
  const elevations = statedElevations(moment, rays);
  const { rayTimeMs, timeSource } = rayTiming(moment, sweep, span, rays, speed);
  return {
    radar: volume.radar,
    site: volume.site,
    elevation,
    rays,
    gates: matrix.columns,
    rangeStartKm: rangeStartKm(sweep, volume),
    gateLengthKm: gateLength / 1000,
    rayAzimuth: rayAzimuths(moment, rays, Math.sign(speed ?? 1)),
    rayElevation: (ray) => (elevations ? elevations[ray] : elevation),
    rayTimeMs,
    timeSource,
    moment: openMoment(quantity, moment, matrix),
    hardware: () =>
      readHardware(
        moment,
        isVertical(quantity) ? moment : (moments.get(quantity === 'TH' ? 'TV' : 'DBZV') ?? null),
      ),
  };
}
