// Which of a sweep's quantities find the sun, and which give its ZDR.

import type { Hit } from '@sunhit/analysis';

/** In order of preference: filters take power from the sun, and from H's counterpart V we learn ZDR. */
const REFLECTIVITIES = ['TH', 'DBZH', 'TV', 'DBZV'];
const VERTICAL_PARTNERS: Record<string, string | undefined> = { TH: 'TV', DBZH: 'DBZV' };

const DIFFERENTIALS = ['UZDR', 'ZDR'];

/** Whether a quantity can be one of the channels. */
export function isChannel(quantity: string): boolean {
  return REFLECTIVITIES.includes(quantity) || DIFFERENTIALS.includes(quantity);
}

export interface Channels {
  reflectivity: string;
  /** In order of preference. Each hit takes the first that has values in its gates. */
  seconds: string[];
}

/** Null for a sweep without reflectivity. */
export function chooseChannels(quantities: readonly string[]): Channels | null {
  const reflectivity = REFLECTIVITIES.find((name) => quantities.includes(name));
  if (!reflectivity) return null;
  const seconds = DIFFERENTIALS.filter((name) => quantities.includes(name));
  const partner = VERTICAL_PARTNERS[reflectivity];
  if (partner && quantities.includes(partner)) seconds.push(partner);
  return { reflectivity, seconds };
}

/** The quantities that would give other hits than these, if their sweeps had them. */
export function wantedBy(hits: readonly Hit[]): string[] {
  const wanted = hits.flatMap(({ quantity, zdr, zdrQuantity }) => {
    if (!REFLECTIVITIES.includes(quantity)) return [];
    const seconds = [...DIFFERENTIALS, VERTICAL_PARTNERS[quantity] ?? 'UZDR'];
    const better = (names: string[], name: string): string[] => names.slice(0, names.indexOf(name));
    return [
      ...better(REFLECTIVITIES, quantity),
      ...(zdr === null ? seconds : better(seconds, zdrQuantity ?? '')),
    ];
  });
  return [...new Set(wanted)];
}

/** Whether a hit lacks the unfiltered reflectivity or a ZDR, which another file may hold. */
export function isIncomplete({ quantity, zdr }: Hit): boolean {
  return REFLECTIVITIES.includes(quantity) && (quantity !== 'TH' || zdr === null);
}
