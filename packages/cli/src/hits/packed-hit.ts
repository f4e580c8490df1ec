// A hit that stays in its packet. As plain objects, a radar's hits take ten times the memory, and collecting
// them was a quarter of the time of a fit.

import { type Hit, isoTime } from '@sunhit/analysis';

/** A row holds the time, the seven values that each hit has for itself, and the index of its setup. */
export const ROW_LENGTH = 9;

export function writeRow(rows: Float64Array, at: number, hit: Hit, timeMs: number, setup: number): void {
  rows[at] = timeMs;
  rows[at + 1] = hit.azimuth;
  rows[at + 2] = hit.elevation;
  rows[at + 3] = hit.sunAzimuth;
  rows[at + 4] = hit.sunElevation;
  rows[at + 5] = hit.power;
  rows[at + 6] = hit.zdr ?? Number.NaN;
  rows[at + 7] = hit.rayWidth;
  rows[at + 8] = setup;
}

/** Whether two hits agree in all that is not in a row. It is spelt out because a loop over names is far slower. */
export function hasSetup(a: Hit, b: Hit): boolean {
  return (
    a.radar === b.radar &&
    a.quantity === b.quantity &&
    a.zdrQuantity === b.zdrQuantity &&
    a.latitude === b.latitude &&
    a.longitude === b.longitude &&
    a.beamWidth === b.beamWidth &&
    a.wavelengthCm === b.wavelengthCm &&
    a.pulseWidthUs === b.pulseWidthUs &&
    a.bandwidthMhz === b.bandwidthMhz &&
    a.radarConstant === b.radarConstant &&
    a.radarConstantV === b.radarConstantV &&
    a.antennaGainDb === b.antennaGainDb &&
    a.receiverLossDb === b.receiverLossDb &&
    a.timeSource === b.timeSource &&
    a.timeErrorS === b.timeErrorS &&
    a.radomeLossDb === b.radomeLossDb &&
    a.defaults.length === b.defaults.length &&
    a.defaults.every((name, i) => name === b.defaults[i])
  );
}

/** Its fields are getters, so it cannot be spread or cloned. No fit uses the file, gates and deviations: they are empty. */
export class PackedHit implements Required<Hit> {
  private readonly rows: Float64Array;
  private readonly at: number;
  private readonly setup: Hit;

  constructor(rows: Float64Array, at: number, setups: Hit[]) {
    this.rows = rows;
    this.at = at;
    this.setup = setups[rows[at + 8]];
  }

  get time(): string {
    return isoTime(this.rows[this.at]);
  }
  get azimuth(): number {
    return this.rows[this.at + 1];
  }
  get elevation(): number {
    return this.rows[this.at + 2];
  }
  get sunAzimuth(): number {
    return this.rows[this.at + 3];
  }
  get sunElevation(): number {
    return this.rows[this.at + 4];
  }
  get power(): number {
    return this.rows[this.at + 5];
  }
  get zdr(): number | null {
    const zdr = this.rows[this.at + 6];
    return Number.isNaN(zdr) ? null : zdr;
  }
  get rayWidth(): number {
    return this.rows[this.at + 7];
  }
  get radar(): string {
    return this.setup.radar;
  }
  get quantity(): string {
    return this.setup.quantity;
  }
  get zdrQuantity(): string | null {
    return this.setup.zdrQuantity;
  }
  get latitude(): number | null {
    return this.setup.latitude;
  }
  get longitude(): number | null {
    return this.setup.longitude;
  }
  get beamWidth(): number {
    return this.setup.beamWidth;
  }
  get wavelengthCm(): number {
    return this.setup.wavelengthCm;
  }
  get pulseWidthUs(): number {
    return this.setup.pulseWidthUs;
  }
  get bandwidthMhz(): number | null {
    return this.setup.bandwidthMhz;
  }
  get radarConstant(): number | null {
    return this.setup.radarConstant;
  }
  get radarConstantV(): number | null {
    return this.setup.radarConstantV;
  }
  get antennaGainDb(): number {
    return this.setup.antennaGainDb;
  }
  get receiverLossDb(): number {
    return this.setup.receiverLossDb;
  }
  get timeSource(): Hit['timeSource'] {
    return this.setup.timeSource;
  }
  get timeErrorS(): number | null {
    return this.setup.timeErrorS ?? null;
  }
  get radomeLossDb(): number | null {
    return this.setup.radomeLossDb ?? null;
  }
  get defaults(): Hit['defaults'] {
    return this.setup.defaults;
  }
  get file(): string {
    return '';
  }
  get gates(): null {
    return null;
  }
  get powerSd(): null {
    return null;
  }
  get zdrSd(): null {
    return null;
  }
}
