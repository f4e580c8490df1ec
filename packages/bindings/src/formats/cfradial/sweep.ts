import { isVertical, type Site, type Sweep, type SweepOutline } from '@sunhit/analysis';
import { lacking } from '../odim/dataset.js';
import {
  asElevation,
  medianOfStated,
  once,
  outlineOfRays,
  settleElevations,
  sweepOfRays,
} from '../stated-rays.js';
import type { SweepEntry } from '../volume.js';
import { openMoment, readGeometry } from './gates.js';
import type { Group, Variable } from './group.js';
import { readHardware } from './hardware.js';
import { type Part, perRay } from './parts.js';
import type { Timetable } from './timing.js';

/** What the sweeps of a file have in common. */
export interface VolumeFacts {
  root: Group;
  radar: string;
  site: Site;
  notes: Set<string>;
  timetable: Timetable;
  fieldsOf(group: Group): Map<string, Variable>;
}

/** NaN if neither the sweep nor its rays have one. */
export function nominalElevation(part: Part): number {
  const fixed = asElevation(part.fixedAngle);
  return Number.isNaN(fixed) ? medianOfStated(perRay(part, 'elevation').map(asElevation)) : fixed;
}

/** The rows of the rays that the antenna took in position, and not on its way from another sweep. */
function steadyRows(part: Part): number[] {
  const rows: number[] = [];
  perRay(part, 'antenna_transition').forEach((flag, ray) => {
    if (flag !== 1) rows.push(part.first + ray);
  });
  if (rows.length === 0) throw lacking('rays: all are marked as in transition');
  return rows;
}

export function cfRadialSweep(name: string, part: Part, volume: VolumeFacts): SweepEntry {
  const { site, timetable } = volume;
  const elevation = nominalElevation(part);
  if (Number.isNaN(elevation)) throw lacking('fixed_angle');
  const timing = once(() => timetable.timingOf(part));
  const elevations = once(() => settleElevations(perRay(part, 'elevation'), elevation, volume.notes));
  const refine = (): SweepOutline => outlineOfRays(site, elevations(), timing().timesMs);
  const steady = once(() => {
    const rows = steadyRows(part);
    const pick = (values: Float64Array): Float64Array =>
      rows.length === values.length ? values : Float64Array.from(rows, (row) => values[row - part.first]);
    const { timesMs, timeSource, timeErrorS = timetable.doubtS(timing()) } = timing();
    const azimuths = pick(perRay(part, 'azimuth'));
    return {
      rows,
      rays: sweepOfRays({
        azimuths,
        elevations: pick(elevations()),
        timesMs: pick(timesMs),
        timeSource,
        timeErrorS,
      }),
    };
  });

  function outline(): SweepOutline {
    // Two rays will do, and in netCDF-3 the others' times may be spread over the whole file.
    const [firstMs, lastMs] = [timetable.rayMs(part, part.first), timetable.rayMs(part, part.last)];
    if (!(lastMs > firstMs)) return refine();
    return {
      site,
      lowestElevation: elevation,
      highestElevation: elevation,
      earliestMs: firstMs,
      latestMs: lastMs,
      refine,
    };
  }

  function open(quantity: string): Sweep {
    const field = volume.fieldsOf(part.group).get(quantity);
    if (!field) throw lacking(quantity);
    const { rows, rays } = steady();
    const { gates, moment } = openMoment(quantity, part, field, rows);
    return {
      radar: volume.radar,
      site,
      elevation,
      rays: rows.length,
      gates,
      ...readGeometry(part, gates),
      ...rays,
      moment,
      hardware: () => readHardware(volume.root, part, rows[rows.length >> 1], isVertical(quantity)),
    };
  }
  return { name, outline, quantities: () => [...volume.fieldsOf(part.group).keys()], open };
}
