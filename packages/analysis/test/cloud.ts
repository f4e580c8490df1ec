// Hits drawn straight from the paper's equations, without the product's simulator.
import { radarFitter } from '../src/index.js';
import { normal, seededRandom } from '../src/random.js';

export const START = Date.UTC(2024, 2, 4);
export const DAY = 86_400_000;
const SUN_ELEVATION = 5;
/** 0.008 dB/km on the way to 8.4 km height at 5°. */
const GAS_LOSS = 0.7267;

const TEMPLATE = {
  radar: 'test',
  sunAzimuth: 100,
  sunElevation: SUN_ELEVATION,
  powerSd: null,
  gates: null,
  quantity: 'TH',
  zdr: null,
  zdrSd: null,
  file: '',
  zdrQuantity: null,
  latitude: null,
  longitude: null,
  beamWidth: 1,
  rayWidth: 1,
  wavelengthCm: 5.3,
  pulseWidthUs: 2,
  bandwidthMhz: 0.6,
  radarConstant: 64,
  radarConstantV: 64,
  antennaGainDb: 45,
  receiverLossDb: 0,
  timeSource: 'ray',
  defaults: [],
};

export const TRUTH = { x: 0.12, y: -0.07, azimuthWidth: 1.286, elevationWidth: 1.058, peak: -103, zdr: 0.3 };

export function hitAt(timeMs, x, y, power, fields = {}) {
  const azimuth = (fields.sunAzimuth ?? 100) + x / Math.cos((SUN_ELEVATION * Math.PI) / 180);
  return {
    ...TEMPLATE,
    time: new Date(timeMs).toISOString(),
    azimuth,
    elevation: SUN_ELEVATION + y,
    power: power - GAS_LOSS,
    ...fields,
  };
}

/** Hits down to 12 dB below the peak, for which `accept` holds. */
export function cloud({
  seed = 1,
  count = 60,
  noise = 0.5,
  day = 0,
  fields = {},
  accept = (..._) => true,
  ...given
} = {}) {
  const truth = { ...TRUTH, ...given };
  const random = seededRandom(seed);
  const hits = [];
  while (hits.length < count) {
    const [u, v] = [2 * random() - 1, 2 * random() - 1];
    const fall = 12.0412 * (u * u + v * v);
    if (fall > 12 || !accept(u, v, fall)) continue;
    const power = truth.peak - fall + noise * normal(random);
    const zdr = truth.zdr + 0.15 * normal(random);
    const timeMs = START + day * DAY + 10_000 * hits.length + (seed % 4) * 2000;
    hits.push(
      hitAt(timeMs, truth.x + u * truth.azimuthWidth, truth.y + v * truth.elevationWidth, power, {
        zdr,
        ...fields,
      }),
    );
  }
  return hits;
}

/** Transmitters of one power, met anywhere within `reach` degrees of the sun. */
export function interferers({ seed = 1, count = 40, reach = 4, spread = 3, power = -104 } = {}) {
  const random = seededRandom(seed + 1e6);
  const offset = () => reach * (2 * random() - 1);
  return Array.from({ length: count }, (_, i) =>
    hitAt(START + DAY / 2 + 5000 * i, offset(), offset(), power + spread * normal(random)),
  );
}

export function seeds(count) {
  return Array.from({ length: count }, (_, i) => i + 1);
}

/** A day's sunrise and sunset, whose centres differ by `riseMinusSet`. */
export function riseAndSet({ seed = 1, count = 30, riseMinusSet = [0, 0], fields = {}, ...given } = {}) {
  const { x, y } = { ...TRUTH, ...given };
  return [1, -1].flatMap((side) =>
    cloud({
      ...given,
      seed: 2 * seed + (side + 1) / 2,
      count,
      day: (given.day ?? 0) + (side > 0 ? 0.25 : 0.75),
      x: x + (side * riseMinusSet[0]) / 2,
      y: y + (side * riseMinusSet[1]) / 2,
      fields: { sunAzimuth: side > 0 ? 100 : 260, ...fields },
    }),
  );
}

export const fits = (hits, options = {}) => [...radarFitter(hits, options).periods()].map(({ fit }) => fit);
export const fitAll = (hits, options = {}) => fits(hits, { period: 'all', ...options })[0];

/** The share of pairs of fits that agree within 1.96 times their joint error. */
export function coverage(pairs, name) {
  const error = `${name}Error`;
  const usable = pairs.filter(([a, b]) => a[error] !== null && b[error] !== null);
  return (
    usable.filter(([a, b]) => Math.abs(a[name] - b[name]) <= 1.96 * Math.hypot(a[error], b[error])).length /
    usable.length
  );
}

export const withNext = (series) => series.slice(1).map((fit, i) => [series[i], fit]);
