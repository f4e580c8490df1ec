/** What the analysis needs to know of a radar. */
export interface Hardware {
  /** Half-power width, in degrees. */
  beamWidth: number;
  wavelengthCm: number;
  pulseWidthUs: number;
  bandwidthMhz: number;
  /** Of the horizontal channel, in dB. */
  radarConstant: number;
  /** Of the vertical channel, in dB. */
  radarConstantV: number;
  antennaGainDb: number;
  receiverLossDb: number;
  /** One way. It has no default value, so it is never among a hit's `defaults`. */
  radomeLossDb?: number;
}

/** The values that have a default. */
export type HardwareName = Exclude<keyof Hardware, 'radomeLossDb'>;

/** Hardware with every gap filled, and the names of the values that are defaults. */
export interface ResolvedHardware extends Hardware {
  defaults: HardwareName[];
}

export const PLAUSIBLE: Record<keyof Hardware, readonly [least: number, greatest: number]> = {
  beamWidth: [0.2, 5],
  wavelengthCm: [0.8, 30],
  pulseWidthUs: [0.05, 200],
  bandwidthMhz: [0.05, 50],
  radarConstant: [20, 120],
  radarConstantV: [20, 120],
  antennaGainDb: [25, 60],
  receiverLossDb: [0, 15],
  radomeLossDb: [0, 3],
};

export const HARDWARE_NAMES = Object.keys(PLAUSIBLE).filter(
  (name) => name !== 'radomeLossDb',
) as HardwareName[];

/** Some writers leave memory uninitialised, which reads as 5e-315: no loss, although within range. */
export function isPlausible(name: keyof Hardware, value: number): boolean {
  return value >= PLAUSIBLE[name][0] && value <= PLAUSIBLE[name][1] && (value === 0 || value > 1e-30);
}

export function defaultBandwidthMhz(pulseWidthUs: number): number {
  return 1.2 / pulseWidthUs;
}

export function resolveHardware(stated: Partial<Hardware>): ResolvedHardware {
  const pulseWidthUs = stated.pulseWidthUs ?? 2;
  const radarConstant = stated.radarConstant ?? 64;
  return {
    beamWidth: stated.beamWidth ?? 1,
    wavelengthCm: stated.wavelengthCm ?? 5.3,
    pulseWidthUs,
    bandwidthMhz: stated.bandwidthMhz ?? defaultBandwidthMhz(pulseWidthUs),
    radarConstant,
    // A fixed default beside a stated horizontal constant would put their difference into ZDR.
    radarConstantV: stated.radarConstantV ?? radarConstant,
    antennaGainDb: stated.antennaGainDb ?? 45,
    receiverLossDb: stated.receiverLossDb ?? 0,
    radomeLossDb: stated.radomeLossDb,
    defaults: HARDWARE_NAMES.filter((name) => stated[name] === undefined),
  };
}

/**
 * `resolveHardware` for values as a file gives them: those that are implausible are missing.
 * @param doubtful Values that are used, but count among the defaults, so that no absolute flux rests on them.
 */
export function plausibleHardware(read: Partial<Hardware>, doubtful: HardwareName[] = []): ResolvedHardware {
  const stated = Object.entries(read).filter(([name, value]) => isPlausible(name as keyof Hardware, value));
  const hardware = resolveHardware(Object.fromEntries(stated));
  const defaults = HARDWARE_NAMES.filter(
    (name) => hardware.defaults.includes(name) || doubtful.includes(name),
  );
  return { ...hardware, defaults };
}
