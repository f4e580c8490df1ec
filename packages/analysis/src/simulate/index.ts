export { type Campaign, simulateHits } from './hits.js';
export { SOUND_RADAR, simulateNetwork } from './network.js';
export {
  ACTIVE_SUN,
  peakPowerOf,
  QUIET_SUN,
  RAYS,
  rayTimeMs,
  type SimulatedRadar,
  SWEEP_MS,
  widthsOf,
} from './radar.js';
export { GATE_LENGTH_KM, GATES, type SimulatedSweep, simulateVolumes } from './sweeps.js';
