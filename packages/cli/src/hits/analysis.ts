// What fit, check, report and tilt share: from paths and options to one radar's hits after another.

import { type Fit, type FitOptions, MISSES } from '@sunhit/analysis';
import { checkFitOptions } from '@sunhit/analysis/fitting';
import { readFlux } from '@sunhit/bindings';
import { fileNamer, fitOptionsOf, listed, type SilentRadar, unusedEntries } from '@sunhit/bindings/internal';
import { type Config, loadConfig } from '../config/config.js';
import { counted, Failure, note, warn } from '../terminal.js';
import { tuneEngine } from '../tuning.js';
import type { JobName, JobResult } from './jobs.js';
import { type LoadOptions, loadHits } from './load.js';
import { showBar } from './progress.js';
import { FEW_HITS } from './store.js';
import type { RadarTask } from './tasks.js';

export interface AnalysisOptions extends LoadOptions, Pick<FitOptions, 'period' | 'method' | 'widths'> {
  flux?: string;
  config?: string;
}

export type { SilentRadar };

export interface Analysis {
  config: Config;
  /** The job's result for each radar with hits, in order of name. Each thread holds one radar's hits at a time. */
  each<Name extends JobName>(job: Name): AsyncGenerator<JobResult<Name>>;
  /** Complete once `each` has run. */
  silent: SilentRadar[];
  /** Writes the closing count and gives the exit status. Throws if there was no hit, unless `needsHits` is false. */
  finish(needsHits?: boolean): number;
}

export function warnOfUnscaled(fits: readonly Fit[] | number, fluxFile: string | undefined): void {
  const unscaled =
    typeof fits === 'number'
      ? fits
      : fits.filter(({ status, fluxScaled }) => status === 'ok' && !fluxScaled).length;
  if (fluxFile && unscaled > 0)
    warn(
      `${fluxFile} lacks the days of ${counted(unscaled, 'fit')}, which are unscaled and have no receiver bias`,
    );
}

export async function openAnalysis(paths: string[], options: AnalysisOptions): Promise<Analysis> {
  tuneEngine('analysis');
  const config = await loadConfig(options.config);
  const flux = options.flux === undefined ? undefined : await readFlux(options.flux);
  const fitOptions = fitOptionsOf(config, { ...options, flux });
  checkFitOptions(fitOptions);
  const { store, tally, sources } = await loadHits(paths, config, options);
  if (store.missingRadars.length > 0) {
    warn(`the input has no radar ${listed(store.missingRadars)}; it has ${listed(store.names)}`);
  }
  for (const message of unusedEntries(config, store.names)) warn(`${options.config}: ${message}`);

  const silent: SilentRadar[] = [];
  const isTimeLimited = options.from !== undefined || options.to !== undefined;
  let [radars, hits, repeats] = [0, 0, 0];
  const names = store.radars;

  function* tasks(job: JobName): Generator<RadarTask> {
    const fileNameOf = fileNamer();
    let taken = 0;
    for (const [i, radar] of names.entries()) {
      const { packets, hits: count, miss, earlierHit } = store.take(radar);
      if (count === 0) {
        const reason = miss && !isTimeLimited ? `no hits: ${MISSES[miss]}` : 'no hits in the selected time';
        silent.push({ radar, reason, earlierHit });
        continue;
      }
      taken += count;
      if (taken > FEW_HITS) store.workers.start(names.length - i);
      yield { job, packets, options: fitOptions, context: { config, fileName: fileNameOf(radar) } };
    }
  }

  return {
    config,
    silent,
    async *each<Name extends JobName>(job: Name) {
      const bar = await showBar(names.length, 'radars');
      try {
        for await (const done of store.workers.map('analyseRadar', tasks(job))) {
          radars++;
          hits += done.hits;
          repeats += done.repeats;
          bar.makeRoom();
          yield done.result as JobResult<Name>;
          bar.show(radars + silent.length);
        }
      } finally {
        bar.stop();
        await store.workers.close();
      }
    },
    finish(needsHits = true) {
      const repeated = repeats > 0 ? `; ${counted(repeats, 'repeated hit')} counted once` : '';
      note(
        `${counted(hits, 'hit')} of ${counted(radars, 'radar')}, from ${sources}${repeated}${tally.remarks()}.`,
      );
      if (hits === 0 && needsHits)
        throw new Failure(`there is no hit to analyse${isTimeLimited ? ' in the selected time' : ''}.`);
      return tally.exitStatus;
    },
  };
}
