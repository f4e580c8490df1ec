import { type Moment, type Rows, type Sweep, type SweepOutline, wrap180 } from '@sunhit/analysis';
import { checkLimit } from '../../limits.js';
import type { SweepEntry } from '../volume.js';
import { CODINGS, type Coding, EXTENDED_HEADER, quantityOf } from './data-types.js';
import { BIN2, damaged } from './fields.js';
import type { Header } from './header.js';
import { findRays, RAY, RAY_HEADER_WORDS, unpackRay } from './rays.js';
import type { Records, Run } from './records.js';
import { readSweepHeader, type SweepHeader, TYPE_HEADER_BYTES } from './sweep-header.js';

/** Bounds on a sweep's time, for the outline: its turn at the task's speed, with room for a slow antenna. */
const SLOWNESS = 1.5;
const PAUSE_MS = 15_000;
const UNKNOWN_TURN_MS = 120_000;
/** An extended header whose milliseconds stray further from the ray's whole seconds holds something else. */
const CLOCKS_AGREE_MS = 2000;
const GATE_LENGTHS_KM = [0.001, 20] as const;

/** The rays of one data type that are not empty. */
interface Rays {
  starts: number[];
  azimuths: number[];
  elevations: number[];
  timesMs: number[];
}

const signed = (word: number): number => (word << 16) >> 16;

export class IrisSweep implements SweepEntry {
  readonly name: string;
  private readonly number: number;
  private readonly header: Header;
  private readonly records: Records;
  private own: SweepHeader | undefined = undefined;
  private index: { run: Run; starts: Int32Array } | undefined = undefined;

  /** @param number Its place in the task, from 1. */
  constructor(number: number, header: Header, records: Records) {
    this.name = `sweep ${number}`;
    this.number = number;
    this.header = header;
    this.records = records;
  }

  private ownHeader(): SweepHeader {
    this.own ??= readSweepHeader(this.records, this.number, this.header.minutesWest);
    return this.own;
  }

  /** Finds every ray of every type, which shows whether the sweep is whole. */
  indexRays(): { run: Run; starts: Int32Array } {
    if (!this.index) {
      const { record, types, raySlots } = this.ownHeader();
      const run = { from: record, to: Math.max(record + 1, this.records.startOf(this.number + 1)) };
      const first = (types.length * TYPE_HEADER_BYTES) / 2;
      this.index = { run, starts: findRays(this.records.words(run), first, raySlots * types.length) };
    }
    return this.index;
  }

  /** From the task alone: no data record is read. */
  outline(): SweepOutline {
    const { site, startMs, speed } = this.header;
    const elevation = this.header.elevationOf(this.number);
    const turnMs = speed >= 1 ? 360_000 / speed : UNKNOWN_TURN_MS;
    const latestMs = startMs + this.number * (SLOWNESS * turnMs + PAUSE_MS);
    return { site, lowestElevation: elevation, highestElevation: elevation, earliestMs: startMs, latestMs };
  }

  quantities(): string[] {
    const { types } = this.ownHeader();
    return [...new Set(types.filter((type) => type !== EXTENDED_HEADER).map(quantityOf))];
  }

  private readRays(place: number): Rays {
    const { types, raySlots, startMs } = this.ownHeader();
    const { run, starts } = this.indexRays();
    const words = this.records.words(run);
    const extended = types.indexOf(EXTENDED_HEADER);
    const head = new Uint16Array(RAY_HEADER_WORDS + 2);
    const rays: Rays = { starts: [], azimuths: [], elevations: [], timesMs: [] };
    for (let slot = 0; slot < raySlots; slot++) {
      const start = starts[slot * types.length + place];
      if (unpackRay(words, start, head) < RAY_HEADER_WORDS || signed(head[RAY.gates]) <= 0) continue;
      const azimuth = BIN2 * head[RAY.startAzimuth];
      rays.starts.push(start);
      rays.azimuths.push(azimuth + wrap180(BIN2 * head[RAY.endAzimuth] - azimuth) / 2);
      rays.elevations.push((BIN2 * (signed(head[RAY.startElevation]) + signed(head[RAY.endElevation]))) / 2);
      let sinceStartMs = 1000 * head[RAY.seconds];
      if (extended >= 0 && unpackRay(words, starts[slot * types.length + extended], head) >= head.length) {
        const fineMs = head[RAY_HEADER_WORDS] | (head[RAY_HEADER_WORDS + 1] << 16);
        if (Math.abs(fineMs - sinceStartMs) <= CLOCKS_AGREE_MS) sinceStartMs = fineMs;
      }
      rays.timesMs.push(startMs + sinceStartMs);
    }
    return rays;
  }

  private openMoment({ quantity, bytes, gain, offset }: Coding, starts: number[]): Moment {
    const { gates } = this.header;
    const peek = (first: number, last: number): Rows => {
      const words = this.records.words(this.indexRays().run);
      const Type = bytes === 1 ? Uint8Array : Uint16Array;
      const ray = new Uint16Array(RAY_HEADER_WORDS + Math.ceil((gates * bytes) / 2));
      const values = new Type(ray.buffer, 2 * RAY_HEADER_WORDS, gates);
      const data = new Type((last + 1 - first) * gates);
      for (let row = first; row <= last; row++) {
        unpackRay(words, starts[row], ray);
        data.set(values.fill(0, ray[RAY.gates]), (row - first) * gates);
      }
      return { data, gain, offset, nodata: 256 ** bytes - 1, undetect: 0, firstRay: first };
    };
    return { quantity, peek, read: () => peek(0, starts.length - 1) };
  }

  open(quantity: string): Sweep {
    const { radar, site, gates, rangeStartKm, gateLengthKm, lacksGasCorrection, hardware } = this.header;
    const { types, elevation } = this.ownHeader();
    // Of an 8-bit and a 16-bit form, the finer has the higher number.
    const place = types.findLastIndex((type) => CODINGS.get(type)?.quantity === quantity);
    const coding = CODINGS.get(types[place]);
    if (!coding) throw damaged(`the sweep has no ${quantity} that can be read`);
    if (!this.header.hasEvenGates) throw damaged('its gates vary in length, which is not supported');
    if (gates < 1 || gateLengthKm < GATE_LENGTHS_KM[0] || gateLengthKm > GATE_LENGTHS_KM[1])
      throw damaged('it has no valid number and length of gates');
    const { starts, azimuths, elevations, timesMs } = this.readRays(place);
    if (starts.length === 0) throw damaged('all rays of the sweep are empty');
    checkLimit('gates in a sweep', starts.length * gates);
    return {
      radar,
      site,
      elevation,
      rays: starts.length,
      gates,
      rangeStartKm,
      gateLengthKm,
      lacksGasCorrection,
      rayAzimuth: (ray) => azimuths[ray],
      rayElevation: (ray) => elevations[ray],
      rayTimeMs: (ray) => timesMs[ray],
      timeSource: 'ray',
      moment: this.openMoment(coding, starts),
      hardware,
    };
  }
}
