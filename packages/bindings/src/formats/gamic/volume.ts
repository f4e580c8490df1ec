// GAMIC HDF5: a group scanN for each sweep, with a table of its rays and a dataset moment_N for each quantity.

import { SunhitError } from '@sunhit/analysis';
import type { H5Object } from '../../hdf5/types.js';
import { attempt, brokenEntry } from '../damage.js';
import { lacking } from '../odim/dataset.js';
import { asNumber, asText, Scope } from '../odim/scope.js';
import { nameOfSite } from '../odim/source.js';
import { isVerticalScan, noSweepInAzimuth } from '../scan-kinds.js';
import { asElevation, asRadarName, asSite } from '../stated-rays.js';
import type { RadarFile, SweepEntry, Volume } from '../volume.js';
import { gamicSweep } from './sweep.js';

function kindOf(scan: Scope): 'azimuth' | 'rhi' | 'vertical' | 'fixed' {
  const type = asText(scan.own('what', 'scan_type'))?.toUpperCase();
  const elevation = asNumber(scan.own('how', 'elevation'));
  if (type === 'RHI' || (elevation === undefined && scan.own('how', 'azimuth') !== undefined)) return 'rhi';
  if (isVerticalScan(asElevation(elevation ?? 0))) return 'vertical';
  return type?.startsWith('POI') ? 'fixed' : 'azimuth';
}

/** Reads the site, the name and each sweep's kind: no more. */
export function openGamic(file: RadarFile, group: H5Object): Volume {
  const root = new Scope(group, null);
  const names = root.numbered('scan');
  const name = asRadarName(asText(root.own('how', 'site_name')));
  const site =
    asSite(asNumber(root.own('where', 'lat')), asNumber(root.own('where', 'lon'))) ??
    (name ? file.siteOf?.(name) : undefined);
  if (!site) throw lacking('where/lat and where/lon');
  const volume = {
    radar: name ?? nameOfSite(site),
    site,
    sweeps: [] as SweepEntry[],
    notes: new Set<string>(),
  };

  const others: ('rhi' | 'vertical' | 'fixed')[] = [];
  for (const scanName of names) {
    const entry = attempt(() => {
      const scan = root.inner(scanName);
      if (!scan) throw new SunhitError('damaged-file', 'it is a broken link');
      const kind = kindOf(scan);
      return kind === 'azimuth' ? gamicSweep(scanName, scan, volume) : kind;
    });
    if (typeof entry === 'string') others.push(entry);
    else volume.sweeps.push(entry instanceof SunhitError ? brokenEntry(scanName, entry) : entry);
  }
  if (volume.sweeps.length === 0) throw others.length > 0 ? noSweepInAzimuth(others[0]) : lacking('sweep');
  return volume;
}
