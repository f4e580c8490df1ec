// The second record, `ingest_header`: the site, the task and the calibration.

import { plausibleHardware, type ResolvedHardware, type Site } from '@sunhit/analysis';
import { decodeText } from '../../hdf5/text.js';
import type { ByteSource } from '../../io/source.js';
import { nameOfSite, tidyName } from '../odim/source.js';
import { BIN2, BIN4, damaged, isUtc, RECORD_BYTES, readTimeMs, readView } from './fields.js';

/** Offsets in the record. */
const AT = {
  sweepsCompleted: 94,
  volumeStart: 100,
  siteName: 162,
  minutesWest: 178,
  latitude: 180,
  longitude: 184,
  pulseWidth: 764,
  gasLoss: 794,
  constantH: 1000,
  constantV: 1002,
  bandwidth: 1004,
  firstRange: 1264,
  gates: 1274,
  gateLength: 1280,
  variableGates: 1284,
  scanMode: 1424,
  speed: 1428,
  sweepsPlanned: 1430,
  elevations: 1436,
  wavelength: 1744,
  beamWidth: 1808,
  end: 1812,
} as const;

const INGEST_HEADER = 23;
const NAME_BYTES = 16;
const CM_PER_KM = 100_000;
/** The length of the task's list of elevations. */
export const MOST_SWEEPS = 40;

export interface Header {
  radar: string;
  site: Site;
  startMs: number;
  minutesWest: number;
  isLocalTime: boolean;
  scanMode: number;
  /** Degrees a second. */
  speed: number;
  sweepsPlanned: number;
  sweepsCompleted: number;
  /** Sweeps count from 1. */
  elevationOf(sweep: number): number;
  gates: number;
  rangeStartKm: number;
  gateLengthKm: number;
  hasEvenGates: boolean;
  lacksGasCorrection: boolean;
  hardware(): ResolvedHardware;
}

/**
 * The file's own calibration (Z0 − I0) mostly exceeds the constant that it states, by 3 dB where both
 * polarisations are sent at once. So the stated one gives the power, but no absolute flux.
 */
function readHardware(view: DataView): ResolvedHardware {
  const read = {
    beamWidth: BIN4 * view.getUint32(AT.beamWidth, true),
    wavelengthCm: view.getInt32(AT.wavelength, true) / 100,
    pulseWidthUs: view.getInt32(AT.pulseWidth, true) / 100,
    bandwidthMhz: view.getUint16(AT.bandwidth, true) / 1000,
    radarConstant: view.getInt16(AT.constantH, true) / 100,
    radarConstantV: view.getInt16(AT.constantV, true) / 100,
  };
  return plausibleHardware(read, ['radarConstant', 'radarConstantV']);
}

/** @throws SunhitError if the record is cut off, or has no site or time. */
export function readHeader(source: ByteSource): Header {
  const view = readView(source, RECORD_BYTES, AT.end);
  if (view.byteLength < AT.end) throw damaged('it is cut off in its header');
  if (view.getInt16(0, true) !== INGEST_HEADER) throw damaged('its ingest header is missing');
  const site = {
    latitude: BIN4 * view.getInt32(AT.latitude, true),
    longitude: BIN4 * view.getInt32(AT.longitude, true),
  };
  if (Math.abs(site.latitude) > 90 || (site.latitude === 0 && site.longitude === 0))
    throw damaged('it has no valid latitude and longitude');
  const minutesWest = view.getInt16(AT.minutesWest, true);
  const startMs = readTimeMs(view, AT.volumeStart, minutesWest);
  if (Number.isNaN(startMs)) throw damaged('it has no valid start time');
  const name = decodeText(new Uint8Array(view.buffer), AT.siteName, AT.siteName + NAME_BYTES);
  const gateLengthKm = view.getInt32(AT.gateLength, true) / CM_PER_KM;
  return {
    radar: tidyName(name) || nameOfSite(site),
    site,
    startMs,
    minutesWest,
    isLocalTime: !isUtc(view, AT.volumeStart),
    scanMode: view.getUint16(AT.scanMode, true),
    speed: BIN2 * Math.abs(view.getInt16(AT.speed, true)),
    sweepsPlanned: view.getInt16(AT.sweepsPlanned, true),
    sweepsCompleted: view.getInt16(AT.sweepsCompleted, true),
    elevationOf: (sweep) => BIN2 * view.getInt16(AT.elevations + 2 * (sweep - 1), true),
    gates: view.getInt16(AT.gates, true),
    // The first range is that of the gate's centre.
    rangeStartKm: view.getInt32(AT.firstRange, true) / CM_PER_KM - gateLengthKm / 2,
    gateLengthKm,
    hasEvenGates: view.getUint16(AT.variableGates, true) === 0,
    lacksGasCorrection: view.getUint16(AT.gasLoss, true) === 0,
    hardware: () => readHardware(view),
  };
}
