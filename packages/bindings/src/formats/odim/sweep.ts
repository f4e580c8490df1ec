import { isVertical, type Site, type Sweep, type SweepOutline } from '@sunhit/analysis';
import type { SweepEntry } from '../volume.js';
import { antennaSpeed, readAzimuths } from './azimuths.js';
import { type Dataset, lacking } from './dataset.js';
import { readHardware } from './hardware.js';
import { openMoment } from './moment.js';
import { extent, statedElevations, statedTimes } from './per-ray.js';
import { LONGEST_SWEEP_MS, type Slot } from './schedule.js';
import { asNumber, between, type Scope } from './scope.js';
import { clockOf, noTime, rayTiming, type TimedSweep } from './timing.js';
import { SECOND_CHANNELS, type Turn } from './turns.js';

const asGateLength = between(1, 20_000);

/** What the sweeps of a file have in common. */
export interface VolumeFacts {
  radar: string;
  site: Site;
  notes: Set<string>;
  datasets: Dataset[];
  /** From version 2.4 on. */
  hasSiUnits(): boolean;
}

function nominalElevation({ elevation }: Dataset): number {
  if (elevation === undefined) throw lacking('where/elangle');
  return elevation;
}

/** Kilometres before version 2.4 and metres since; a value that is plausible in one unit only has that. */
function rangeStartKm(sweep: Scope, volume: VolumeFacts): number {
  const start = sweep.find('where', 'rstart', asNumber) ?? 0;
  return Math.abs(start) > 50 || (Math.abs(start) > 4 && volume.hasSiUnits()) ? start / 1000 : start;
}

export class OdimSweep implements SweepEntry {
  readonly name: string;
  private readonly turn: Turn;
  private readonly slot: Slot | undefined;
  private readonly volume: VolumeFacts;

  constructor(turn: Turn, slot: Slot | undefined, volume: VolumeFacts) {
    this.name = turn.length === 1 ? turn[0].name : turn.map(({ name }) => name).join('+');
    this.turn = turn;
    this.slot = slot;
    this.volume = volume;
  }

  private timed(dataset: Dataset): TimedSweep {
    const { datasets, notes } = this.volume;
    const roomMs = (): number => {
      const gaps = datasets.flatMap((other) =>
        this.turn.includes(other) ? [] : other.startMs - dataset.startMs,
      );
      const later = gaps.filter((gap) => gap > 0);
      return Math.min(...(later.length > 0 ? later : gaps.filter((gap) => gap < 0).map(Math.abs)));
    };
    return { dataset, slot: this.slot, roomMs, notes };
  }

  /** From the nominal elevation and start, so that no `how` is opened for a sweep far from the sun. */
  outline(): SweepOutline {
    const elevation = nominalElevation(this.turn[0]);
    const startMs = this.slot?.startMs ?? this.turn[0].startMs;
    if (Number.isNaN(startMs)) return this.outlineOfRays(elevation, startMs);
    return {
      site: this.volume.site,
      lowestElevation: elevation,
      highestElevation: elevation,
      earliestMs: startMs,
      latestMs: startMs + LONGEST_SWEEP_MS,
      refine: () => this.outlineOfRays(elevation, startMs),
    };
  }

  private outlineOfRays(elevation: number, startMs: number): SweepOutline {
    const dataset = this.turn[0];
    const { site, notes } = this.volume;
    const elevations = statedElevations(dataset.scope, null, elevation, notes);
    const seconds = statedTimes(dataset.scope, null, () => clockOf(this.timed(dataset)), notes);
    if (!seconds && Number.isNaN(startMs)) throw noTime();
    const heights = elevations && extent(elevations);
    const span = seconds && extent(seconds);
    return {
      site,
      lowestElevation: heights ? heights[0] : elevation,
      highestElevation: heights ? heights[1] : elevation,
      earliestMs: span ? 1000 * span[0] : startMs,
      latestMs: span ? 1000 * span[1] : startMs + LONGEST_SWEEP_MS,
      refine: undefined,
    };
  }

  quantities(): string[] {
    if (this.turn.length === 1) return [...this.turn[0].moments().keys()];
    return [...new Set(this.turn.flatMap((dataset) => [...dataset.moments().keys()]))];
  }

  /** The reflectivity that goes with a second channel. Some files state the azimuths there alone. */
  private partnerOf(quantity: string): Scope | undefined {
    if (!SECOND_CHANNELS.includes(quantity)) return undefined;
    return ['TH', 'DBZH']
      .flatMap((name) => this.turn.map((dataset) => dataset.moments().get(name)))
      .find(Boolean);
  }

  /** Reads no gate. */
  open(quantity: string): Sweep {
    const { volume } = this;
    const dataset = this.turn.find((each) => each.moments().has(quantity));
    const moment = dataset?.moments().get(quantity);
    if (!dataset || !moment) throw lacking(quantity);
    const gateLength = moment.find('where', 'rscale', asGateLength);
    if (gateLength === undefined) throw lacking('where/rscale');
    const matrix = moment.group.child('data')?.matrix();
    if (!matrix) throw lacking('data');

    const { rows: rays, columns: gates } = matrix;
    const speed = antennaSpeed(moment);
    const azimuths = readAzimuths(moment, rays, Math.sign(speed ?? 1), this.partnerOf(quantity));
    const elevation = nominalElevation(dataset);
    const elevations = statedElevations(moment, rays, elevation, volume.notes);
    const { rayTimeMs, durationMs, timeSource, timeErrorS } = rayTiming(
      moment,
      this.timed(dataset),
      rays,
      azimuths,
      speed,
    );
    return {
      radar: volume.radar,
      site: volume.site,
      elevation,
      rays,
      gates,
      rangeStartKm: rangeStartKm(moment, volume),
      gateLengthKm: gateLength / 1000,
      rayWidth: azimuths.rayWidth,
      // Other values than 0 are one-way in some files and two-way in others, so they are not used.
      lacksGasCorrection: moment.find('how', 'gasattn', asNumber) === 0,
      rayAzimuth: azimuths.rayAzimuth,
      evenStep: azimuths.evenStep,
      hasNominalAzimuths: azimuths.isNominal,
      rayElevation: (ray) => (elevations && !Number.isNaN(elevations[ray]) ? elevations[ray] : elevation),
      rayTimeMs,
      durationMs,
      timeSource,
      timeErrorS,
      moment: openMoment(quantity, moment, matrix),
      hardware: () => readHardware(moment, isVertical(quantity)),
      verticalHardware: () => readHardware(moment, true),
    };
  }
}
