import {
  type Hardware,
  type HardwareName,
  isPlausible,
  type ResolvedHardware,
  resolveHardware,
} from '@sunhit/analysis';
import { asNumber, type Scope } from './scope.js';

const LIGHT_CM_PER_S = 29_979_245_800;

/**
 * For each value, its attributes in order of preference, and the factors from the units in which files
 * give it. Version 2.4 moved to SI units, but not all files that claim it did; only one reading is plausible.
 */
const ATTRIBUTES: Record<HardwareName, { names: string[]; factors?: number[] }> = {
  beamWidth: { names: ['beamwH', 'beamwV', 'beamwidth'] },
  wavelengthCm: { names: ['wavelength'], factors: [1, 100] },
  pulseWidthUs: { names: ['pulsewidth'], factors: [1, 1e6] },
  bandwidthMhz: { names: ['RXbandwidth'], factors: [1, 1e-6] },
  radarConstant: { names: ['radconstH'] },
  radarConstantV: { names: ['radconstV'] },
  antennaGainDb: { names: ['antgainH', 'antgainV', 'antgain'] },
  receiverLossDb: { names: ['RXlossH', 'RXlossV', 'RXloss'] },
};

function stated(moment: Scope, name: HardwareName, isVertical: boolean): number | undefined {
  const { names, factors = [1] } = ATTRIBUTES[name];
  const plausible = (number: number): boolean => isPlausible(name, number);
  // In beamwH and beamwV the letter is a plane; in the others it is a polarisation.
  const ordered =
    isVertical && name !== 'beamWidth' ? [...names.filter((n) => n.endsWith('V')), ...names] : names;
  for (const attribute of ordered) {
    const value = moment.find('how', attribute, (raw) =>
      factors.map((factor) => factor * (asNumber(raw) ?? Number.NaN)).find(plausible),
    );
    if (value !== undefined) return value;
  }
  if (name !== 'wavelengthCm') return undefined;
  return moment.find('how', 'frequency', (raw) =>
    [LIGHT_CM_PER_S / (asNumber(raw) ?? Number.NaN)].find(plausible),
  );
}

/** `vertical` is the vertical reflectivity's moment, if one is used: `moment` itself, or the second channel. */
export function readHardware(moment: Scope, vertical: Scope | null): ResolvedHardware {
  const hardware: Partial<Hardware> = {};
  for (const name of Object.keys(ATTRIBUTES) as HardwareName[]) {
    hardware[name] = stated(
      name === 'radarConstantV' ? (vertical ?? moment) : moment,
      name,
      moment === vertical,
    );
  }
  return resolveHardware(hardware);
}
