import { type FluxTable, type Hit, SunhitError } from '@sunhit/analysis';
import { HIT_FORMATS, type HitFormat, hitWriter } from '../tables/write.js';
import { type Input, nameOf, naming } from './input.js';
import { startTask, type TaskOptions } from './task.js';
import {
  announce,
  CONFIG_OPTIONS,
  optionWarnings,
  TASK_OPTIONS,
  type WarningOptions,
  withWarnings,
} from './warnings.js';

export interface ReadHitsOptions extends TaskOptions, WarningOptions {
  /** The input's name, in place of its own. A list without a radar's name takes it from here. */
  name?: string;
  /** With it, a row that cannot be read is left out and reading goes on. Without it, such a row ends the call. */
  onBadRow?: (error: SunhitError) => void;
}

/** On demand: a page that only scans does not download them. */
const loadReaders = () => import('./table-readers.js');

const PIECE_BYTES = 1 << 18;
const READ_HITS_OPTIONS = ['name', 'onBadRow', ...TASK_OPTIONS, ...CONFIG_OPTIONS];

/**
 * The hits in a list: sunhit's CSV or JSON, RAVE's .scansun, or KNMI's NEXRAD list. A row in which RAVE or KNMI
 * wrote nan for the measurement is left out with a warning.
 *
 * @param input It may be compressed, or an archive of lists, whose other files are passed over.
 * @param options Progress is counted in bytes of text.
 * @throws SunhitError `not-radar-data` if it holds no list, `invalid-table` for a faulty header or row,
 *   `unreadable-file`, `damaged-file`, `limit-exceeded` or `aborted`.
 */
export async function readHits(
  input: Input,
  options: ReadHitsOptions = {},
): Promise<Hit[] & { readonly warnings?: string[] }> {
  const name = options.name ?? nameOf(input);
  const warnings = optionWarnings(options, READ_HITS_OPTIONS);
  const { hitListReader, NoMeasurement, named, textsIn } = await loadReaders();
  const texts = await textsIn(input, name, 'hit list');
  const step = await named(name, () =>
    startTask(
      options,
      texts.reduce((size, { bytes }) => size + bytes.length, 0),
    ),
  );
  const hits: Hit[] = [];
  const refusals: unknown[] = [];
  let done = 0;
  for (const { path, bytes } of texts) {
    const warn = (message: string): void => void warnings.push(...announce(options, [`${path}: ${message}`]));
    const onBadRow = (error: SunhitError): void => {
      if (error instanceof NoMeasurement) warn(`${error.message}, so the row is left out`);
      else if (options.onBadRow) options.onBadRow(naming(path, error));
      else throw error;
    };
    const reader = hitListReader(path, (hit) => hits.push(hit), onBadRow, warn);
    await named(path, async () => {
      for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
        reader.push(bytes.subarray(at, at + PIECE_BYTES));
        await step(done + Math.min(at + PIECE_BYTES, bytes.length));
      }
      reader.end();
    }).catch((error) => {
      if (!(error instanceof SunhitError && error.code === 'not-radar-data')) throw error;
      refusals.push(error);
    });
    done += bytes.length;
  }
  if (refusals.length === texts.length) throw refusals[0];
  return withWarnings(hits, warnings);
}

/**
 * Hits as the text of a list.
 *
 * @throws SunhitError `invalid-argument` for an unknown format.
 */
export function formatHits(hits: readonly Hit[], format: HitFormat = 'csv'): string {
  if (!HIT_FORMATS.includes(format)) {
    throw new SunhitError('invalid-argument', `The format must be ${HIT_FORMATS.join(', ')}; not ${format}.`);
  }
  const isOneRadar = hits.every(({ radar }) => radar === hits[0].radar);
  const writer = hitWriter(format, isOneRadar ? hits[0]?.radar : undefined);
  return writer.header + hits.map(writer.row).join('') + (writer.footer ?? '');
}

/**
 * DRAO's fluxtable.txt or CelesTrak's space weather CSV, for the `flux` option of a fit.
 *
 * @param input It may be compressed, or an archive. Where several tables have a day, the last one counts.
 * @throws SunhitError `invalid-table` if it is text but no sound flux table, `not-radar-data` if it is no text,
 *   `unreadable-file`, `damaged-file` or `limit-exceeded`.
 */
export async function readFlux(input: Input): Promise<FluxTable> {
  const { isFluxTable, named, parseFluxTable, textsIn } = await loadReaders();
  const texts = await textsIn(input, nameOf(input), 'flux table');
  const tables = texts.length > 1 ? texts.filter(({ bytes }) => isFluxTable(bytes)) : [];
  const days = new Map<number, number>();
  for (const { path, bytes } of tables.length > 0 ? tables : texts) {
    for (const [day, flux] of await named(path, () => parseFluxTable(bytes))) days.set(day, flux);
  }
  return days;
}
