// The work that an analysis shares out. Inputs and results are plain data. This is also the workers' entry.

import type { FitOptions, Hit, TimedHit } from '@sunhit/analysis';
import { radarFitter } from '@sunhit/analysis/fitting';
import { type Collection, HitCollector, type Sieve } from './collector.js';
import { JOBS, type JobContext, type JobName } from './jobs.js';
import { type ListFile, type ListsRead, readLists } from './lists.js';
import { unpackHits } from './packed.js';
import { readPacket, type Spool, type Spooled } from './spool.js';

export async function collectLists(task: {
  files: ListFile[];
  sieve: Sieve;
  spool: Spool | null;
}): Promise<{ reads: ListsRead[]; hits: number; radars: Map<string, Collection> }> {
  const collector = new HitCollector(task.sieve);
  collector.spool = task.spool;
  const reads: ListsRead[] = [];
  let hits = 0;
  const add = (hit: Hit): void => {
    hits++;
    collector.add(hit);
  };
  for (const file of task.files) reads.push(await readLists(file, add));
  return { reads, hits, radars: collector.finish() };
}

export interface RadarTask {
  job: JobName;
  packets: Spooled[];
  options: FitOptions;
  context: JobContext;
}

export async function analyseRadar(
  task: RadarTask,
): Promise<{ result: unknown; hits: number; repeats: number }> {
  const given: TimedHit[] = [];
  for (const packet of task.packets) unpackHits(readPacket(packet), given);
  const fitter = radarFitter(given, task.options);
  const hits = fitter.hits.length;
  return { result: await JOBS[task.job](fitter, task.context), hits, repeats: given.length - hits };
}
