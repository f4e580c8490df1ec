import type { Hit } from '@sunhit/analysis';

const BLOCK_HITS = 1024;
/** Time, four angles, power, ZDR and the index of the setup. */
const FIELDS = 8;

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
] as const;

function hasSetup(hit: Hit, setup: Hit): boolean {
  return (
    SETUP.every((field) => hit[field] === setup[field]) && String(hit.defaults) === String(setup.defaults)
  );
}

/** One radar's hits in 64 bytes each, a tenth of what objects take. It drops what no fit uses: file, gates and deviations. */
export class PackedHits {
  private readonly blocks: Float64Array[] = [];
  private readonly setups: Hit[] = [];
  private readonly setupIndex = new Map<string, number>();
  private lastSetup = -1;
  private count = 0;

  push(hit: Hit): void {
    if (this.count % BLOCK_HITS === 0) this.blocks.push(new Float64Array(BLOCK_HITS * FIELDS));
    const { time, azimuth, elevation, sunAzimuth, sunElevation, power, zdr } = hit;
    const fields = [
      Date.parse(time),
      azimuth,
      elevation,
      sunAzimuth,
      sunElevation,
      power,
      zdr ?? Number.NaN,
      this.setupOf(hit),
    ];
    this.blocks[this.blocks.length - 1].set(fields, (this.count++ % BLOCK_HITS) * FIELDS);
  }

  unpack(): Hit[] {
    return Array.from({ length: this.count }, (_, i) => {
      const block = this.blocks[Math.floor(i / BLOCK_HITS)];
      const at = (i % BLOCK_HITS) * FIELDS;
      return {
        ...this.setups[block[at + 7]],
        time: new Date(block[at]).toISOString(),
        azimuth: block[at + 1],
        elevation: block[at + 2],
        sunAzimuth: block[at + 3],
        sunElevation: block[at + 4],
        power: block[at + 5],
        zdr: Number.isNaN(block[at + 6]) ? null : block[at + 6],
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
