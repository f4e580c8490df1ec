import {
  applyOverrides,
  canonicalName,
  groupBy,
  HARDWARE_NAMES,
  type Hit,
  isoTime,
  MISSES,
  type Miss,
  type RayProfile,
  type ResolvedHardware,
  rayProfile,
  SunhitError,
  signed,
  sunAt,
  type TimeSource,
} from '@sunhit/analysis';
import {
  chooseChannels,
  HARDWARE_LABELS,
  loadPlots,
  readVolume,
  type SweepEntry,
  scanEntry,
  withInput,
  withUnit,
} from '@sunhit/bindings/internal';
import { type Config, loadConfig } from '../config/config.js';
import { checkOutput, writeOutput } from '../files/output.js';
import { counted, EXIT, Failure, note, print, printable } from '../terminal.js';
import { type Column, textTable } from '../text-table.js';

interface Options {
  plot?: string;
  hit?: number;
  config?: string;
}

/** As much as could be read of a sweep. */
interface Inspected {
  name: string;
  elevation?: string;
  start?: string;
  sunElevation?: string;
  size?: string;
  quantity?: string;
  metadata?: string;
  result: string;
  isUnreadable?: boolean;
  profiles: RayProfile[];
}

const TIME_SOURCES: Record<TimeSource, string> = {
  ray: 'stamped on each ray',
  sweep: "from the sweep's start and the ray's place in it",
  volume: "estimated: the sweeps all carry the volume's start and end",
  list: 'from a list',
};

const SWEEP_COLUMNS: Column<Inspected>[] = [
  { title: 'sweep', cell: (sweep) => sweep.name, isText: true },
  { title: 'start (UTC)', cell: (sweep) => sweep.start ?? null, isText: true },
  { title: 'elevation °', cell: (sweep) => sweep.elevation ?? null },
  { title: 'sun °', cell: (sweep) => sweep.sunElevation ?? null },
  { title: 'rays × gates', cell: (sweep) => sweep.size ?? null, isText: true },
  { title: 'uses', cell: (sweep) => sweep.quantity ?? null, isText: true },
  { title: 'result', cell: (sweep) => sweep.result, isText: true },
];

const HIT_COLUMNS: Column<[number, Hit]>[] = [
  { title: 'hit', cell: ([i]) => String(i + 1) },
  { title: 'time (UTC)', cell: ([, hit]) => hit.time.slice(11, 23) },
  { title: 'azimuth °', cell: ([, hit]) => hit.azimuth.toFixed(2) },
  { title: 'elevation °', cell: ([, hit]) => hit.elevation.toFixed(2) },
  { title: 'sun at °', cell: ([, hit]) => `${hit.sunAzimuth.toFixed(2)}, ${hit.sunElevation.toFixed(2)}` },
  { title: 'power dBm/MHz', cell: ([, hit]) => hit.power.toFixed(2) },
  { title: 'gates', cell: ([, hit]) => String(hit.gates) },
  { title: 'ZDR dB', cell: ([, hit]) => (hit.zdr === null ? null : signed(hit.zdr, 2)) },
];

function describeMetadata(hardware: ResolvedHardware, timeSource: TimeSource): string {
  const lines = HARDWARE_NAMES.map((name) => {
    const remark = hardware.defaults.includes(name) ? '  (default: the file has no plausible value)' : '';
    return `  ${HARDWARE_LABELS[name][0].padEnd(21)}${withUnit(name, hardware[name])}${remark}\n`;
  });
  return `${lines.join('')}  ${'times'.padEnd(21)}${TIME_SOURCES[timeSource]}\n`;
}

function inspectSweep(entry: SweepEntry, file: string, { detection }: Config): Inspected {
  const inspected: Inspected = { name: entry.name, result: '', profiles: [] };
  try {
    const { site, earliestMs, lowestElevation, highestElevation } = entry.outline();
    inspected.start = isoTime(earliestMs).slice(0, 19).replace('T', ' ');
    inspected.sunElevation = sunAt(site, earliestMs).elevation.toFixed(2);
    const channels = chooseChannels(entry.quantities());
    const sweep = channels && entry.open(channels.reflectivity);
    inspected.elevation = (sweep?.elevation ?? (lowestElevation + highestElevation) / 2).toFixed(2);
    if (!sweep)
      return { ...inspected, result: `no reflectivity, only ${entry.quantities().join(', ') || 'nothing'}` };
    inspected.size = `${sweep.rays} × ${sweep.gates} of ${Math.round(1000 * sweep.gateLengthKm)} m`;
    inspected.quantity = [channels.reflectivity, ...channels.seconds].join(', ');
    inspected.metadata = describeMetadata(sweep.hardware(), sweep.timeSource);
    const { hits, miss } = scanEntry(entry, detection, file);
    const result = hits.length > 0 ? counted(hits.length, 'hit') : MISSES[miss as Miss];
    return { ...inspected, result, profiles: hits.map((hit) => rayProfile(sweep, hit, detection)) };
  } catch (error) {
    if (!(error instanceof SunhitError)) throw error;
    return { ...inspected, result: `unreadable: ${error.message}`, isUnreadable: true };
  }
}

async function plot(
  profiles: RayProfile[],
  file: string,
  { plot: out, hit: number }: Options,
): Promise<void> {
  if (out === undefined) return;
  const profile = number ? profiles[number - 1] : profiles.toSorted((a, b) => b.hit.power - a.hit.power)[0];
  if (!profile)
    throw new Failure(`${file} has ${counted(profiles.length, 'hit')}, so there is no such ray to plot.`);
  writeOutput(out, (await loadPlots()).rayPlot(profile));
  note(`Drew hit ${profiles.indexOf(profile) + 1} in ${out}.`);
}

export async function run(file: string, options: Options): Promise<number> {
  const config = await loadConfig(options.config);
  if (options.plot !== undefined) {
    if (/\.(png|jpe?g|pdf)$/i.test(options.plot))
      throw new Failure('--plot writes SVG: give a name that ends in .svg.');
    checkOutput(options.plot);
  }
  const { radar, site, reader, sweeps } = await withInput(file, file, (source) =>
    readVolume({ source, name: file }, ({ volume, reader }) => ({
      ...volume,
      reader,
      sweeps: volume.sweeps.map((entry) => inspectSweep(entry, file, config)),
    })),
  );
  const profiles = sweeps.flatMap((sweep) => sweep.profiles);
  const name = canonicalName(radar, config.radars);

  const place = `latitude ${site.latitude.toFixed(4)}°, longitude ${site.longitude.toFixed(4)}°`;
  const heading = `${file}: radar ${name} at ${place}; ${counted(sweeps.length, 'sweep')}${reader === 'h5wasm' ? '; read through h5wasm' : ''}`;
  const sections = [`${printable(heading)}\n`, textTable(sweeps, SWEEP_COLUMNS)];
  for (const [metadata, alike] of groupBy(sweeps, (sweep) => sweep.metadata)) {
    const which = alike.length === sweeps.length ? 'all sweeps' : alike.map((sweep) => sweep.name).join(', ');
    if (metadata) sections.push(`Metadata of ${printable(which)}:\n${metadata}`);
  }
  if (config.radars.some((entry) => entry.name === name))
    sections.push(`The hits take the values for ${name} in ${options.config} over these.\n`);
  if (profiles.length > 0)
    sections.push(
      textTable([...profiles.map(({ hit }) => applyOverrides(hit, config.radars)).entries()], HIT_COLUMNS),
    );
  await print(sections.join('\n'));
  await plot(profiles, file, options);

  const unreadable = sweeps.filter(({ isUnreadable }) => isUnreadable).length;
  return unreadable === 0 ? EXIT.done : unreadable < sweeps.length ? EXIT.partial : EXIT.unusable;
}
