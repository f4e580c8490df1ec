import {
  isVertical,
  type Moment,
  type Rows,
  type Site,
  type Sweep,
  type SweepOutline,
} from '@sunhit/analysis';
import { checkLimit } from '../../limits.js';
import type { SweepEntry } from '../volume.js';
import { asSamples, type Blobs } from './blobs.js';
import { readHardware } from './hardware.js';
import { damaged } from './layout.js';
import { readRays, type TimedSlice } from './rays.js';
import { depthOf } from './slice.js';
import { attributeOf } from './xml.js';

const QUANTITIES = new Map([
  ['dBuZ', 'TH'],
  ['dBZ', 'DBZH'],
  ['dBuZv', 'TV'],
  ['dBZv', 'DBZV'],
  ['ZDRu', 'UZDR'],
]);
/** One turn at 1°/s, with room to spare. */
const LONGEST_SLICE_MS = 400_000;
const ELEVATIONS = [-10, 95] as const;
const GATE_LENGTHS_KM = [0.001, 20] as const;

export interface Sensor {
  radar: string;
  site: Site;
  /** The content of its element. */
  xml: string;
}

function quantityOf(tag: string): string {
  const type = attributeOf(tag, 'type') ?? 'unnamed';
  return QUANTITIES.get(type) ?? type;
}

function countOf(tag: string, name: string): number {
  const count = Number(attributeOf(tag, name));
  if (!Number.isInteger(count) || count < 1) throw damaged(`the slice has no valid number of ${name}`);
  return count;
}

/** Code 0 is no echo; the codes from 1 to the top one run from `min` to `max`. */
function openMoment(tag: string, rays: number, gates: number, blobs: Blobs): Moment {
  const peek = (first: number, last: number): Rows => {
    const depth = depthOf(tag);
    const least = Number(attributeOf(tag, 'min'));
    const gain = (Number(attributeOf(tag, 'max')) - least) / (2 ** depth - 2);
    if (!(gain > 0 && Number.isFinite(gain))) throw damaged('the slice has no valid min and max');
    const rowBytes = (gates * depth) / 8;
    const bytes = blobs.read(Number(attributeOf(tag, 'blobid')), rays * rowBytes, (last + 1) * rowBytes);
    const data = asSamples(bytes.subarray(first * rowBytes), depth);
    return { data, gain, offset: least - gain, nodata: 0, undetect: 0, firstRay: first };
  };
  return { quantity: quantityOf(tag), peek, read: () => peek(0, rays - 1) };
}

export class RainbowSweep implements SweepEntry {
  readonly name: string;
  /** NaN if it is missing. */
  readonly elevation: number;
  private readonly timed: TimedSlice;
  private readonly sensor: Sensor;

  constructor(name: string, timed: TimedSlice, sensor: Sensor) {
    this.name = name;
    this.elevation = timed.slice.number('posangle');
    this.timed = timed;
    this.sensor = sensor;
  }

  private check(): void {
    if (!(this.elevation >= ELEVATIONS[0] && this.elevation <= ELEVATIONS[1]))
      throw damaged('the slice has no valid posangle');
    if (Number.isNaN(this.timed.slice.statedMs)) throw damaged('the slice has no valid date and time');
  }

  /** From the XML alone. */
  outline(): SweepOutline {
    this.check();
    const { elevation, timed } = this;
    const earliestMs = timed.slice.statedMs - (timed.isTimedAtEnd ? LONGEST_SLICE_MS : 0);
    const latestMs = earliestMs + LONGEST_SLICE_MS;
    return {
      site: this.sensor.site,
      lowestElevation: elevation,
      highestElevation: elevation,
      earliestMs,
      latestMs,
    };
  }

  quantities(): string[] {
    return this.timed.slice.moments().map(quantityOf);
  }

  open(quantity: string): Sweep {
    this.check();
    const { elevation, timed, sensor } = this;
    const { slice } = timed;
    const tag = slice.moments().find((each) => quantityOf(each) === quantity);
    if (!tag) throw damaged(`the slice has no ${quantity}`);
    const rays = countOf(tag, 'rays');
    const gates = countOf(tag, 'bins');
    checkLimit('rays in a sweep', rays);
    checkLimit('gates in a ray', gates);
    checkLimit('gates in a sweep', rays * gates);
    const gateLengthKm = slice.number('rangestep');
    if (!(gateLengthKm >= GATE_LENGTHS_KM[0] && gateLengthKm <= GATE_LENGTHS_KM[1]))
      throw damaged('the slice has no valid rangestep');
    const rangeStartKm = slice.number('start_range');
    return {
      radar: sensor.radar,
      site: sensor.site,
      elevation,
      rays,
      gates,
      rangeStartKm: Number.isFinite(rangeStartKm) ? rangeStartKm : 0,
      gateLengthKm,
      ...readRays(timed, rays, elevation),
      moment: openMoment(tag, rays, gates, timed.blobs),
      hardware: () => readHardware(slice, sensor.xml, isVertical(quantity)),
    };
  }
}
