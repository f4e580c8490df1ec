import { RAY_STRAY, type Site, SunhitError, type SweepOutline } from '@sunhit/analysis';
import type { H5Object } from '../../hdf5/types.js';
import { isVerticalScan, noSweepInAzimuth } from '../scan-kinds.js';
import type { SweepEntry, Volume } from '../volume.js';
import { Dataset } from './dataset.js';
import { type Member, openMember, sweepsOf } from './members.js';
import { LONGEST_SWEEP_MS } from './schedule.js';
import { asText, between, Scope } from './scope.js';
import { nameInSource, nameOfSite } from './source.js';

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

function isInAzimuth(member: Member | undefined): member is Dataset {
  return member instanceof Dataset && !isRhi(member) && !isVerticalScan(member.elevation ?? 0);
}

/** If the first and the last sweep were taken close together, those between stray no further than rays may. */
function outlineBetween(first: Dataset, last: Dataset, site: Site): SweepOutline | undefined {
  if (!(Math.abs(last.startMs - first.startMs) <= RAY_STRAY.ms)) return undefined;
  const earliestMs = Math.min(first.startMs, last.startMs);
  const latestMs = Math.max(first.startMs, last.startMs) + LONGEST_SWEEP_MS;
  return {
    site,
    lowestElevation: Math.min(0, first.elevation ?? 0, last.elevation ?? 0),
    highestElevation: 90,
    earliestMs,
    latestMs,
    // Only the sweeps themselves can tell more, so this rules nothing out.
    refine: () => ({ site, lowestElevation: -90, highestElevation: 90, earliestMs, latestMs }),
  };
}

/** Opens the datasets between the first and the last only when its sweeps are asked for. */
class OdimVolume implements Volume {
  readonly radar: string;
  readonly site: Site;
  readonly notes = new Set<string>();
  readonly outline: SweepOutline | undefined;
  private readonly root: Scope;
  private readonly names: readonly string[];
  private readonly opened: (Member | undefined)[];
  private entries: SweepEntry[] | undefined = undefined;

  constructor(root: Scope, names: readonly string[]) {
    this.root = root;
    this.names = names;
    this.opened = names.map((name, i) =>
      i === 0 || i === names.length - 1 ? openMember(root, name) : undefined,
    );
    const first = this.opened[0];
    const last = this.opened.at(-1);
    const isOrdinary = isInAzimuth(first) && isInAzimuth(last);
    const sound = isOrdinary ? [first] : this.members().filter((member) => member instanceof Dataset);
    const scope = sound.at(0)?.scope;
    checkIsPolar(root, scope);
    if (names.length === 0) throw new SunhitError('damaged-file', 'it holds no sweep');
    if (sound.length === names.length && !sound.some(isInAzimuth))
      throw noSweepInAzimuth(sound.every(isRhi) ? 'rhi' : 'vertical');

    this.site = readSite(root.own('where', 'lat') === undefined ? (scope ?? root) : root);
    const source = asText(root.own('what', 'source') ?? scope?.own('what', 'source'));
    this.radar = nameInSource(source ?? '') ?? nameOfSite(this.site);
    this.outline = isOrdinary && names.length > 2 ? outlineBetween(first, last, this.site) : undefined;
  }

  private members(): Member[] {
    return this.names.map((name, i) => {
      this.opened[i] ??= openMember(this.root, name);
      return this.opened[i];
    });
  }

  get sweeps(): SweepEntry[] {
    if (this.entries) return this.entries;
    const { radar, site, notes, root } = this;
    const members = this.members().filter((member) => !(member instanceof Dataset && isRhi(member)));
    const datasets = members.filter((member) => member instanceof Dataset);
    this.entries = sweepsOf(members, { radar, site, notes, datasets, hasSiUnits: () => hasSiUnits(root) });
    return this.entries;
  }
}

/**
 * Reads the site, the name, and the start and elevation of the first and the last sweep: no more.
 * @throws SunhitError `not-radar-data` or `damaged-file`.
 */
export function openOdim(group: H5Object): Volume {
  const root = new Scope(group, null);
  const names = root.numbered('dataset');
  return new OdimVolume(root, names);
}
