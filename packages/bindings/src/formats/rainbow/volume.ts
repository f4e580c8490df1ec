import { SunhitError } from '@sunhit/analysis';
import type { ByteSource } from '../../io/source.js';
import { checkLimit, LIMITS } from '../../limits.js';
import { nameOfSite, tidyName } from '../odim/source.js';
import { isVerticalScan, noSweepInAzimuth } from '../scan-kinds.js';
import type { Volume } from '../volume.js';
import { Blobs } from './blobs.js';
import { damaged, endsWell, readXml } from './layout.js';
import { Slice } from './slice.js';
import { RainbowSweep, type Sensor } from './sweep.js';
import { attributeOf, findElement, findElements, textOf } from './xml.js';

/** The site is in children of `sensorinfo`, or in older files in attributes of `radarinfo`. */
function readSensor(xml: string): Sensor {
  const { tag = '', content = '' } = findElement(xml, 'sensorinfo') ?? findElement(xml, 'radarinfo') ?? {};
  const value = (name: string): string | undefined => attributeOf(tag, name) ?? textOf(content, name);
  const latitude = Number(value('lat'));
  const longitude = Number(value('lon'));
  if (!(Math.abs(latitude) <= 90 && longitude >= -180 && longitude <= 360))
    throw damaged('it has no valid lat and lon');
  const site = { latitude, longitude: longitude > 180 ? longitude - 360 : longitude };
  return { radar: tidyName(value('id') ?? value('name') ?? '') || nameOfSite(site), site, xml: content };
}

function startTagOf(xml: string, name: string): string {
  const start = xml.indexOf(`<${name} `);
  return start < 0 ? '' : xml.slice(start, xml.indexOf('>', start));
}

/**
 * Reads the XML header alone.
 * @throws SunhitError `not-radar-data` or `damaged-file`.
 */
function readVolume(source: ByteSource): Volume {
  const { xml, blobsAt } = readXml(source);
  const type = attributeOf(startTagOf(xml, 'volume'), 'type');
  if (type === 'ele' || type === 'poi') throw noSweepInAzimuth(type === 'ele' ? 'rhi' : 'fixed');
  const elements = findElements(xml, 'slice', LIMITS['sweeps in a file'] + 1);
  checkLimit('sweeps in a file', elements.length);
  if (elements.length === 0) throw damaged('it holds no slice');
  const before = xml.slice(0, elements[0].start);
  const after = xml.slice(elements[elements.length - 1].end);
  const sensor = readSensor(/<(sensor|radar)info/.test(after) ? after : before);

  const defaults = [elements[0].content, before, after];
  const slices = elements.map(({ content }) => new Slice(content, defaults));
  const blobs = new Blobs(source, blobsAt);
  const notes = new Set<string>();
  const isTimedAtEnd = attributeOf(startTagOf(before, 'scan'), 'datetimeendofslice') === 'true';
  const sweeps = slices.map((slice, i) => {
    const sharers = slices.filter((other) => other !== slice && other.statedMs === slice.statedMs).length;
    return new RainbowSweep(`slice ${i + 1}`, { slice, blobs, notes, isTimedAtEnd, sharers }, sensor);
  });
  if (sweeps.every(({ elevation }) => isVerticalScan(elevation))) throw noSweepInAzimuth('vertical');
  return { radar: sensor.radar, site: sensor.site, sweeps, notes };
}

/** @throws SunhitError `not-radar-data` or `damaged-file`. */
export function openRainbow(source: ByteSource): Volume {
  const volume = readVolume(source);
  volume.faults = endsWell(source) ? [] : ['the file is cut off'];
  return volume;
}

/** From the start of a file. The sweeps' outlines are all that can be used. */
export function previewRainbow(head: ByteSource): Volume | undefined {
  try {
    return readVolume(head);
  } catch (error) {
    if (error instanceof SunhitError) return undefined;
    throw error;
  }
}
