// Which radar a file is from, and where that stands. Files with message 1 state no site, and the oldest no name.

import { type Site, SunhitError } from '@sunhit/analysis';
import type { RadarFile } from '../volume.js';
import { stationSite } from './station-sites.js';

/** Four letters before a date, as in KTLX19990503_235621.gz; else four that stand alone and name a known station. */
function stationInName({ name, siteOf }: RadarFile): string | undefined {
  const base = (name.split(/[/\\]/).at(-1) ?? '').toUpperCase();
  const words = [...base.matchAll(/(?<![A-Z])([A-Z]{4})(?![A-Z])([-_.]?(?:19|20)\d{6})?/g)];
  const known = words.find(([, word]) => stationSite(word)) ?? words.find(([, word]) => siteOf?.(word));
  return (known ?? words.find(([, , date]) => date))?.[1];
}

/**
 * @param stated What the file itself says.
 * @param notes Takes what had to be assumed.
 * @throws SunhitError `unreadable-file`, saying what is missing and how to give it.
 */
export function identifyStation(
  file: RadarFile,
  stated: { station: string | undefined; site: Site | undefined },
  notes: Set<string>,
): { radar: string; site: Site } {
  const radar = stated.station ?? stationInName(file);
  if (!radar)
    throw new SunhitError(
      'unreadable-file',
      "this Level II file does not name its station; start the file's name with the station's four letters, as in KTLX19990503_235621",
    );
  if (!stated.station) notes.add("the station is taken from the file's name");
  const site = stated.site ?? file.siteOf?.(radar) ?? stationSite(radar);
  if (site) return { radar, site };
  throw new SunhitError(
    'unreadable-file',
    `this Level II file does not state the site of ${radar}; give its latitude and longitude in a [[radar]] entry`,
  );
}
