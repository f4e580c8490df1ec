import {
  type Detection,
  type DetectionSettings,
  detectHits,
  type GateArray,
  type Hardware,
  isGateArray,
  isPlausible,
  type Moment,
  median,
  momentOf,
  PLAUSIBLE,
  resolveHardware,
  type Site,
  type Sweep,
} from '@sunhit/analysis';
import { thresholdsOf } from '../config/config.js';
import type { ConfigOptions } from '../config/types.js';
import { checkShape } from '../hdf5/shape.js';
import { check, checkPerRay, checkRange, checkSite, TIMES_MS } from './argument-checks.js';
import { CONFIG_OPTIONS, optionWarnings, type WarningOptions, withWarnings } from './warnings.js';

/** Gates, ray after ray. A gate's value is raw · gain + offset; nodata, undetect and NaN are missing. */
export interface GateData {
  data: GateArray;
  gain?: number;
  offset?: number;
  nodata?: number;
  undetect?: number;
}

/** One sweep of any radar. Angles are degrees. */
export interface SweepData extends Site {
  radar: string;
  /** Of the middle of each ray, in any order. */
  azimuths: ArrayLike<number>;
  /** One for all rays, or one for each. */
  elevations: number | ArrayLike<number>;
  /** Of the middle of each ray, in milliseconds since 1970 UTC. */
  timesMs: ArrayLike<number>;
  /** Of the near edge of the first gate; 0 by default. */
  rangeStartKm?: number;
  gateLengthKm: number;
  /** In dBZ. */
  reflectivity: GateData;
  /** `TH`, unfiltered, by default. */
  quantity?: 'TH' | 'DBZH' | 'TV' | 'DBZV';
  /** In dB. */
  zdr?: GateData;
  /** What is left out takes its default, and the hits say so. */
  hardware?: Partial<Hardware>;
}

export interface SweepOptions extends ConfigOptions, WarningOptions {
  /** The same as `detection`, and it wins over that. */
  thresholds?: Partial<DetectionSettings>;
  /** What the hits give as their `file`. */
  name?: string;
}

function checkedMoment(name: string, quantity: string, gates: GateData, size: number): Moment {
  check(
    isGateArray(gates?.data) && gates.data.length === size,
    `${name}.data must be a typed array of ${size} numbers.`,
  );
  const { data, gain = 1, offset = 0, nodata = Number.NaN, undetect = Number.NaN } = gates;
  check(
    Number.isFinite(gain) && gain !== 0 && Number.isFinite(offset),
    `${name} needs a finite gain and offset.`,
  );
  return momentOf(quantity, { data, gain, offset, nodata, undetect });
}

/**
 * The sun hits of a sweep in the caller's own arrays, for radars whose files sunhit does not read.
 *
 * @param options Of a configuration, only `detection` counts here. The fits apply its `radars`.
 * @throws SunhitError `invalid-argument`, which names the faulty field.
 */
export function scanSweep(
  sweep: SweepData,
  options: SweepOptions = {},
): Detection & { readonly warnings?: string[] } {
  const warnings = optionWarnings(options, ['thresholds', 'name', ...CONFIG_OPTIONS]);
  checkSite(sweep);
  const {
    radar,
    azimuths,
    timesMs,
    reflectivity,
    zdr,
    gateLengthKm,
    rangeStartKm = 0,
    quantity = 'TH',
    hardware = {},
  } = sweep;
  check(typeof radar === 'string' && radar !== '', 'A sweep needs the name of its radar.');
  check(
    ['TH', 'DBZH', 'TV', 'DBZV'].includes(quantity),
    `The quantity must be TH, DBZH, TV or DBZV, not ${quantity}.`,
  );
  const rays = azimuths?.length;
  const gates = reflectivity?.data?.length / rays;
  check(
    Number.isInteger(gates) && gates > 0,
    'reflectivity.data must hold the same number of gates for each azimuth.',
  );
  checkShape([rays, gates]);
  const elevations =
    typeof sweep.elevations === 'number' ? new Float64Array(rays).fill(sweep.elevations) : sweep.elevations;
  checkPerRay('azimuths', azimuths, rays, -360, 720);
  checkPerRay('elevations', elevations, rays, -10, 95);
  checkPerRay('timesMs', timesMs, rays, ...TIMES_MS);
  checkRange('gateLengthKm', gateLengthKm, 0.001, 20);
  checkRange('rangeStartKm', rangeStartKm, -10, 100);
  for (const name of Object.keys(hardware) as (keyof Hardware)[]) {
    check(
      Object.hasOwn(PLAUSIBLE, name),
      `There is no hardware.${name}. There are: ${Object.keys(PLAUSIBLE).join(', ')}.`,
    );
    const value = hardware[name];
    check(
      value === undefined || isPlausible(name, value),
      `hardware.${name} must be from ${PLAUSIBLE[name].join(' to ')}, not ${value}.`,
    );
  }
  const second = zdr ? checkedMoment('zdr', 'ZDR', zdr, rays * gates) : null;
  const reflectivitySweep: Sweep = {
    radar,
    site: sweep,
    elevation: median(elevations),
    rays,
    gates,
    rangeStartKm,
    gateLengthKm,
    rayAzimuth: (ray) => azimuths[ray],
    rayElevation: (ray) => elevations[ray],
    rayTimeMs: (ray) => timesMs[ray],
    timeSource: 'ray',
    moment: checkedMoment('reflectivity', quantity, reflectivity, rays * gates),
    hardware: () => resolveHardware(hardware),
  };
  const { detection } = thresholdsOf(options, 'detection');
  const found = detectHits(reflectivitySweep, detection, options.name ?? '', () =>
    second ? [{ ...reflectivitySweep, moment: second }] : [],
  );
  return withWarnings(found, warnings);
}
