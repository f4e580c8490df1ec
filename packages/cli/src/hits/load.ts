// Gathers hits from radar files, hit lists and databases alike.

import { statSync } from 'node:fs';
import { type Hit, type Miss, SunhitError } from '@sunhit/analysis';
import type { Config } from '../config/config.js';
import { walk } from '../files/walk.js';
import { type Outcome, withMembers } from '../scan/outcome.js';
import { showProgress } from '../scan/progress.js';
import { Scanner } from '../scan/scanner.js';
import { Tally } from '../scan/tally.js';
import { counted, Failure, note } from '../terminal.js';
import { readLists, tallyLists } from './lists.js';
import { HitStore, type Selection } from './store.js';

export interface LoadOptions extends Selection {
  jobs?: number;
  /** Also the radars of a database that never had a hit. */
  withSilentRadars?: boolean;
}

export interface Loaded {
  store: HitStore;
  tally: Tally;
  /** "12 radar files and 1 hit list" */
  sources: string;
}

/** As /dev/stdin is in `sunhit scan … | sunhit fit /dev/stdin`. It can be read only once, so it is not scanned first. */
function isPipe(path: string): boolean {
  try {
    const stats = statSync(path);
    return stats.isFIFO() || stats.isSocket();
  } catch {
    return false;
  }
}

export async function loadHits(paths: string[], config: Config, options: LoadOptions): Promise<Loaded> {
  if ((options.from ?? 0) >= (options.to ?? Number.POSITIVE_INFINITY))
    throw new Failure('--from must be before --to.');
  const store = new HitStore(options, config.radars);
  const tally = new Tally();
  let [lists, databases, hits] = [0, 0, 0];
  const addHit = (hit: Hit): void => {
    hits++;
    store.addHit(hit);
  };

  async function addDatabase(path: string, isNamed: boolean): Promise<void> {
    const { HitDatabase } = await import('../db/read.js');
    try {
      store.addDatabase(new HitDatabase(path), options.withSilentRadars ?? false);
      databases++;
    } catch (error) {
      if (!(error instanceof SunhitError)) throw error;
      if (error.code === 'not-radar-data' && !isNamed) tally.passedOver++;
      else tally.fault(path, error.message.slice(path.length + 2));
    }
  }

  async function add(outcome: Outcome, isNamed: boolean): Promise<void> {
    const texts = new Set<string>();
    for (const part of withMembers(outcome)) {
      if (part.content === 'text') texts.add(part.path);
      else if (part.content === 'database') await addDatabase(part.path, isNamed);
      else tally.add({ ...part, members: [] }, isNamed && part === outcome);
      if (part.status === 'none') store.addMiss(part.radar as string, part.reason as Miss);
      part.hits.forEach(addHit);
    }
    if (texts.size > 0) store.addLists({ path: outcome.path, isNamed, texts });
  }

  const pipes = paths.filter(isPipe);
  const files = paths.filter((path) => !pipes.includes(path));
  for (const path of pipes) lists += tallyLists(await readLists({ path, isNamed: true }, addHit), tally);
  const scanner = new Scanner(config, options.jobs);
  const progress = await showProgress(
    files,
    {},
    { hits: () => hits, scanned: () => tally.scanned + lists + scanner.membersDone },
  );
  try {
    await scanner.run(walk(files), async (outcomes, batch) => {
      for (const [i, outcome] of outcomes.entries()) {
        await add(outcome, batch[i].isNamed);
        progress.advance(1);
      }
    });
  } finally {
    progress.stop();
    await scanner.close();
  }
  hits += await store.settle((read) => {
    lists += tallyLists(read, tally);
  });

  const kinds = Object.entries({
    'radar file': tally.scanned,
    'hit list': lists,
    database: databases,
  }).filter(([, count]) => count > 0);
  if (kinds.length === 0)
    throw new Failure(`found no radar file, hit list or database to use${tally.remarks()}.`);
  if (tally.scanned > 0 && hits === 0 && databases === 0)
    ['The radar files hold no hit:', ...tally.explanation()].forEach(note);
  return { store, tally, sources: kinds.map(([kind, count]) => counted(count, kind)).join(', ') };
}
