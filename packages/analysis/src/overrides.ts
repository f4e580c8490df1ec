import { defaultBandwidthMhz, HARDWARE_NAMES, type Hardware, type HardwareName } from './hardware.js';
import { constantOf, type Hit, isVertical } from './hit.js';
import { compareText } from './statistics.js';
import { decibels, round } from './units.js';

/** What a user knows of a radar better than its files do. */
export interface RadarOverride extends Partial<Hardware> {
  name: string;
  /** Other names under which the radar's hits arrive. */
  ids?: string[];
  /** ISO 8601, as a hit's time. */
  from?: string;
  /** The site, in degrees north and east, for hits whose files give none. */
  latitude?: number;
  longitude?: number;
}

/** The name that the user gives to the radar whose files call it `radar`. */
export function canonicalName(radar: string, overrides: readonly RadarOverride[]): string {
  return overrides.find(({ ids }) => ids?.includes(radar))?.name ?? radar;
}

/** Later entries win, and each keeps what earlier ones said of other values. */
function statedAt(radar: string, time: string, overrides: readonly RadarOverride[]): Partial<RadarOverride> {
  const entries = overrides.filter(({ name, from }) => name === radar && (from ?? '') <= time);
  entries.sort((a, b) => compareText(a.from ?? '', b.from ?? ''));
  return Object.assign({}, ...entries);
}

/**
 * A hit as if its file had stated the user's values. Constant and bandwidth only shift Eq. 1, so this
 * is exact on stored hits too, and doing it twice changes nothing.
 */
export function applyOverrides(hit: Hit, overrides: readonly RadarOverride[]): Hit {
  if (overrides.length === 0) return hit;
  const radar = canonicalName(hit.radar, overrides);
  const stated = statedAt(radar, hit.time, overrides);
  const next = { ...hit, radar };
  const set = (name: HardwareName, value: number | undefined): boolean => {
    // What another program applied without saying cannot be taken back out.
    if (value === undefined || hit[name] === null) return false;
    next[name] = value;
    return true;
  };
  const replaced = HARDWARE_NAMES.filter((name) => set(name, stated[name]));
  next.latitude ??= stated.latitude ?? null;
  next.longitude ??= stated.longitude ?? null;
  if (stated.radomeLossDb !== undefined) next.radomeLossDb = stated.radomeLossDb;
  next.defaults = hit.defaults.filter((name) => !replaced.includes(name));
  if (next.defaults.includes('radarConstantV')) set('radarConstantV', stated.radarConstant);
  if (next.defaults.includes('bandwidthMhz') && stated.pulseWidthUs) {
    set('bandwidthMhz', defaultBandwidthMhz(stated.pulseWidthUs));
  }

  // A list of fluxes gives the antenna's area, from which its gain was derived at an assumed wavelength.
  const isAreaKnown = hit.radarConstant === null && !hit.defaults.includes('radarConstant');
  if (isAreaKnown && !replaced.includes('antennaGainDb'))
    next.antennaGainDb -= 2 * decibels(next.wavelengthCm / hit.wavelengthCm);

  const rise = (name: HardwareName): number => (next[name] ?? 0) - (hit[name] ?? 0);
  const wider = decibels((next.bandwidthMhz ?? 1) / (hit.bandwidthMhz ?? 1));
  next.power = round(hit.power - rise(constantOf(hit.quantity)) - wider, 3);
  if (hit.zdr !== null && isVertical(hit.zdrQuantity ?? '')) {
    next.zdr = round(hit.zdr - rise('radarConstant') + rise('radarConstantV'), 3);
  }
  return next;
}
