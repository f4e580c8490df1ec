// A second channel may lie in a file of its own, which leaves out what the first channel's file states.

import type { ResolvedHardware } from '../hardware.js';
import type { Sweep } from './sweep.js';

/** The values that `own` states, and those of `other` for the rest. */
function filledFrom(own: ResolvedHardware, other: ResolvedHardware | undefined): ResolvedHardware {
  if (!other) return own;
  const taken = own.defaults.filter((name) => !other.defaults.includes(name));
  return {
    ...own,
    ...Object.fromEntries(taken.map((name) => [name, other[name]])),
    radomeLossDb: own.radomeLossDb ?? other.radomeLossDb,
    defaults: own.defaults.filter((name) => !taken.includes(name)),
  };
}

/** A second channel as it would be read from the first channel's file. */
export function completedBy(first: Sweep, second: Sweep): Sweep {
  const aimed = second.hasNominalAzimuths && second.rays === first.rays ? first : second;
  return {
    ...second,
    rayAzimuth: aimed.rayAzimuth,
    evenStep: aimed.evenStep,
    rayWidth: aimed.rayWidth,
    // One signal processor made both, so the gas attenuation cancels in their difference.
    lacksGasCorrection: first.lacksGasCorrection,
    hardware: () => filledFrom(second.hardware(), first.verticalHardware?.()),
  };
}
