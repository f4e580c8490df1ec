// The messages before a volume's radials (ICD 2620002, RDA/RPG). Offsets count from a message's body.
// Older files lack them or hold zeros, and TDWR has only the coverage pattern.

import type { Site } from '@sunhit/analysis';
import { elevationAt, siteAt, textAt, within } from './fields.js';

export type Pulse = 'short' | 'long';

export interface PlannedCut {
  elevation: number;
  /** 1 surveillance, 2 and 3 Doppler with and without ambiguity resolution, 4 batch, 5 staggered. */
  waveform: number;
  /** Between radials, in degrees. */
  spacing: number;
  /** Degrees a second. */
  speed: number;
  surveillance: { prfNumber: number; pulses: number };
  doppler: { prfNumber: number; pulses: number };
}

/** Message 5 or 7: the volume coverage pattern. */
export interface Pattern {
  number: number;
  pulse: Pulse | undefined;
  cuts: PlannedCut[];
}

/** Of one channel: the noise at the receiver's output, and I0, the same noise at its input, in dBm. */
export interface ChannelCalibration {
  noiseDbm: Record<Pulse, number>;
  inputNoiseDbm: number;
}

/** Message 18: the adaptation data. */
export interface Adaptation {
  frequencyMhz: number | undefined;
  /** Of the matched filter. It is stated as a negative number. */
  filterLossDb: Record<Pulse, number | undefined>;
  antennaGainDb: number | undefined;
  site: Site | undefined;
}

export interface Metadata {
  pattern?: Pattern;
  /** Message 3: the performance data. */
  calibration?: { h: ChannelCalibration; v: ChannelCalibration };
  adaptation?: Adaptation;
}

const FIRST_CUT_AT = 22;
const CUT_BYTES = 46;
const PULSES: Record<number, Pulse | undefined> = { 2: 'short', 4: 'long' };

export function readPattern(body: DataView): Pattern | undefined {
  const count = body.getUint16(6);
  if (count === 0 || FIRST_CUT_AT + CUT_BYTES * count > body.byteLength) return undefined;
  const cuts = Array.from({ length: count }, (_, index): PlannedCut => {
    const at = FIRST_CUT_AT + CUT_BYTES * index;
    return {
      elevation: elevationAt(body, at),
      waveform: body.getUint8(at + 3),
      spacing: body.getUint8(at + 4) & 1 ? 0.5 : 1,
      speed: (body.getInt16(at + 8) * 45) / 2 ** 15,
      surveillance: { prfNumber: body.getUint8(at + 5), pulses: body.getUint16(at + 6) },
      doppler: { prfNumber: body.getUint16(at + 24), pulses: body.getUint16(at + 26) },
    };
  });
  return { number: body.getUint16(4), pulse: PULSES[body.getUint8(11)], cuts };
}

export function readCalibration(body: DataView): Metadata['calibration'] {
  const channel = (noiseAt: number, inputAt: number): ChannelCalibration => ({
    noiseDbm: { short: body.getFloat32(noiseAt), long: body.getFloat32(noiseAt + 4) },
    inputNoiseDbm: body.getFloat32(inputAt),
  });
  return { h: channel(700, 764), v: channel(712, 768) };
}

/** From the message's first segment. */
export function readAdaptation(body: DataView): Adaptation {
  const angle = (degreesAt: number, secondsAt: number, sideAt: number, sides: string): number => {
    const sign = [1, -1][sides.indexOf(textAt(body, sideAt, 1))];
    return (
      sign *
      (body.getUint32(degreesAt) + body.getUint32(degreesAt + 4) / 60 + body.getFloat32(secondsAt) / 3600)
    );
  };
  const loss = (at: number): number | undefined => within(body.getFloat32(at), -5, 0);
  return {
    frequencyMhz: within(body.getUint32(1092), 2600, 3100),
    filterLossDb: { long: loss(1120), short: loss(1124) },
    antennaGainDb: within(body.getFloat32(1136), 40, 50),
    site: siteAt(angle(1300, 1288, 1316, 'NS'), angle(1308, 1292, 1320, 'EW')),
  };
}
