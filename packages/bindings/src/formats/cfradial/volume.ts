// CfRadial 1 and 2 (Dixon and Lee, NCAR), in netCDF-3 or netCDF-4.

import { SunhitError } from '@sunhit/analysis';
import { checkLimit } from '../../limits.js';
import { attempt, brokenEntry } from '../damage.js';
import { lacking } from '../odim/dataset.js';
import { nameOfSite } from '../odim/source.js';
import { isVerticalScan, noSweepInAzimuth } from '../scan-kinds.js';
import { asRadarName } from '../stated-rays.js';
import type { RadarFile, Volume } from '../volume.js';
import { openClassic } from './classic/file.js';
import { fieldsOf } from './fields.js';
import { Group, type Node, type Variable } from './group.js';
import { checkPlatform, kindOf, readSite } from './kinds.js';
import { type Listed, listSweeps, type Part } from './parts.js';
import { cfRadialSweep, nominalElevation, type VolumeFacts } from './sweep.js';
import { Timetable } from './timing.js';

const isSound = (part: Listed['part']): part is Part => !(part instanceof SunhitError);

/** Those that cannot be read count among them. */
function sweepsInAzimuth(listed: Listed[]): Listed[] {
  if (listed.length === 0) throw new SunhitError('damaged-file', 'it holds no sweep');
  const kinds = listed.map(({ part }) => (isSound(part) ? attempt(() => kindOf(part)) : part));
  const sweeps = listed.filter((_, i) => kinds[i] === 'azimuth' || kinds[i] instanceof SunhitError);
  if (sweeps.length === 0) throw noSweepInAzimuth(kinds[0] as 'rhi' | 'vertical' | 'fixed');
  const isUpright = ({ part }: Listed): boolean =>
    isSound(part) && attempt(() => isVerticalScan(nominalElevation(part))) === true;
  if (sweeps.every(isUpright)) throw noSweepInAzimuth('vertical');
  checkLimit('sweeps in a file', sweeps.length);
  return sweeps;
}

function openRoot(file: RadarFile, root: Group): Volume {
  checkPlatform(root);
  const listed = listSweeps(root);
  const inAzimuth = sweepsInAzimuth(listed);
  const parts = listed.map(({ part }) => part).filter(isSound);
  const name = asRadarName(root.text('instrument_name')) ?? asRadarName(root.text('site_name'));
  const site =
    readSite(root) ?? (parts[0] && readSite(parts[0].group)) ?? (name ? file.siteOf?.(name) : undefined);
  if (!site) throw lacking('latitude and longitude');

  const notes = new Set<string>();
  const fields = new Map<Group, Map<string, Variable>>();
  const facts: VolumeFacts = {
    root,
    radar: name ?? nameOfSite(site),
    site,
    notes,
    timetable: new Timetable(root, parts, notes),
    fieldsOf(group) {
      const found = fields.get(group) ?? fieldsOf(group);
      fields.set(group, found);
      return found;
    },
  };
  const sweeps = inAzimuth.map(({ name: title, part }) => {
    const entry = isSound(part) ? attempt(() => cfRadialSweep(title, part, facts)) : part;
    return entry instanceof SunhitError ? brokenEntry(title, entry) : entry;
  });
  return { radar: facts.radar, site, sweeps, notes };
}

/**
 * Reads the site, the name and each sweep's kind: no more.
 * @param hdf5 The root group, if the file is netCDF-4.
 */
export function openCfRadial(file: RadarFile, hdf5?: Node): Volume {
  if (hdf5) return openRoot(file, new Group(hdf5));
  const { root, cutOff } = openClassic(file.source);
  if (!root.child('sweep_start_ray_index'))
    throw new SunhitError('not-radar-data', 'netCDF, but not CfRadial (it has no sweep_start_ray_index)');
  const volume = attempt(() => openRoot(file, new Group(root)));
  if (!(volume instanceof SunhitError)) return cutOff ? { ...volume, faults: [cutOff] } : volume;
  throw cutOff && volume.code === 'damaged-file' ? new SunhitError('damaged-file', cutOff) : volume;
}
