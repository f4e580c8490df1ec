// Where a sweep's rays point, and which way the antenna turned.

import { rayWidthOf, wrap180, wrap360 } from '@sunhit/analysis';
import type { AttributeValue } from '../../hdf5/types.js';
import { asList, type Bounds, extent, type PerRay, within } from './per-ray.js';
import { asNumber, between, type Scope } from './scope.js';

const AZIMUTHS: Bounds = [-360, 720];
const AZIMUTH_LISTS = ['startazA', 'azangles', 'azangels'];
const asAzimuth = between(...AZIMUTHS);
const asStart = between(-360, 360);
/** Degrees a second. */
const SPEEDS: Bounds = [1, 72];
/** Whole circles of rays whose sector would make them narrower than this are stored as whole circles. */
const NARROWEST_SECTOR_RAY = 0.2;

export interface Azimuths {
  rayAzimuth(ray: number): number;
  rayWidth: number;
  evenStep: number | undefined;
  /** −1 if each row was measured before the one above it. */
  rowOrder: number;
  /** True if no ray has a stated azimuth. */
  isNominal: boolean;
}

/** A ray's azimuth is its angle, moved halfway to its stop or else by `shift`. Without angles, the rays lie `step` apart. */
interface Grid {
  angles: PerRay | undefined;
  stop: PerRay | undefined;
  shift: number;
  step: number;
}

/** One function serves all sweeps, because only then does the compiler put it into the loops over rays. */
function azimuthsOn({ angles, stop, shift, step }: Grid): Azimuths['rayAzimuth'] {
  return (ray) => {
    if (!angles) return shift + (ray + 0.5) * step;
    return angles[ray] + (stop ? wrap180(stop[ray] - angles[ray]) / 2 : shift);
  };
}

function evenAzimuths(edge: number, step: number, rowOrder: number, isNominal = false): Azimuths {
  const rayAzimuth = azimuthsOn({ angles: undefined, stop: undefined, shift: edge, step });
  return { rayAzimuth, rayWidth: Math.abs(step), evenStep: Math.abs(step), rowOrder, isNominal };
}

function asSpeed(factor: number): (value: AttributeValue) => number | undefined {
  return (value) => {
    const degrees = factor * (asNumber(value) ?? 0);
    return Math.abs(degrees) >= SPEEDS[0] && Math.abs(degrees) <= SPEEDS[1] ? degrees : undefined;
  };
}

const asDegreesPerSecond = asSpeed(1);
const asTurnsPerMinute = asSpeed(6);

/** Degrees a second; negative for anticlockwise. */
export function antennaSpeed(scope: Scope): number | undefined {
  return scope.find('how', 'antspeed', asDegreesPerSecond) ?? scope.find('how', 'rpm', asTurnsPerMinute);
}

/** Whether most rays turn anticlockwise from their angle in `from` to that in `to`, `ahead` rays further on. */
function isMostlyBackwards(from: PerRay, to: PerRay, ahead: number): boolean {
  const rays = from.length - ahead;
  let balance = 0;
  for (let ray = 0; ray < rays && Math.abs(balance) <= rays - ray; ray++) {
    const turn = wrap180(to[ray + ahead] - from[ray]);
    if (turn > 0) balance++;
    else if (turn < 0) balance--;
  }
  return balance < 0;
}

function statedAzimuths(scope: Scope, rays: number, direction: number): Azimuths | undefined {
  if (!scope.hasAny(AZIMUTH_LISTS)) return undefined;
  // A list that was never filled in holds one value throughout, and one in radians stays below 2π.
  const accept = (value: AttributeValue): PerRay | undefined => {
    const list = asList(value, rays);
    const values = list && within(list, AZIMUTHS);
    const [least, greatest] = extent(values ?? []);
    return least < greatest && (least < -2 * Math.PI || greatest > 2 * Math.PI) ? values : undefined;
  };
  const start = scope.findList('startazA', accept);
  const angles = start ?? scope.findList('azangles', accept) ?? scope.findList('azangels', accept);
  if (!angles) return undefined;
  const stop = start && scope.findList('stopazA', accept);
  const rayWidth = rayWidthOf(rays, (ray) => angles[ray]);
  // Rows are to be stored clockwise. Those that are not lie in the order of an anticlockwise antenna.
  const isDescending = isMostlyBackwards(angles, angles, 1);
  const isBackwards = stop && isMostlyBackwards(angles, stop, 0);
  const turn = isDescending || isBackwards ? -1 : direction;
  const half = start ? (turn * rayWidth) / 2 : 0;
  return {
    rayAzimuth: azimuthsOn({ angles, stop, shift: half, step: 0 }),
    rayWidth,
    evenStep: undefined,
    rowOrder: isDescending ? 1 : turn,
    isNominal: false,
  };
}

/** Rays spread evenly from `startaz` to `stopaz`. Some whole circles state those too, as their first and last ray. */
function sectorAzimuths(scope: Scope, rays: number, direction: number): Azimuths | undefined {
  const start = scope.find('where', 'startaz', asAzimuth);
  const stop = scope.find('where', 'stopaz', asAzimuth);
  if (start === undefined || stop === undefined) return undefined;
  // An anticlockwise sector may name its edges in either order: rays are about 1° wide.
  const clockwise = wrap360(stop - start);
  const oddness = (angle: number): number => Math.abs(Math.log(angle / rays));
  const isSwapped = direction < 0 && oddness(360 - clockwise) < oddness(clockwise);
  const swept = isSwapped ? 360 - clockwise : clockwise;
  const rayWidth = swept / rays;
  const isClosed = rays > 4 && Math.min(swept, 360 - swept) <= Math.min(720 / rays, 4);
  if (swept === 0 || isClosed || (rays % 360 === 0 && rayWidth < NARROWEST_SECTOR_RAY)) return undefined;
  // If the first row was measured first, the rows follow the antenna.
  if (isSwapped && !scope.find('where', 'a1gate', asNumber)) return evenAzimuths(start, -rayWidth, 1);
  return evenAzimuths(isSwapped ? stop : start, rayWidth, direction);
}

/**
 * @param direction −1 for an antenna whose stated speed is anticlockwise.
 * @param partner A moment of the same turn, whose azimuths hold if this one states none.
 */
export function readAzimuths(scope: Scope, rays: number, direction: number, partner?: Scope): Azimuths {
  const stated =
    statedAzimuths(scope, rays, direction) ??
    (partner && statedAzimuths(partner, rays, direction)) ??
    sectorAzimuths(scope, rays, direction);
  if (stated) return stated;
  return evenAzimuths(scope.find('how', 'astart', asStart) ?? 0, 360 / rays, direction, true);
}
