// Radars whose daily fits are made up, so that monitoring can be tried without the cost of fitting.
import { ALERT_THRESHOLDS, resolveSettings, reviewNetwork, watchRadar } from '../src/index.js';
import { normal, seededRandom } from '../src/random.js';
import { DAY, START } from './cloud.js';

const NOISE = {
  azimuthBias: 0.015,
  elevationBias: 0.015,
  azimuthWidth: 0.02,
  elevationWidth: 0.02,
  zdr: 0.05,
  receiverBias: 0.1,
};
const SOUND = { azimuthWidth: 1.29, elevationWidth: 1.06 };

export const dateOf = (day) => new Date(START + day * DAY).toISOString().slice(0, 10);

/** From `day` on, these offsets are added. */
export const from = (day, offsets) => (today) => (today >= day ? offsets : {});

/** `faultsOn(day)` gives offsets by series, and other fields of the fit under `fit`. */
export function madeUp(
  faultsOn = (_day) => ({}),
  { days = 60, seed = 1, radar = 'test', latitude = 50, every = 1, scatter = 1 } = {},
) {
  const random = seededRandom(seed);
  const periods = Array.from({ length: days / every }, (_, i) => {
    const { fit: fields, ...faults } = faultsOn(i * every);
    const [start, end] = [i, i + 1].map((n) => new Date(START + n * every * DAY).toISOString());
    const fit = { start, end, status: 'ok', fluxScaled: true, calibration: 'absolute' };
    for (const [name, noise] of Object.entries(NOISE))
      Object.assign(fit, {
        [name]: (SOUND[name] ?? 0) + (faults[name] ?? 0) + scatter * noise * normal(random),
        [`${name}Error`]: noise,
      });
    Object.assign(fit, { flux: 20 + fit.receiverBias, fluxError: NOISE.receiverBias }, fields);
    return { fit, steady: { group: 0 } };
  });
  const hits = Array.from({ length: days }, (_, day) => ({
    timeMs: START + (day + 0.7) * DAY,
    hit: { radar, latitude, longitude: 10 },
  }));
  return { hits, periods: () => periods, since: () => periods.at(-1) };
}

/** Radars r0, r1 and so on, one for each function of faults. */
export function network(faults, options = {}) {
  return faults.map((faultsOn, i) => madeUp(faultsOn, { ...options, radar: `r${i}`, seed: i + 1 }));
}

export function reviewOf(fitters, { accept = [], nowMs = undefined, ...thresholds } = {}) {
  const settings = resolveSettings(ALERT_THRESHOLDS, thresholds);
  const summaries = [fitters].flat().map((fitter) => structuredClone(watchRadar(fitter, settings, accept)));
  return reviewNetwork(summaries, settings, { accept, nowMs });
}

/** What a reader sees, as "act limit zdr". */
export function entriesOf(fitters, options = {}) {
  return reviewOf(fitters, options)
    .alerts.filter(({ redundant }) => !redundant)
    .map(({ severity, kind, series }) => `${severity} ${kind} ${series}`);
}
