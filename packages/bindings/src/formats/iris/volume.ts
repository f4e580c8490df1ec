import { SunhitError } from '@sunhit/analysis';
import type { ByteSource } from '../../io/source.js';
import { isVerticalScan, noSweepInAzimuth } from '../scan-kinds.js';
import type { Volume } from '../volume.js';
import { damaged, RECORD_BYTES, readView } from './fields.js';
import { type Header, MOST_SWEEPS, readHeader } from './header.js';
import { FIRST_DATA_RECORD, Records } from './records.js';
import { IrisSweep } from './sweep.js';

/** In the first record. */
const FILE_SIZE_AT = 4;
const PRODUCT_FLAGS_AT = 188;
const ONE_SWEEP_A_FILE = 1;

const SCAN_MODES = { sector: 1, rhi: 2, circle: 4, fullRhi: 7 } as const;

const LOCAL_TIME_NOTE = 'the times are local: they are moved to UTC by the zone that the file states';

function isInAzimuth({ scanMode }: Header): boolean {
  return scanMode === SCAN_MODES.sector || scanMode === SCAN_MODES.circle;
}

function checkScanMode(header: Header): void {
  const { scanMode } = header;
  if (isInAzimuth(header)) return;
  if (scanMode === SCAN_MODES.rhi || scanMode === SCAN_MODES.fullRhi) throw noSweepInAzimuth('rhi');
  throw new SunhitError(
    'not-radar-data',
    'an IRIS scan that was steered by hand or by a file, with no sweeps',
  );
}

function volumeOf(
  header: Header,
  records: Records,
  first: number,
  last: number,
): Omit<Volume, 'sweeps'> & { sweeps: IrisSweep[] } {
  const sweeps = Array.from(
    { length: last + 1 - first },
    (_, i) => new IrisSweep(first + i, header, records),
  );
  const notes = new Set(header.isLocalTime ? [LOCAL_TIME_NOTE] : []);
  return { radar: header.radar, site: header.site, sweeps, notes };
}

function isVertical({ sweeps }: Volume): boolean {
  return sweeps.every((sweep) => isVerticalScan(sweep.outline().lowestElevation));
}

/** A file that is shorter than it says may also have been trimmed on purpose, with its counts set right. */
function endsEarly(last: IrisSweep, source: ByteSource): boolean {
  try {
    last.indexRays();
    return source.size % RECORD_BYTES !== 0;
  } catch (error) {
    if (error instanceof SunhitError) return true;
    throw error;
  }
}

/**
 * Reads 2 kB of the first three records, unless the file holds only some of its task's sweeps.
 * @throws SunhitError `not-radar-data` or `damaged-file`.
 */
export function openIris(source: ByteSource): Volume {
  source.expect?.(0, Math.min(source.size, (FIRST_DATA_RECORD + 1) * RECORD_BYTES));
  const header = readHeader(source);
  checkScanMode(header);
  const records = new Records(source);
  if (records.count <= FIRST_DATA_RECORD) throw damaged('it is cut off after its header');
  const product = readView(source, 0, PRODUCT_FLAGS_AT + 1);
  const isShort = source.size < product.getInt32(FILE_SIZE_AT, true);
  const isSingle = (product.getUint8(PRODUCT_FLAGS_AT) & ONE_SWEEP_A_FILE) !== 0;
  const { sweepsPlanned, sweepsCompleted } = header;

  const first = records.sweepAt(FIRST_DATA_RECORD) || 1;
  const isWhole = !isShort && !isSingle && first === 1 && sweepsCompleted === sweepsPlanned;
  const last = isWhole ? sweepsPlanned : records.lastSweep();
  if (!(last >= first && last <= MOST_SWEEPS)) throw damaged('its sweeps are misnumbered');
  const volume = volumeOf(header, records, first, last);
  if (isVertical(volume)) throw noSweepInAzimuth('vertical');
  const isCut =
    isShort && ((!isSingle && last < sweepsCompleted) || endsEarly(volume.sweeps[last - first], source));
  return { ...volume, faults: isCut ? [`the file is cut off in or after sweep ${last}`] : [] };
}

/** From the start of a file: the sweeps that it may hold. Their outlines are all that can be used. */
export function previewIris(head: ByteSource): Volume | undefined {
  const header = readHeader(head);
  const records = new Records(head);
  if (!isInAzimuth(header) || records.count <= FIRST_DATA_RECORD) return undefined;
  const first = records.sweepAt(FIRST_DATA_RECORD);
  const last = Math.max(header.sweepsPlanned, header.sweepsCompleted);
  if (!(first <= last && last <= MOST_SWEEPS)) return undefined;
  const volume = volumeOf(header, records, first, last);
  return isVertical(volume) ? undefined : volume;
}
