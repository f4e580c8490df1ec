// What fit, check, report and tilt share: from paths and options to one radar's hits after another.

import {
  checkFitOptions,
  type Fit,
  type FitOptions,
  MISSES,
  type RadarFitter,
  radarFitter,
} from '@sunhit/analysis';
import { readFlux } from '@sunhit/bindings';
import { type Config, loadConfig } from '../config/config.js';
import { counted, Failure, note, warn } from '../terminal.js';
import { tuneEngine } from '../tuning.js';
import { type LoadOptions, loadHits } from './load.js';

export interface AnalysisOptions extends LoadOptions, Pick<FitOptions, 'period' | 'method' | 'widths'> {
  flux?: string;
  config?: string;
}

/** A radar that the inputs know of, but without a selected hit. */
export interface SilentRadar {
  radar: string;
  reason: string;
  earlierHit: string | null;
}

export interface Analysis {
  config: Config;
  /** Only one radar's hits are objects at any time. */
  radars(): Generator<RadarFitter>;
  /** Complete once `radars` has run. */
  silent: SilentRadar[];
  /** Writes the closing count and gives the exit status. Throws if there was no hit, unless `needsHits` is false. */
  finish(needsHits?: boolean): number;
}

const SHOWN_NAMES = 20;

export function warnOfUnscaled(fits: readonly Fit[], fluxFile: string | undefined): void {
  const unscaled = fits.filter(({ status, fluxScaled }) => status === 'ok' && !fluxScaled).length;
  if (fluxFile && unscaled > 0)
    warn(
      `${fluxFile} lacks the days of ${counted(unscaled, 'fit')}, which are unscaled and have no receiver bias`,
    );
}

/** A network's configuration rightly names radars that an input lacks; but not in another case, nor only those. */
function warnOfUnusedEntries({ radars }: Config, names: Set<string>, file: string | undefined): void {
  const folded = new Set([...names].map((name) => name.toLowerCase()));
  const unused = radars.filter(({ name }) => !names.has(name));
  const misspelt = unused.filter(({ name, ids = [] }) =>
    [name, ...ids].some((id) => folded.has(id.toLowerCase())),
  );
  const suspects = new Set((unused.length === radars.length ? unused : misspelt).map(({ name }) => name));
  if (suspects.size > 0)
    warn(`${file}: no radar in the input is called ${listed([...suspects])}; it has ${listed([...names])}`);
}

function listed(names: string[]): string {
  return `${names.toSorted().slice(0, SHOWN_NAMES).join(', ') || 'none'}${names.length > SHOWN_NAMES ? ' and more' : ''}`;
}

export async function openAnalysis(paths: string[], options: AnalysisOptions): Promise<Analysis> {
  tuneEngine('analysis');
  const config = await loadConfig(options.config);
  const { period, method, widths } = options;
  const flux = options.flux === undefined ? undefined : await readFlux(options.flux);
  const fitOptions: FitOptions = { period, method, widths, flux, thresholds: config.fit };
  checkFitOptions(fitOptions);
  const { store, tally, sources } = await loadHits(paths, config, options);
  if (store.missingRadars.length > 0) {
    warn(`the input has no radar ${listed(store.missingRadars)}; it has ${listed([...store.names])}`);
  }
  warnOfUnusedEntries(config, store.names, options.config);

  const silent: SilentRadar[] = [];
  const isTimeLimited = options.from !== undefined || options.to !== undefined;
  let [radars, hits, repeats] = [0, 0, 0];
  return {
    config,
    silent,
    *radars() {
      for (const radar of store.radars) {
        const radarHits = store.take(radar);
        if (radarHits.length === 0) {
          const { miss, earlierHit } = store.background(radar);
          const reason = miss && !isTimeLimited ? `no hits: ${MISSES[miss]}` : 'no hits in the selected time';
          silent.push({ radar, reason, earlierHit });
          continue;
        }
        const fitter = radarFitter(radarHits, fitOptions);
        radars++;
        hits += fitter.hits.length;
        repeats += radarHits.length - fitter.hits.length;
        yield fitter;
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
