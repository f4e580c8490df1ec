import { HitDatabase } from '../db/read.js';
import { openSink, type SinkOptions } from '../hits/sink.js';
import { type Selection, timeRange } from '../hits/store.js';
import { onDisk } from '../remote/local-copy.js';
import { counted, EXIT, Failure, note } from '../terminal.js';

export async function run(path: string, options: Selection & SinkOptions): Promise<number> {
  if ((options.from ?? 0) >= (options.to ?? Number.POSITIVE_INFINITY))
    throw new Failure('--from must be before --to.');
  const sink = openSink(options, [path]);
  const database = new HitDatabase(await onDisk(path));
  const radars = database.radars();
  const missing = options.radar?.find((radar) => !radars.includes(radar));
  if (missing !== undefined)
    throw new Failure(`${path} has no hits of ${missing}; it has ${radars.join(', ') || 'none'}`);
  let hits = 0;
  for (const radar of new Set(options.radar ?? radars)) {
    for (const page of database.hits(radar, timeRange(options))) {
      await sink.write(page);
      hits += page.length;
    }
  }
  await sink.end();
  note(`${counted(hits, 'hit')}.`);
  return EXIT.done;
}
