import { type Site, SunhitError } from '@sunhit/analysis';
import type { H5Object } from '../../hdf5/types.js';
import { checkLimit } from '../../limits.js';
import { isVerticalScan, noSweepInAzimuth } from '../scan-kinds.js';
import type { SweepEntry, Volume } from '../volume.js';
import { Dataset } from './dataset.js';
import { scheduleOf } from './schedule.js';
import { asText, between, Scope } from './scope.js';
import { nameInSource, nameOfSite } from './source.js';
import { OdimSweep, type VolumeFacts } from './sweep.js';
import { joinTurns, type Turn } from './turns.js';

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

/** A damaged sweep must cost only itself, so its fault is kept until the sweep is asked for. */
class DamagedSweep implements SweepEntry {
  readonly name: string;
  readonly outline: () => never;
  readonly quantities: () => never;
  readonly open: () => never;

  constructor(name: string, fault: SunhitError) {
    const fail = (): never => {
      throw fault;
    };
    this.name = name;
    this.outline = this.quantities = this.open = fail;
  }
}

function openDataset(root: Scope, name: string): Dataset | DamagedSweep {
  try {
    const scope = root.inner(name);
    if (!scope) throw new SunhitError('damaged-file', 'it is a broken link');
    return new Dataset(name, scope);
  } catch (error) {
    if (error instanceof SunhitError) return new DamagedSweep(name, error);
    throw error;
  }
}

function isRhi({ scope }: Dataset): boolean {
  const product = scope.own('what', 'product');
  return product === 'RHI' || product === 'ELEV';
}

/** The sweeps in the file's order, each with its datasets and its share of the time. */
function sweepsOf(members: (Dataset | DamagedSweep)[], facts: VolumeFacts): SweepEntry[] {
  const turns = joinTurns(facts.datasets);
  const listed: (Turn | DamagedSweep)[] = [];
  let next = 0;
  for (const member of members) {
    if (!(member instanceof Dataset)) listed.push(member);
    else if (turns[next]?.[0] === member) listed.push(turns[next++]);
  }
  const slots = scheduleOf(listed.map((turn) => (Array.isArray(turn) ? turn[0] : null)));
  return listed.map((turn, i) => (Array.isArray(turn) ? new OdimSweep(turn, slots[i], facts) : turn));
}

/**
 * Reads the site, the name, and each sweep's start and elevation: no more.
 * @throws SunhitError `not-radar-data` or `damaged-file`.
 */
export function openOdim(group: H5Object): Volume {
  const root = new Scope(group, null);
  const names = root.numbered('dataset');
  checkLimit('sweeps in a file', names.length);
  const members = names.map((name) => openDataset(root, name));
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
  return { radar, site, notes, sweeps: sweepsOf(members, facts) };
}
