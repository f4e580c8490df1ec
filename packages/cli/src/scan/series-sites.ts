import type { Site } from '@sunhit/analysis';
import { isSameSite, splitStamp } from '@sunhit/bindings/internal';
import type { Found } from '../files/found.js';

/** Names that are all different teach nothing, and must not fill the memory. */
const MAX_SERIES = 20_000;

function seriesOf(path: string): string | undefined {
  const { stamp, series } = splitStamp(path.slice(path.search(/[^\\/]*$/)));
  return stamp ? series : undefined;
}

/**
 * Where a whole network's files share a folder, they share their timestamps too. This remembers the site of each
 * series of names, so that other radars' files need not be opened to see that they are no siblings.
 */
export class SeriesSites {
  /** Null for names that several radars use. */
  private readonly sites = new Map<string, Site | null>();

  learn(path: string, site: Site): void {
    const series = seriesOf(path);
    if (series === undefined) return;
    const known = this.sites.get(series);
    if (known === undefined && this.sites.size < MAX_SERIES) this.sites.set(series, site);
    else if (known && !isSameSite(known, site)) this.sites.set(series, null);
  }

  /** The files that are not known to be from elsewhere. */
  perhapsAt(site: Site, own: Found, files: Found[]): Found[] {
    const siteOf = (path: string): Site | null | undefined => this.sites.get(seriesOf(path) ?? '');
    // Names that several radars use tell nothing, and their siblings' names may be of that kind too.
    if (!siteOf(own.path)) return files;
    return files.filter(({ path }) => isSameSite(siteOf(path) ?? site, site));
  }
}
