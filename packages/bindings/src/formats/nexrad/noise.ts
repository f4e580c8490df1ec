// The noise method of KNMI's program for Level II. Since about 2015 a WSR-88D estimates the noise of each radial
// and takes it off the reflectivity. The sun is gone from there, and shows in those estimates instead.

import {
  type Detection,
  decibels,
  type Hit,
  isoTime,
  round,
  type Site,
  sunAt,
  wrap180,
  wrap360,
} from '@sunhit/analysis';
import { within } from './fields.js';
import { hardwareOf } from './hardware.js';
import type { ChannelCalibration, Metadata, PlannedCut, Pulse } from './metadata.js';
import type { Radial } from './radial.js';

/** By how much a hit's noise exceeds that of the calibration, in both channels. */
const LEAST_RISE_DB = 2;
/** The sun, even in a burst, does not raise the noise over so many degrees of azimuth. */
const WIDER_THAN_SUN = 8;
/** The matched filter's bandwidth, and the pulse's width. */
const PULSES = {
  short: { bandwidthMhz: 0.714, pulseWidthUs: 1.57 },
  long: { bandwidthMhz: 0.252, pulseWidthUs: 4.71 },
};
const WAVEFORMS = { surveillance: 1, doppler: 3, batch: 4 };
/** In Hz, by their numbers from 1. */
const SURVEILLANCE_PRFS = [321.89, 350.26, 389.36, 446.43, 512.8, 602.41, 719.39, 862.07];
const DOPPLER_PRFS = [446.43, 803.2, 857.14, 928.79, 1013.51, 1094.89, 1181.1, 1282.05];

interface Channel {
  /** N0: the noise without the sun, at the receiver's output. */
  quietDbm: number;
  /** From a power at the output, in dBm, to one at the input, in dBm/MHz: N0 − I0 − L + 10 log B. */
  gainDb: number;
}

export interface Receiver {
  h: Channel;
  /** Undefined where the vertical channel is not calibrated. */
  v: Channel | undefined;
  /** The fields that all of a volume's hits share. */
  fields: Pick<
    Hit,
    'beamWidth' | 'wavelengthCm' | 'pulseWidthUs' | 'bandwidthMhz' | 'antennaGainDb' | 'defaults'
  >;
}

function channelOf(calibration: ChannelCalibration, pulse: Pulse, lossDb: number): Channel | undefined {
  const quietDbm = within(calibration.noiseDbm[pulse], -100, -60);
  const inputDbm = within(calibration.inputNoiseDbm, -130, -100);
  if (quietDbm === undefined || inputDbm === undefined) return undefined;
  return { quietDbm, gainDb: quietDbm - inputDbm - lossDb + decibels(PULSES[pulse].bandwidthMhz) };
}

/** Undefined unless the metadata holds a plausible calibration. */
export function receiverOf({ pattern, calibration, adaptation }: Metadata): Receiver | undefined {
  const pulse = pattern?.pulse;
  const lossDb = pulse && adaptation?.frequencyMhz ? adaptation.filterLossDb[pulse] : undefined;
  if (!pulse || !calibration || lossDb === undefined) return undefined;
  const [h, v] = [calibration.h, calibration.v].map((channel) => channelOf(channel, pulse, lossDb));
  const { beamWidth, wavelengthCm, antennaGainDb, defaults } = hardwareOf(adaptation, pattern.number);
  const fields = {
    beamWidth: round(beamWidth, 4),
    wavelengthCm: round(wavelengthCm, 4),
    ...PULSES[pulse],
    antennaGainDb: round(antennaGainDb, 4),
    defaults: defaults.filter((name) => name === 'antennaGainDb'),
  };
  return h && { h, v, fields };
}

/** Whether these radials have noise estimates of their own. Older ones all state the calibration's. */
export function hasOwnNoise(radials: Radial[]): boolean {
  return radials.some(({ noise }) => noise && noise.h < 0 && noise.h !== radials[0].noise?.h);
}

/**
 * The degrees of azimuth over which a radial's noise is measured: one, even for half-degree radials. A batch cut
 * measures it in its surveillance pulses, which come first. Undefined for a cut that only repeats the
 * estimates of the one before it.
 */
export function noiseWidthOf({ waveform, surveillance, doppler }: PlannedCut): number | undefined {
  if (waveform === WAVEFORMS.surveillance || waveform === WAVEFORMS.doppler) return 1;
  const surveillanceS = surveillance.pulses / SURVEILLANCE_PRFS[surveillance.prfNumber - 1];
  const dopplerS = doppler.pulses / DOPPLER_PRFS[doppler.prfNumber - 1];
  return waveform === WAVEFORMS.batch
    ? within(surveillanceS / (surveillanceS + dopplerS), 0.01, 1)
    : undefined;
}

/** In dBm/MHz, or undefined if the noise is not raised. */
function sunPower(noiseDbm: number | undefined, { quietDbm, gainDb }: Channel): number | undefined {
  if (noiseDbm === undefined || !(noiseDbm > quietDbm + LEAST_RISE_DB && noiseDbm < 0)) return undefined;
  return decibels(10 ** (noiseDbm / 10) - 10 ** (quietDbm / 10)) - gainDb;
}

export interface NoiseSweep {
  radar: string;
  site: Site;
  receiver: Receiver;
  rayWidth: number;
  /** Those around the sun's azimuth, and the degrees between them. */
  radials: Radial[];
  spacing: number;
}

/** @param window How near the sun a hit must be, in degrees. */
export function detectInNoise(sweep: NoiseSweep, window: number, file: string): Detection {
  const { radar, site, receiver, rayWidth, radials } = sweep;
  const hits: Hit[] = [];
  let isSunNear = false;
  for (const { timeMs, azimuth: middle, elevation, noise } of radials) {
    const azimuth = wrap360(middle + (rayWidth - 1) / 2);
    const sun = sunAt(site, timeMs);
    if (Math.max(Math.abs(wrap180(azimuth - sun.azimuth)), Math.abs(elevation - sun.elevation)) > window)
      continue;
    isSunNear = true;
    const h = sunPower(noise?.h, receiver.h);
    const hasV = receiver.v !== undefined && Number.isFinite(noise?.v);
    const v = receiver.v && sunPower(noise?.v, receiver.v);
    if (h === undefined || (hasV && v === undefined)) continue;
    hits.push({
      radar,
      time: isoTime(timeMs),
      azimuth: round(azimuth, 4),
      elevation: round(elevation, 4),
      sunAzimuth: round(sun.azimuth, 4),
      sunElevation: round(sun.elevation, 4),
      power: round(h, 3),
      powerSd: null,
      gates: null,
      quantity: 'NOISEH',
      zdr: v === undefined ? null : round(h - v, 3),
      zdrSd: null,
      file,
      zdrQuantity: hasV ? 'NOISEV' : null,
      latitude: round(site.latitude, 5),
      longitude: round(site.longitude, 5),
      beamWidth: receiver.fields.beamWidth,
      rayWidth: round(rayWidth, 4),
      wavelengthCm: receiver.fields.wavelengthCm,
      pulseWidthUs: receiver.fields.pulseWidthUs,
      bandwidthMhz: receiver.fields.bandwidthMhz,
      radarConstant: null,
      radarConstantV: null,
      antennaGainDb: receiver.fields.antennaGainDb,
      receiverLossDb: 0,
      timeSource: 'ray',
      defaults: receiver.fields.defaults,
      timeErrorS: null,
      radomeLossDb: null,
    });
  }
  if (!isSunNear) return { hits, miss: 'sun-not-near' };
  // With a wet radome, an interferer or a stale calibration, every radial would pass for the sun.
  const raised = radials.filter(({ noise }) => sunPower(noise?.h, receiver.h) !== undefined);
  if (raised.length * sweep.spacing >= WIDER_THAN_SUN) return { hits: [], miss: 'rays-uneven' };
  return { hits, miss: hits.length > 0 ? null : 'rays-empty' };
}
