// Gathers hits from radar files, hit lists and databases alike.

import { groupBy, type Hit, type Miss, SunhitError } from '@sunhit/analysis';
import { isWorkbookPart, WORKBOOK_FAULT } from '@sunhit/bindings/internal';
import type { Config } from '../config/config.js';
import type { Found } from '../files/found.js';
import { statOrNull } from '../files/stat.js';
import { walk } from '../files/walk.js';
import { onDisk } from '../remote/local-copy.js';
import { TRAFFIC } from '../remote/traffic.js';
import { type Outcome, withMembers } from '../scan/outcome.js';
import { showProgress } from '../scan/progress.js';
import { Scanner } from '../scan/scanner.js';
import { SiblingFinder } from '../scan/siblings.js';
import { Tally } from '../scan/tally.js';
import { counted, Failure, note } from '../terminal.js';
import { readLists, tallyLists } from './lists.js';
import { holdsContent } from './standard-input.js';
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
  const stats = statOrNull(path);
  return stats !== null && (stats.isFIFO() || stats.isSocket());
}

function isWorkbook({ members, reason }: Outcome): boolean {
  return (
    members?.some(({ path }) => isWorkbookPart(path)) ?? reason?.startsWith('an Office document') ?? false
  );
}

/** A spreadsheet drops the zeros before a number, and so makes two radars of one. */
function leadingZeroHints(radars: Iterable<string>): string[] {
  const numeric = [...radars].filter((radar) => /^\d+$/.test(radar)).sort();
  return [...groupBy(numeric, Number).values()]
    .filter((names) => names.length > 1)
    .map(
      (names) =>
        `The radars ${names.join(' and ')} differ only in leading zeros, which a spreadsheet drops. ` +
        'If they are one radar, join them with ids in a [[radar]] entry.',
    );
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

  async function addDatabase({ path: name, url, isNamed }: Found): Promise<void> {
    const { HitDatabase } = await import('../db/read.js');
    let path = name;
    try {
      path = await onDisk(url ?? name);
      store.addDatabase(new HitDatabase(path), options.withSilentRadars ?? false);
      databases++;
    } catch (error) {
      if (!(error instanceof SunhitError)) throw error;
      if (error.code === 'not-radar-data' && !isNamed) tally.passedOver++;
      else tally.fault(name, error.message.slice(path.length + 2));
    }
  }

  /** @param areListsRead Its texts were read in an earlier round. */
  async function add(outcome: Outcome, found: Found, areListsRead: boolean): Promise<void> {
    const { isNamed, url } = found;
    const remote = url ? { url, traffic: TRAFFIC } : undefined;
    if (isWorkbook(outcome)) {
      if (isNamed) tally.fault(outcome.path, WORKBOOK_FAULT);
      else tally.passedOver++;
      return;
    }
    if (outcome.isUnread) return store.addLists({ path: outcome.path, isNamed, remote });
    const texts = new Set<string>();
    for (const part of withMembers(outcome)) {
      if (part.content === 'text') texts.add(part.path);
      else if (part.content === 'database') await addDatabase(found);
      else tally.add({ ...part, members: [] }, isNamed && part === outcome);
      if (part.status === 'none') store.addMiss(part.radar as string, part.reason as Miss);
      part.hits.forEach(addHit);
    }
    if (texts.size > 0 && !areListsRead) store.addLists({ path: outcome.path, isNamed, texts, remote });
  }

  async function scan(files: string[], areListsRead: boolean): Promise<void> {
    const siblings = new SiblingFinder(files);
    const scanner = new Scanner(config, { jobs: options.jobs, siblings, endsAtLongText: !areListsRead });
    const status = { hits: () => hits, scanned: () => tally.scanned + lists + scanner.membersDone };
    const progress = await showProgress(files, {}, status);
    try {
      await scanner.run(walk(files), async (outcomes, batch) => {
        for (const [i, outcome] of outcomes.entries()) {
          await add(outcome, batch[i], areListsRead);
          progress.advance(batch[i].weight ?? 1);
        }
      });
    } finally {
      progress.stop();
      await scanner.close();
    }
  }

  const isPiped = paths.includes('-') && (await holdsContent());
  if (isPiped) note('Standard input holds data and not paths, so it is read as /dev/stdin would be.');
  const pipes = paths.filter((path) => (path === '-' ? isPiped : isPipe(path)));
  for (const path of pipes) lists += tallyLists(await readLists({ path, isNamed: true }, addHit), tally);
  await scan(
    paths.filter((path) => !pipes.includes(path)),
    false,
  );
  // An archive that began with a hit list may have held radar files too.
  const mixed: string[] = [];
  hits += await store.settle((read) => {
    lists += tallyLists(read, tally);
    if (read.withRadarFiles) mixed.push(read.withRadarFiles);
  });
  if (mixed.length > 0) {
    await scan(mixed, true);
    await store.settle(() => {});
  }
  [...tally.sites.hints(), ...leadingZeroHints(store.names)].forEach(note);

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
