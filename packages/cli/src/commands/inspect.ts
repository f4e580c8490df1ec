import { dirname } from 'node:path';
import { type Site, SunhitError } from '@sunhit/analysis';
import {
  isRadarData,
  isUrl,
  loadPlots,
  notRadarData,
  type PlainFile,
  readVolume,
  shownPath,
  siteFrom,
  unpack,
  withSource,
} from '@sunhit/bindings/internal';
import { loadConfig } from '../config/config.js';
import { checkOutput, outputFormat, writeOutput } from '../files/output.js';
import { statOrNull } from '../files/stat.js';
import { type InspectedSweep, inspectFile } from '../inspect/file.js';
import { describeFile } from '../inspect/text.js';
import { counted, EXIT, Failure, note, print, warn } from '../terminal.js';

interface Options {
  plot?: string;
  hit?: number;
  config?: string;
}

const PLOT = { name: 'a plot', matches: (head: string): boolean => head.includes('<svg') };

/** The file itself, or for a name like `day.tar/volume.h5` the archive. */
function fileOnDisk(path: string): string {
  for (let part = path; part !== dirname(part); part = dirname(part)) {
    const stats = statOrNull(part);
    if (stats) return stats.isFile() ? part : path;
  }
  return path;
}

async function plot(hits: InspectedSweep['hits'], file: string, out: string, number?: number): Promise<void> {
  const chosen = number ? hits[number - 1] : hits.toSorted((a, b) => b.hit.power - a.hit.power)[0];
  if (!chosen)
    throw new Failure(`${file} has ${counted(hits.length, 'hit')}, so there is no such ray to plot.`);
  if (!chosen.profile)
    throw new Failure(
      `that hit of ${file} comes from a noise estimate and not from gates, so it has no ray to plot.`,
    );
  writeOutput(out, (await loadPlots()).rayPlot(chosen.profile));
  note(`Drew hit ${hits.indexOf(chosen) + 1} in ${out}.`);
}

export async function run(given: string, options: Options): Promise<number> {
  const config = await loadConfig(options.config);
  const address = isUrl(given)
    ? await (await import('../remote/archive-url.js')).fileAtUrl(given)
    : fileOnDisk(given);
  const [path, input] = [shownPath(given), shownPath(address)];
  if (options.plot !== undefined) {
    outputFormat(options.plot, undefined, ['svg']);
    checkOutput(options.plot, PLOT, [input, options.config]);
  }
  const isAskedFor = (name: string): boolean => name === path || name.startsWith(`${path}/`);
  const siteOf = (radar: string): Site | undefined => siteFrom(config.radars, radar) ?? undefined;
  let [files, readable, faults] = [0, 0, 0];
  let hits: InspectedSweep['hits'] = [];

  async function show({ path: name, kind, whole }: PlainFile): Promise<void> {
    if (!isAskedFor(name)) return;
    if (!isRadarData(kind)) throw notRadarData(kind);
    const { source, cut } = await whole();
    if (cut) fault(name, cut);
    const file = await readVolume({ source, name, kind, siteOf }, (opened) =>
      inspectFile(opened, name, config.detection),
    );
    await print(
      `${files++ > 0 ? '\n' : ''}${describeFile(file, config.radars, options.config && shownPath(options.config))}`,
    );
    hits = file.sweeps.flatMap((sweep) => sweep.hits);
    const unreadable = file.sweeps.filter(({ isUnreadable }) => isUnreadable).length;
    faults += unreadable + file.faults.length;
    readable += file.sweeps.length - unreadable;
  }

  function fault(name: string, error: SunhitError): void {
    if (!isAskedFor(name) && !path.startsWith(`${name}/`)) return;
    warn(`${name}: ${error.message}`);
    // An archive may hold other files beside its radar data.
    if (error.code !== 'not-radar-data' || name === path) faults++;
  }

  await withSource(address, (source) => unpack(input, source, { file: show, fault }), { starts: 1 }).catch(
    (error) => {
      if (error instanceof WebAssembly.RuntimeError)
        throw new Failure(`${path}: it crashed the HDF5 library`);
      if (!(error instanceof SunhitError)) throw error;
      fault(input, error);
    },
  );
  if (files + faults === 0)
    throw new Failure(
      input === path ? `${path}: it holds no radar data` : `${path}: there is no such file in ${input}`,
    );
  if (options.plot !== undefined && files > 1)
    throw new Failure(`--plot draws a ray of one file. Name it as it is shown above, such as ${path}/NAME.`);
  if (options.plot !== undefined && files === 1) await plot(hits, path, options.plot, options.hit);
  return readable === 0 ? EXIT.unusable : faults > 0 ? EXIT.partial : EXIT.done;
}
