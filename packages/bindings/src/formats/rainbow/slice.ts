// A slice is Rainbow's word for a sweep.

import { utcMs } from '@sunhit/analysis';
import type { Blobs } from './blobs.js';
import { damaged } from './layout.js';
import { attributeOf, type Element, findElement, findElements, textOf } from './xml.js';

/** More `rawdata` elements than this are not looked at. */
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
  private rawData: string[] | undefined = undefined;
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

  /** The start tags of its `rawdata` elements. */
  moments(): string[] {
    this.rawData ??= findElements(this.data?.content ?? '', 'rawdata', MOST_ARRAYS).map(({ tag }) => tag);
    return this.rawData;
  }

  /**
   * A value for each ray, or undefined if the slice has no such list.
   * @param isAngle Whether the values are to be turned into degrees.
   */
  rayInfo(name: string, rays: number, blobs: Blobs, isAngle: boolean): number[] | undefined {
    const xml = this.data?.content ?? '';
    const at = Math.max(xml.indexOf(`"${name}"`), xml.includes("'") ? xml.indexOf(`'${name}'`) : -1);
    if (at < 0) return undefined;
    const tag = xml.slice(xml.lastIndexOf('<', at), xml.indexOf('>', at));
    const depth = depthOf(tag);
    const size = depth / 8;
    const scale = isAngle ? 360 / 2 ** depth : 1;
    const bytes = blobs.read(Number(attributeOf(tag, 'blobid')), rays * size);
    const values = new Array<number>(rays).fill(Number.NaN);
    for (let ray = 0, byte = 0; ray < rays; ray++) {
      let value = 0;
      for (const end = byte + size; byte < end; byte++) value = 256 * value + bytes[byte];
      values[ray] = scale * value;
    }
    return values;
  }
}
