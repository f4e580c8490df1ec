// Where `scan` and `export` write their hits.

import { statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { groupBy, type Hit } from '@sunhit/analysis';
import {
  fileNamer,
  HIT_FORMATS,
  type HitFormat,
  type HitWriter,
  hitWriter,
  listKindOf,
} from '@sunhit/bindings/internal';
import { type Output, type OutputKind, openOutput, outputFormat } from '../files/output.js';
import type { Inputs } from '../files/output-check.js';
import { Failure } from '../terminal.js';

export interface HitSink {
  write(hits: Hit[]): Promise<void>;
  /**
   * Puts the list in its place, with at least its header. Without this call, an older list stays as it is.
   * A watching scan calls it whenever it has caught up; later hits are then appended.
   */
  end(): Promise<void>;
}

export interface SinkOptions {
  format?: HitFormat;
  out?: string;
  watch?: boolean;
  config?: string;
  db?: string;
}

/** RAVE's layout is for one radar. This many hits are held back to see whether it can stay exactly that. */
const HELD_HITS = 50_000;

const HIT_LIST: OutputKind = {
  name: 'a hit list that sunhit could have written',
  // KNMI's lists say where they come from.
  matches: (head) => listKindOf(head) === 'sound' && !/^#.* of NEXRAD /m.test(head),
};

function listSink(format: HitFormat, output: Output, heldHits: number, radarOfFile?: string): HitSink {
  let writer: HitWriter | undefined;
  let held: Hit[] = [];
  async function flush(radar: string | undefined): Promise<HitWriter> {
    const isFirst = !writer;
    writer ??= hitWriter(format, radar);
    const text = (isFirst ? writer.header : '') + held.map(writer.row).join('');
    held = [];
    await output.write(text);
    return writer;
  }
  return {
    async write(hits) {
      for (const hit of hits) held.push(hit);
      if (held.length > (writer ? 0 : heldHits)) await flush(radarOfFile);
    },
    async end() {
      const { footer } = await flush(
        held.every(({ radar }) => radar === held[0].radar) ? held[0]?.radar : undefined,
      );
      if (footer) await output.write(footer);
      await output.commit();
    },
  };
}

/** One `<radar>.scansun` for each radar, as RAVE keeps them. */
function folderSink(folder: string, inputs: Inputs): HitSink {
  const nameOf = fileNamer();
  const sinks = new Map<string, HitSink>();
  function open(name: string): HitSink {
    return listSink('scansun', openOutput(join(folder, `${name}.scansun`), HIT_LIST, inputs), 0, name);
  }
  return {
    async write(hits) {
      for (const [radar, radarHits] of groupBy(hits, (hit) => hit.radar)) {
        const sink = sinks.get(radar) ?? open(nameOf(radar));
        sinks.set(radar, sink);
        await sink.write(radarHits);
      }
    },
    async end() {
      for (const sink of sinks.values()) await sink.end();
    },
  };
}

/**
 * @param paths What the command reads, besides its configuration and database.
 * @throws Failure if `out` must not be written, or its name promises another format.
 */
export function openSink(
  { format: given, out, watch, config, db }: SinkOptions,
  paths: Inputs = [],
): HitSink {
  const inputs = [...paths, config, db];
  if (given === 'scansun' && out) {
    const isFolder =
      out.endsWith('/') || out.endsWith(sep) || statSync(out, { throwIfNoEntry: false })?.isDirectory();
    if (isFolder) return folderSink(out, inputs);
  }
  const format = outputFormat(out, given, HIT_FORMATS);
  if (format === 'json' && watch)
    throw new Failure('a JSON array cannot grow while --watch runs. Use JSON lines: --format jsonl.');
  return listSink(format, openOutput(out, HIT_LIST, inputs), format === 'scansun' && !watch ? HELD_HITS : 0);
}
