import { loadDocument } from '#platform';
import type * as All from './all.js';

export type Plots = Omit<typeof All, 'useDocument'>;

let loading: Promise<Plots> | undefined;

/** The plotting library is several times the size of all else, so it loads only for those who plot. */
export function loadPlots(): Promise<Plots> {
  loading ??= Promise.all([import('./all.js'), loadDocument()]).then(([plots, document]) => {
    plots.useDocument(document);
    return plots;
  });
  return loading;
}
