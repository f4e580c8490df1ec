// Where `scan` and `export` write their hits.

import { statSync } from 'node:fs';
import { extname, join, sep } from 'node:path';
import { groupBy, type Hit } from '@sunhit/analysis';
import { HIT_FORMATS, type HitFormat, type HitWriter, hitWriter } from '@sunhit/bindings/internal';
import { fileNamer } from '../files/names.js';
import { appendOutput, checkOutput, writeOutput } from '../files/output.js';
import { print } from '../terminal.js';

export interface HitSink {
  write(hits: Hit[]): Promise<void>;
  /** Writes at least the header. Until this or the first hit, an existing file is left as it is. */
  end(): Promise<void>;
}

export interface SinkOptions {
  format?: HitFormat;
  out?: string;
  watch?: boolean;
}

/** RAVE's layout is for one radar. This many hits are held back to see whether it can stay exactly that. */
const HELD_HITS = 50_000;

function streamSink(
  format: HitFormat,
  out: string | undefined,
  heldHits: number,
  radarOfFile?: string,
): HitSink {
  let writer: HitWriter | undefined;
  let held: Hit[] = [];
  async function flush(radar: string | undefined): Promise<void> {
    const isFirst = !writer;
    writer ??= hitWriter(format, radar);
    const text = (isFirst ? writer.header : '') + held.map(writer.row).join('');
    held = [];
    if (out === undefined) await print(text);
    else (isFirst ? writeOutput : appendOutput)(out, text);
  }
  return {
    async write(hits) {
      for (const hit of hits) held.push(hit);
      if (held.length > (writer ? 0 : heldHits)) await flush(radarOfFile);
    },
    end: () => flush(held.every(({ radar }) => radar === held[0].radar) ? held[0]?.radar : undefined),
  };
}

/** One `<radar>.scansun` for each radar, as RAVE keeps them. */
function folderSink(folder: string): HitSink {
  const nameOf = fileNamer();
  const sinks = new Map<string, HitSink>();
  return {
    async write(hits) {
      for (const [radar, radarHits] of groupBy(hits, (hit) => hit.radar)) {
        const sink =
          sinks.get(radar) ??
          streamSink('scansun', join(folder, `${nameOf(radar)}.scansun`), 0, nameOf(radar));
        sinks.set(radar, sink);
        await sink.write(radarHits);
      }
    },
    async end() {},
  };
}

export function openSink({ format: given, out, watch }: SinkOptions): HitSink {
  const format = given ?? HIT_FORMATS.find((name) => extname(out ?? '') === `.${name}`) ?? 'csv';
  if (out !== undefined) {
    const isFolder = out.endsWith(sep) || statSync(out, { throwIfNoEntry: false })?.isDirectory();
    if (format === 'scansun' && isFolder) return folderSink(out);
    checkOutput(out);
  }
  return streamSink(format, out, format === 'scansun' && !watch ? HELD_HITS : 0);
}
