import { type Site, SunhitError } from '@sunhit/analysis';
import type { H5Object } from '../../hdf5/types.js';
import { checkLimit } from '../../limits.js';
import { isVerticalScan, noSweepInAzimuth } from '../scan-kinds.js';
import type { Volume } from '../volume.js';
import { Dataset } from './dataset.js';
import { openMember, sweepsOf } from './members.js';
import { asText, between, Scope } from './scope.js';
import { nameInSource, nameOfSite } from './source.js';
import type { VolumeFacts } from './sweep.js';

const OTHER_OBJECTS = new Map([
  ['IMAGE', 'a Cartesian image'],
  ['COMP', 'a Cartesian composite'],
  ['CVOL', 'a Cartesian volume'],
  ['VP', 'a vertical profile'],
  ['XSEC', 'a cross-section'],
  ['ELEV', 'a scan in elevation'],
]);

const asLatitude = between(-90, 90);
const asLongitude = between(-180, 360);

function checkIsPolar(root: Scope, firstSweep: Scope | undefined): void {
  const object = asText(root.own('what', 'object') ?? firstSweep?.own('what', 'object'));
  if (object === 'PVOL' || object === 'SCAN') return;
  if (object === undefined && firstSweep?.own('where', 'elangle') !== undefined) return;
  const what =
    object === undefined
      ? 'HDF5, but not ODIM_H5 (it has no what/object)'
      : `${OTHER_OBJECTS.get(object) ?? 'another product'} (ODIM object ${object})`;
  throw new SunhitError('not-radar-data', `${what}, not polar radar data`);
}

function readSite(scope: Scope): Site {
  const latitude = scope.find('where', 'lat', asLatitude);
  const longitude = scope.find('where', 'lon', asLongitude);
  if (latitude === undefined || longitude === undefined) {
    throw new SunhitError('damaged-file', 'it has no valid where/lat and where/lon');
  }
  return { latitude, longitude: longitude > 180 ? longitude - 360 : longitude };
}

function hasSiUnits(root: Scope): boolean {
  const version = asText(root.group.attribute('Conventions')) ?? asText(root.own('what', 'version')) ?? '';
  return /2[._][4-9]\b/.test(version);
}

function isRhi({ scope }: Dataset): boolean {
  const product = scope.own('what', 'product');
  return product === 'RHI' || product === 'ELEV';
}

/**
 * Reads the site, the name, and each sweep's start and elevation: no more.
 * @throws SunhitError `not-radar-data` or `damaged-file`.
 */
export function openOdim(group: H5Object): Volume {
  const root = new Scope(group, null);
  const names = root.numbered('dataset');
  checkLimit('sweeps in a file', names.length);
  const members = names.map((name) => openMember(root, name));
  const sound = members.filter((member) => member instanceof Dataset);
  const first = sound.at(0)?.scope;
  checkIsPolar(root, first);
  if (names.length === 0) throw new SunhitError('damaged-file', 'it holds no sweep');
  const datasets = sound.filter((dataset) => !isRhi(dataset));
  if (sound.length === names.length && datasets.every(({ elevation }) => isVerticalScan(elevation ?? 0)))
    throw noSweepInAzimuth(datasets.length > 0 ? 'vertical' : 'rhi');

  const site = readSite(root.own('where', 'lat') === undefined ? (first ?? root) : root);
  const source = asText(root.own('what', 'source') ?? first?.own('what', 'source'));
  const radar = nameInSource(source ?? '') ?? nameOfSite(site);
  const notes = new Set<string>();
  const facts: VolumeFacts = { radar, site, notes, datasets, hasSiUnits: () => hasSiUnits(root) };
  const used = members.filter((member) => !(member instanceof Dataset) || datasets.includes(member));
  return { radar, site, notes, sweeps: sweepsOf(used, facts) };
}
