// Opens a Level II volume. Its metadata alone gives a schedule of the cuts, which rules the sun out for most
// volumes, and leads to the one or two records of a cut that face the sun. Every record that is unpacked is
// checked against the schedule; at the first that disagrees, the reading starts over and takes the whole file.

import { SunhitError } from '@sunhit/analysis';
import { Pending } from '../../io/pending.js';
import type { ByteSource } from '../../io/source.js';
import type { RadarFile, Volume } from '../volume.js';
import type { Cut } from './cut.js';
import { entriesOf } from './entries.js';
import { hardwareOf } from './hardware.js';
import type { Header } from './head.js';
import type { Metadata } from './metadata.js';
import type { Radial } from './radial.js';
import { Reading } from './reading.js';
import { endsWithRecord } from './records.js';
import { identifyStation } from './station.js';
import { readWhole } from './whole.js';

const readings = new WeakMap<ByteSource, Reading>();

function volumeOf(file: RadarFile, header: Header, metadata: Metadata, cuts: Cut[], radial?: Radial): Volume {
  const notes = new Set<string>();
  const stated = {
    station: header.station ?? radial?.station,
    site: radial?.site ?? metadata.adaptation?.site,
  };
  const { radar, site } = identifyStation(file, stated, notes);
  const hardware = hardwareOf(metadata.adaptation, radial?.pattern ?? metadata.pattern?.number);
  return { radar, site, sweeps: entriesOf(cuts, { radar, site, hardware }, metadata, notes), notes };
}

function openExpected(file: RadarFile, reading: Reading): Volume | undefined {
  const cuts = reading.expectedCuts();
  return cuts && volumeOf(file, reading.header, reading.first.metadata, cuts, reading.sampleRadial());
}

function openWhole(file: RadarFile, reading: Reading): Volume {
  reading.whole ??= readWhole(file.source, reading.header);
  const { metadata, cuts, faults } = reading.whole;
  if (cuts.length === 0)
    throw new SunhitError('damaged-file', faults[0] ?? 'cut off before its first radial');
  const radials = cuts[0].all();
  return {
    ...volumeOf(file, reading.header, metadata, cuts, radials[radials.length >> 1]),
    faults: [...faults],
  };
}

/** One record, with either the metadata or radials. The first chunk of a volume has its header too. */
function isLoneChunk({ header, first }: Reading, size: number): boolean {
  if (header.firstRecordEnd !== size) return false;
  const [hasPattern, hasRadials] = [first.metadata.pattern !== undefined, first.radials.length > 0];
  return hasRadials ? !hasPattern && header.bytes === 0 : hasPattern;
}

/** An end that is cut off is named only by reading the whole. A remote file's end is not worth a request. */
function mayBeCutOff(source: ByteSource, { firstRecordEnd }: Header): boolean {
  return !source.isRemote && (firstRecordEnd === undefined || !endsWithRecord(source));
}

/**
 * @throws SunhitError if the file has no sound radial, is a lone chunk, or its station or site is unknown.
 * @throws Pending, also from the methods of its sweeps.
 */
export function openNexrad(file: RadarFile): Volume {
  const { source } = file;
  const reading = readings.get(source) ?? new Reading(source);
  readings.set(source, reading);
  if (isLoneChunk(reading, source.size))
    throw new SunhitError('not-radar-data', 'a lone real-time chunk of Level II, not a volume');
  reading.needsWhole ||= mayBeCutOff(source, reading.header);
  return (!reading.needsWhole && openExpected(file, reading)) || openWhole(file, reading);
}

/** The outlines of a whole volume, from its start. Undefined if that does not tell them. */
export function previewNexrad(head: RadarFile): Volume | undefined {
  try {
    return openExpected(head, new Reading(head.source));
  } catch (error) {
    // The head's source holds all its bytes, so Pending can only mean that they are too few.
    if (error instanceof SunhitError || error instanceof Pending) return undefined;
    throw error;
  }
}
