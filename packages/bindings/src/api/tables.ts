import { type FluxTable, type Hit, SunhitError } from '@sunhit/analysis';
import { parseFluxTable } from '../tables/flux-table.js';
import { hitListReader } from '../tables/hit-list.js';
import { HIT_FORMATS, type HitFormat, hitWriter } from '../tables/write.js';
import { type Input, nameOf, readAll, withInput } from './input.js';
import { startTask, type TaskOptions } from './task.js';

const PIECE_BYTES = 1 << 18;

/**
 * The hits in a list, plain or gzipped: sunhit's CSV or JSON lines, RAVE's .scansun, or KNMI's NEXRAD list.
 * RAVE's lists take their radar from the input's name. Progress is counted in bytes.
 */
export function readHits(input: Input, options: { name?: string } & TaskOptions = {}): Promise<Hit[]> {
  const name = options.name ?? nameOf(input);
  return withInput(input, name, async (source) => {
    const bytes = readAll(source);
    const step = startTask(options, bytes.length);
    const hits: Hit[] = [];
    const reader = hitListReader(
      name,
      (hit) => hits.push(hit),
      (error) => {
        throw error;
      },
    );
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      reader.push(bytes.subarray(at, at + PIECE_BYTES));
      await step(Math.min(at + PIECE_BYTES, bytes.length));
    }
    reader.end();
    return hits;
  });
}

/** Hits as the text of a list. */
export function formatHits(hits: readonly Hit[], format: HitFormat = 'csv'): string {
  if (!HIT_FORMATS.includes(format)) {
    throw new SunhitError('invalid-argument', `The format must be ${HIT_FORMATS.join(', ')}; not ${format}.`);
  }
  const isOneRadar = hits.every(({ radar }) => radar === hits[0].radar);
  const writer = hitWriter(format, isOneRadar ? hits[0]?.radar : undefined);
  return writer.header + hits.map(writer.row).join('') + (writer.footer ?? '');
}

/** DRAO's fluxtable.txt or CelesTrak's space weather CSV, for the `flux` option of a fit. */
export function readFlux(input: Input): Promise<FluxTable> {
  return withInput(input, nameOf(input), (source) => parseFluxTable(readAll(source)));
}
