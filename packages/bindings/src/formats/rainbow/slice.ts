// A slice is Rainbow's word for a sweep.

import { utcMs } from '@sunhit/analysis';
import { asSamples, type Blobs } from './blobs.js';
import { damaged } from './layout.js';
import { attributeOf, type Element, findElement, findElements, textOf } from './xml.js';

/** More `rayinfo` or `rawdata` elements than this are not looked at. */
const MOST_ARRAYS = 64;
const DEPTHS = [8, 16, 32];
const DATE_AND_TIME = /^(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d(?:\.\d+)?)Z?$/;

/** Rainbow states no zone. Real hits show that its times are UTC. NaN for anything else than a time. */
export function parseTimeMs(text: string | undefined): number {
  const parts = DATE_AND_TIME.exec(text ?? '');
  return parts ? utcMs(+parts[1], +parts[2], +parts[3], +parts[4], +parts[5], +parts[6]) : Number.NaN;
}

/** Bits in a sample of an array. */
export function depthOf(tag: string): number {
  const depth = Number(attributeOf(tag, 'depth'));
  if (!DEPTHS.includes(depth)) throw damaged('an array has no valid depth');
  return depth;
}

export class Slice {
  /** Where its settings are looked up, in order. */
  private readonly levels: string[];
  private readonly data: Element | undefined;
  /** To the second, or NaN. */
  readonly statedMs: number;

  /** @param defaults The XML that holds for all slices: the first slice's, then the parameter groups'. */
  constructor(xml: string, defaults: string[]) {
    this.levels = [xml, ...defaults];
    this.data = findElement(xml, 'slicedata', xml.lastIndexOf('<slicedata'));
    this.statedMs = parseTimeMs(`${this.attribute('date')}T${this.attribute('time')}`);
  }

  /** Of `slicedata`. */
  attribute(name: string): string | undefined {
    return this.data && attributeOf(this.data.tag, name);
  }

  setting(name: string): string | undefined {
    for (const level of this.levels) {
      const text = textOf(level, name);
      if (text !== undefined) return text;
    }
    return undefined;
  }

  /** NaN if it is missing. */
  number(name: string): number {
    return Number(this.setting(name));
  }

  /** The start tags of its `rawdata` or `rayinfo` elements. */
  arrays(name: 'rawdata' | 'rayinfo'): string[] {
    return findElements(this.data?.content ?? '', name, MOST_ARRAYS).map(({ tag }) => tag);
  }

  /** A value for each ray, with the step of an angle of that depth. Undefined if the slice has no such list. */
  rayInfo(
    name: string,
    rays: number,
    blobs: Blobs,
  ): { values: number[]; degreesPerStep: number } | undefined {
    const tag = this.arrays('rayinfo').find((each) => attributeOf(each, 'refid') === name);
    if (!tag) return undefined;
    const depth = depthOf(tag);
    const samples = asSamples(blobs.read(Number(attributeOf(tag, 'blobid')), (rays * depth) / 8), depth);
    const values: number[] = [];
    for (let ray = 0; ray < rays; ray++) values.push(samples[ray]);
    return { values, degreesPerStep: 360 / 2 ** depth };
  }
}
