// From what the files held to what the page shows.

import { applyOverrides, counted, distinctHits, groupBy, MISSES, type Miss } from '@sunhit/analysis';
import { type Config, formatHits, type Hit, type Progress, readConfig, renderReport } from '@sunhit/bindings';
import { type Download, EXAMPLE, type JobResult, type Outcome } from './messages.js';

export { readConfig };

export interface Analysed {
  outcome: Outcome;
  download(name: Download): Promise<Blob>;
}

const SHOWN_HITS = 500;

/** A ray counts once, however many files hold it, as it does in the report. */
function countDistinct(hits: Hit[], config: Config | undefined): number {
  const named = hits.map((hit) => applyOverrides(hit, config?.radars ?? []));
  return [...groupBy(named, ({ radar }) => radar).values()].reduce(
    (sum, own) => sum + distinctHits(own).length,
    0,
  );
}

function exampleSummary(found: string): string {
  const { azimuthBias, elevationBias, zdr } = EXAMPLE.truth;
  return `${found} in ${EXAMPLE.days} simulated days. The truth is ${azimuthBias}° in azimuth, ${elevationBias}° in elevation and ${zdr} dB of ZDR.`;
}

function remarksOf(results: JobResult[], hasHits: boolean, warnings: string[]): Outcome['remarks'] {
  const misses = groupBy(hasHits ? [] : results.flatMap((result) => result.misses), (miss) => miss as Miss);
  const whyNoHit = [...misses].map(([miss, { length }]) => `In ${length} of the files: ${MISSES[miss]}`);
  if (!hasHits && results.some(({ fluxTables }) => fluxTables.length > 0))
    whyNoHit.push('A flux table holds no hits. Give it together with radar files or hit lists.');
  return {
    'Why there is no hit': whyNoHit,
    'Could not be read': results.flatMap(({ problems }) => problems),
    'Notes on the input': [...warnings, ...results.flatMap(({ notes }) => notes)],
  };
}

async function zipOf(report: Map<string, string>): Promise<Blob> {
  const { strToU8, zipSync } = await import('fflate');
  const entries = Array.from(report, ([path, content]) => [`report/${path}`, strToU8(content)]);
  return new Blob([zipSync(Object.fromEntries(entries)) as Uint8Array<ArrayBuffer>], {
    type: 'application/zip',
  });
}

/** @param reading Null for the simulated example. */
export async function analyseResults(
  results: JobResult[],
  reading: { files: number; seconds: number } | null,
  options: { config: Config | undefined; onProgress(progress: Progress): void },
): Promise<Analysed> {
  const hits = results.flatMap((result) => result.hits);
  const tables = results.flatMap(({ fluxTables }) => fluxTables);
  const flux = tables.length > 0 ? new Map(tables.flatMap((table) => [...table])) : undefined;
  const report = new Map<string, string>();
  const files = hits.length > 0 ? renderReport(hits, { ...options, flux }) : null;
  for await (const { path, content } of files ?? []) report.set(path, content);

  const distinct = countDistinct(hits, options.config);
  const slowFiles = results.reduce((sum, result) => sum + result.slowFiles, 0);
  const details = [
    distinct < hits.length && `${counted(hits.length - distinct, 'repeat')} left out`,
    slowFiles > 0 && `${slowFiles} read through h5wasm`,
    flux && `with ${counted(tables.length, 'flux table')}`,
    options.config && 'with a configuration',
  ].filter(Boolean);
  const found = counted(distinct, 'hit');
  const summary = reading
    ? `${[`${found} in ${counted(reading.files, 'file')}, in ${reading.seconds.toFixed(2)} s`, ...details].join('; ')}.`
    : exampleSummary(found);
  const remarks = remarksOf(results, hits.length > 0, files?.warnings ?? []);
  return {
    outcome: { summary, report, firstHits: hits.slice(0, SHOWN_HITS), hitCount: hits.length, remarks },
    download: async (name) =>
      name === 'hits.csv' ? new Blob([formatHits(hits)], { type: 'text/csv' }) : zipOf(report),
  };
}
