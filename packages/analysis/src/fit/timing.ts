// What a guessed time does to the biases. More hits do not average it away, since each volume is guessed alike.

import type { Hit } from '../hit.js';
import { RAD } from '../units.js';
import type { Offset } from './image.js';
import type { Sample } from './points.js';

export const EARTH_DEGREES_PER_S = 15 / 3600;
/** For a time that was shared out of a volume's span, where the hit does not say how far it may be off. */
const SHARED_OUT_ERROR_S = 20;

/** How far a hit's time may be off; 0 if it was not guessed. */
function timeErrorOf({ timeErrorS, timeSource }: Hit): number {
  return timeErrorS ?? (timeSource === 'volume' ? SHARED_OUT_ERROR_S : 0);
}

/** The most that any of some points' times may be off, or null if none was guessed. */
export function worstTimeErrorS({ points, members }: Sample): number | null {
  let worst = 0;
  for (const i of members) worst = Math.max(worst, timeErrorOf(points.hits[i].hit));
  return worst || null;
}

/** The standard errors of the biases, if each time may lie anywhere within its bound and all are off together. */
export function timingErrorsOf({ points, members }: Sample): Offset {
  const sum = { x: 0, y: 0 };
  for (const i of members) {
    const { hit } = points.hits[i];
    const turn = EARTH_DEGREES_PER_S * timeErrorOf(hit);
    if (turn === 0) continue;
    const [azimuth, elevation, latitude] = [
      hit.sunAzimuth * RAD,
      hit.sunElevation * RAD,
      (hit.latitude ?? Number.NaN) * RAD,
    ];
    const across =
      Math.sin(latitude) * Math.cos(elevation) - Math.cos(latitude) * Math.cos(azimuth) * Math.sin(elevation);
    const along = Math.cos(latitude) * Math.sin(azimuth);
    // Without a latitude, the sun may move at its full speed along either axis.
    sum.x += turn * (hit.latitude === null ? 1 : Math.abs(across));
    sum.y += turn * (hit.latitude === null ? 1 : Math.abs(along));
  }
  // A uniform distribution's standard deviation is its bound over √3.
  const scale = 1 / (Math.sqrt(3) * members.length);
  return { x: scale * sum.x, y: scale * sum.y };
}
