/** Why a sweep gave no hit, from the farthest miss to the nearest, each with its explanation. */
export const MISSES = {
  night: 'night: the sun was down',
  'sun-not-near': 'no ray was near the sun',
  'no-reflectivity': 'no reflectivity (TH, DBZH, TV or DBZV) in the sweeps near the sun',
  'short-range': 'the sweeps near the sun measure too short a range',
  'rays-empty': 'the rays near the sun were too empty (it was off the beam, or filtered out of DBZH)',
  'rays-uneven':
    'the rays near the sun held rain or noise: uneven power, or no more than the rays beside them',
} as const;

export type Miss = keyof typeof MISSES;

const ORDER = Object.keys(MISSES);

/** Of two reasons, the one that came closer to a hit. */
export function nearerMiss(a: Miss, b: Miss): Miss {
  return a === b || ORDER.indexOf(a) > ORDER.indexOf(b) ? a : b;
}
