import { type HardwareName, plausibleHardware, type ResolvedHardware } from '@sunhit/analysis';
import type { Slice } from './slice.js';
import { textOf } from './xml.js';

/** Older files list a constant for each pulse width. */
function constantOf(slice: Slice, name: string): { value: number; isGuess: boolean } {
  const values = slice.setting(name)?.split(/\s+/) ?? [];
  const index = values.length > 1 ? slice.number('pw_index') : 0;
  return { value: Number(values[index || 0]), isGuess: Number.isNaN(index) };
}

/**
 * @param sensor The content of `sensorinfo` or `radarinfo`.
 * @param isVertical Whether the gain and the loss are to be the vertical channel's.
 */
export function readHardware(slice: Slice, sensor: string, isVertical: boolean): ResolvedHardware {
  // A radar that sends both polarisations at once has half its power in each, and a constant for that.
  const isDual = slice.setting('gdrx_dp_proc_mode')?.includes('HV_HV');
  const h = constantOf(slice, isDual ? 'rspdphradconst' : 'rspradconst');
  const v = constantOf(slice, 'rspdpvradconst');
  const ofChannel = (name: string): number =>
    Number((isVertical ? slice.setting(`spbdpv${name}`) : undefined) ?? slice.setting(`spb${name}`));
  const doubtful: HardwareName[] = h.isGuess ? ['radarConstant', 'radarConstantV'] : [];
  const read = {
    beamWidth: Number(textOf(sensor, 'beamwidth')),
    wavelengthCm: 100 * Number(textOf(sensor, 'wavelen')),
    pulseWidthUs: slice.number('dynpw'),
    bandwidthMhz: slice.number('rxbandwidth') / 1e6,
    radarConstant: h.value,
    radarConstantV: v.value,
    antennaGainDb: ofChannel('antgain'),
    receiverLossDb: ofChannel('rxloss'),
    // Rainbow states it for both ways.
    radomeLossDb: slice.number('spbradomloss') / 2,
  };
  return plausibleHardware(read, doubtful);
}
