import {
  type Hardware,
  isPlausible,
  type ResolvedHardware,
  resolveHardware,
  type Site,
  type Sweep,
} from '@sunhit/analysis';
import { parseTime } from '../iso-time.js';
import { lacking } from '../odim/dataset.js';
import { LONGEST_SWEEP_MS } from '../odim/schedule.js';
import { asNumber, asText, between, type Scope } from '../odim/scope.js';
import { asElevation, medianOfStated, once, outlineOfRays, sweepOfRays } from '../stated-rays.js';
import type { SweepEntry } from '../volume.js';
import { momentsOf, openMoment } from './moments.js';
import { readRays } from './rays.js';

const asGateLength = between(1, 20_000);

/** The files hold no radar constant, bandwidth or gain, and `pulse_width` is an index. */
function readHardware(scan: Scope): ResolvedHardware {
  const stated = (name: keyof Hardware, attributes: string[], factor = 1): number | undefined =>
    attributes
      .map((attribute) => factor * (scan.find('how', attribute, asNumber) ?? Number.NaN))
      .find((value) => isPlausible(name, value));
  return resolveHardware({
    beamWidth: stated('beamWidth', ['azimuth_beam', 'elevation_beam']),
    wavelengthCm: stated('wavelengthCm', ['radar_wave_length'], 100),
    pulseWidthUs: stated('pulseWidthUs', ['pulse_width_us', 'pulse_width_mks']),
  });
}

export function gamicSweep(
  name: string,
  scan: Scope,
  volume: { radar: string; site: Site; notes: Set<string> },
): SweepEntry {
  const { radar, site } = volume;
  const how = (attribute: string): number | undefined => asNumber(scan.own('how', attribute));
  const startMs = parseTime(asText(scan.own('how', 'timestamp')));
  const statedElevation = asElevation(how('elevation') ?? Number.NaN);
  const rays = once(() => readRays(scan, startMs, statedElevation, volume.notes));
  const moments = once(() => momentsOf(scan));
  const elevation = (): number => {
    const degrees = Number.isNaN(statedElevation) ? medianOfStated(rays().elevations) : statedElevation;
    if (Number.isNaN(degrees)) throw lacking('how/elevation');
    return degrees;
  };
  const refine = (): ReturnType<SweepEntry['outline']> =>
    outlineOfRays(site, rays().elevations, rays().timesMs);

  function open(quantity: string): Sweep {
    const moment = moments().get(quantity);
    if (!moment) throw lacking(quantity);
    const gateLength = asGateLength((how('range_step') ?? Number.NaN) * (how('range_samples') ?? 1));
    if (gateLength === undefined) throw lacking('how/range_step');
    const matrix = moment.matrix();
    return {
      radar,
      site,
      elevation: elevation(),
      rays: matrix.rows,
      gates: matrix.columns,
      rangeStartKm: (how('range_start') ?? 0) / 1000,
      gateLengthKm: gateLength / 1000,
      ...sweepOfRays(rays()),
      moment: openMoment(quantity, moment, matrix),
      hardware: () => readHardware(scan),
    };
  }

  return {
    name,
    outline() {
      const degrees = elevation();
      if (Number.isNaN(startMs)) return refine();
      const latestMs = startMs + LONGEST_SWEEP_MS;
      return {
        site,
        lowestElevation: degrees,
        highestElevation: degrees,
        earliestMs: startMs,
        latestMs,
        refine,
      };
    },
    quantities: () => [...moments().keys()],
    open,
  };
}
