import { type Hardware, isPlausible, type ResolvedHardware, resolveHardware } from '@sunhit/analysis';
import { asNumber, type Scope } from './scope.js';

const LIGHT_CM_PER_S = 29_979_245_800;

/**
 * For each value, its attributes in order of preference, and the factors from the units in which files
 * give it. Version 2.4 moved to SI units, but not all files that claim it did; only one reading is plausible.
 */
const ATTRIBUTES: Record<keyof Hardware, { names: string[]; namesForV?: string[]; factors?: number[] }> = {
  // In beamwH and beamwV the letter is a plane; in the others it is a polarisation.
  beamWidth: { names: ['beamwH', 'beamwV', 'beamwidth'] },
  wavelengthCm: { names: ['wavelength'], factors: [1, 100] },
  pulseWidthUs: { names: ['pulsewidth'], factors: [1, 1e6] },
  bandwidthMhz: { names: ['RXbandwidth'], factors: [1, 1e-6] },
  radarConstant: { names: ['radconstH'] },
  radarConstantV: { names: ['radconstV'] },
  antennaGainDb: polarised('antgain'),
  receiverLossDb: polarised('RXloss'),
  radomeLossDb: polarised('radomeloss'),
};

/** What is stated for one polarisation alone holds for the other too. */
function polarised(name: string): { names: string[]; namesForV: string[] } {
  return { names: [`${name}H`, name, `${name}V`], namesForV: [`${name}V`, `${name}H`, name] };
}

function stated(moment: Scope, name: keyof Hardware, isVertical: boolean): number | undefined {
  const { names, namesForV = names, factors = [1] } = ATTRIBUTES[name];
  const plausible = (number: number): boolean => isPlausible(name, number);
  for (const attribute of isVertical ? namesForV : names) {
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

/** @param isVertical Whether the moment is TV or DBZV, and so has the vertical channel's gain and losses. */
export function readHardware(moment: Scope, isVertical: boolean): ResolvedHardware {
  const hardware: Partial<Hardware> = {};
  for (const name of Object.keys(ATTRIBUTES) as (keyof Hardware)[])
    hardware[name] = stated(moment, name, isVertical);
  return resolveHardware(hardware);
}
