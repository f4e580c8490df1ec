import { DAY_MS, dayOf, type Hit, isoTime } from '@sunhit/analysis';

const BLOCK_HITS = 1024;
/** Day, time of day, four angles, power, ZDR and the index of the setup. */
const FIELDS = 9;
/** Millionths, which hold a hit's four decimals exactly. */
const SCALE = 1e6;
const NONE = -(2 ** 31);

/** The fields that many hits share. */
const SETUP = [
  'radar',
  'quantity',
  'zdrQuantity',
  'latitude',
  'longitude',
  'beamWidth',
  'rayWidth',
  'wavelengthCm',
  'pulseWidthUs',
  'bandwidthMhz',
  'radarConstant',
  'radarConstantV',
  'antennaGainDb',
  'receiverLossDb',
  'timeSource',
  'timeErrorS',
  'radomeLossDb',
] as const;

function hasSetup(hit: Hit, setup: Hit): boolean {
  return SETUP.every((field) => hit[field] === setup[field]) && hit.defaults.join() === setup.defaults.join();
}

/** One radar's hits in 36 bytes each, a fifteenth of what objects take. It drops what no fit uses: file, gates and deviations. */
export class PackedHits {
  private readonly blocks: Int32Array[] = [];
  private readonly setups: Hit[] = [];
  private readonly setupIndex = new Map<string, number>();
  private lastSetup = -1;
  private count = 0;

  push(hit: Hit): void {
    if (this.count % BLOCK_HITS === 0) this.blocks.push(new Int32Array(BLOCK_HITS * FIELDS));
    const block = this.blocks[this.blocks.length - 1];
    let at = (this.count++ % BLOCK_HITS) * FIELDS;
    const timeMs = Date.parse(hit.time);
    block[at++] = dayOf(timeMs);
    block[at++] = timeMs % DAY_MS;
    for (const value of [hit.azimuth, hit.elevation, hit.sunAzimuth, hit.sunElevation, hit.power, hit.zdr]) {
      block[at++] = value === null ? NONE : Math.round(value * SCALE);
    }
    block[at] = this.setupOf(hit);
  }

  unpack(): Hit[] {
    return Array.from({ length: this.count }, (_, i) => {
      const block = this.blocks[Math.floor(i / BLOCK_HITS)];
      const at = (i % BLOCK_HITS) * FIELDS;
      return {
        ...this.setups[block[at + 8]],
        time: isoTime(block[at] * DAY_MS + block[at + 1]),
        azimuth: block[at + 2] / SCALE,
        elevation: block[at + 3] / SCALE,
        sunAzimuth: block[at + 4] / SCALE,
        sunElevation: block[at + 5] / SCALE,
        power: block[at + 6] / SCALE,
        zdr: block[at + 7] === NONE ? null : block[at + 7] / SCALE,
      };
    });
  }

  private setupOf(hit: Hit): number {
    if (this.lastSetup >= 0 && hasSetup(hit, this.setups[this.lastSetup])) return this.lastSetup;
    const key = JSON.stringify([SETUP.map((field) => hit[field]), hit.defaults]);
    // A clone, since a piece of a string keeps the whole text that it was cut from in memory.
    this.lastSetup =
      this.setupIndex.get(key) ??
      this.setups.push(structuredClone({ ...hit, file: '', gates: null, powerSd: null, zdrSd: null })) - 1;
    this.setupIndex.set(key, this.lastSetup);
    return this.lastSetup;
  }
}
