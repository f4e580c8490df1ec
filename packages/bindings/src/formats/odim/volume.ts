import { type Site, SunhitError } from '@sunhit/analysis';
import type { H5Object } from '../../hdf5/types.js';
import { checkLimit } from '../../limits.js';
import type { SweepEntry, Volume } from '../volume.js';
import { asText, between, Scope } from './scope.js';
import { nameInSource, nameOfSite } from './source.js';
import { momentsOf, openSweep, outlineSweep, type VolumeFacts } from './sweep.js';
import { shareVolumeSpan, statedMs } from './timing.js';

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
function attempt<Value>(read: () => Value): Value | SunhitError {
  try {
    return read();
  } catch (error) {
    if (error instanceof SunhitError) return error;
    throw error;
  }
}

/** Reads the site, the name and each sweep's start: no more. */
export function openOdim(group: H5Object): Volume {
  const root = new Scope(group, null);
  const names = root.numbered('dataset');
  checkLimit('sweeps in a file', names.length);
  const scopes = names.map((name) =>
    attempt(() => root.inner(name) ?? new SunhitError('damaged-file', 'it is a broken link')),
  );
  const first = scopes.find((scope) => scope instanceof Scope);
  checkIsPolar(root, first);
  if (names.length === 0) throw new SunhitError('damaged-file', 'it holds no sweep');

  const site = readSite(root.own('where', 'lat') === undefined ? (first ?? root) : root);
  const source = asText(root.own('what', 'source') ?? first?.own('what', 'source'));
  const radar = nameInSource(source ?? '') ?? nameOfSite(site);
  const facts: VolumeFacts = { radar, site, hasSiUnits: () => hasSiUnits(root) };

  const timeOf = (sweep: number, edge: 'start' | 'end'): number => {
    const scope = scopes[sweep];
    const time = scope instanceof Scope ? attempt(() => statedMs(scope, edge)) : scope;
    if (typeof time === 'number') return time;
    scopes[sweep] = time;
    return Number.NaN;
  };
  const starts = names.map((_, i) => timeOf(i, 'start'));
  const spans = shareVolumeSpan(starts, (i) => timeOf(i, 'end'));
  const scopeOf = (sweep: number): Scope => {
    const scope = scopes[sweep];
    if (scope instanceof Scope) return scope;
    throw scope;
  };
  const sweeps = names.map(
    (name, i): SweepEntry => ({
      name,
      outline: () => outlineSweep(scopeOf(i), spans[i], site),
      open: (quantity) => openSweep(scopeOf(i), quantity, spans[i], facts),
      quantities: () => [...momentsOf(scopeOf(i)).keys()],
    }),
  );
  return { radar, site, sweeps };
}
