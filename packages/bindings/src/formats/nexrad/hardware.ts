// What a Level II file, or the type of its radar, tells of the hardware.

import { RAD, type ResolvedHardware, resolveHardware } from '@sunhit/analysis';
import type { Adaptation } from './metadata.js';

const LIGHT_SPEED_CM_MHZ = 29_979.2458;
/** The WSR-88D's beam width is 1.27 λ/D in radians, with a dish of 8.5 m. */
const BEAM_DEGREES_PER_CM = 1.27 / 850 / RAD;
const WSR_88D = { wavelengthCm: 10.7, beamWidth: 10.7 * BEAM_DEGREES_PER_CM, antennaGainDb: 45 };
const TDWR = { wavelengthCm: 5.3, beamWidth: 0.55, antennaGainDb: 50 };
/** The coverage patterns that only a TDWR flies. */
const TDWR_PATTERNS = [80, 90];

/** What the file does not state has the value of its type of radar, and counts as a default. */
export function hardwareOf(
  adaptation: Adaptation | undefined,
  pattern: number | undefined,
): ResolvedHardware {
  const typical = pattern !== undefined && TDWR_PATTERNS.includes(pattern) ? TDWR : WSR_88D;
  const wavelengthCm = adaptation?.frequencyMhz && LIGHT_SPEED_CM_MHZ / adaptation.frequencyMhz;
  const antennaGainDb = adaptation?.antennaGainDb;
  const beamWidth = wavelengthCm && wavelengthCm * BEAM_DEGREES_PER_CM;
  return {
    ...resolveHardware({ wavelengthCm, beamWidth, antennaGainDb }),
    wavelengthCm: wavelengthCm ?? typical.wavelengthCm,
    beamWidth: beamWidth ?? typical.beamWidth,
    antennaGainDb: antennaGainDb ?? typical.antennaGainDb,
  };
}
