// Which part of the Earth a map shows, and in which projection.

import { median, RAD } from '@sunhit/analysis';
import { type GeoProjection, geoAzimuthalEqualArea, geoCentroid, geoDistance, geoEqualEarth } from 'd3-geo';
import { type Pair, rangeOf } from '../ticks.js';

/** Longitude and latitude. */
export interface Placed {
  place: Pair;
}

export interface View {
  projection: GeoProjection;
  centre: Pair;
  /** Radians from the centre to the farthest point that is in sight. */
  radius: number;
  /** Null on a map of the world, where no one scale holds. */
  kmPerPixel: number | null;
}

const EARTH_RADIUS_KM = 6371;
/**
 * Radars belong to one region if a chain of short steps joins them: up to so many times the usual distance between
 * neighbours. The first that gives few enough regions is taken.
 */
const LINK_SPACINGS = [5, 10];
const LEAST_SPACING = 1.2 * RAD;
const MOST_INSETS = 5;
/** Insets are worth their room only if the main region has this many radars, and this share of all. */
const CROWD = { radars: 10, share: 2 / 3 };
/** Further from its centre than this, an azimuthal map distorts too much. */
const WIDEST_REGION = 75 * RAD;
/** A map has at most this scale, so that a lone radar has a coast or a border in sight. Many radars need more room. */
const LEAST_KM_PER_PIXEL = { few: 6, many: 2 };

/** Single-linkage clustering. The largest cluster comes first. */
function clustersOf<Item extends Placed>(items: readonly Item[], link: number): Item[][] {
  const left = new Set(items);
  const clusters: Item[][] = [];
  for (const first of left) {
    const cluster = [first];
    left.delete(first);
    for (const { place } of cluster)
      for (const other of left)
        if (geoDistance(place, other.place) <= link && left.delete(other)) cluster.push(other);
    clusters.push(cluster);
  }
  return clusters.sort((a, b) => b.length - a.length);
}

/** The median distance to the nearest other radar, in radians. */
function spacingOf(items: readonly Placed[]): number {
  const nearest = (item: Placed): number =>
    Math.min(
      Math.PI,
      ...items.filter((other) => other !== item).map(({ place }) => geoDistance(item.place, place)),
    );
  return median(items.map(nearest));
}

/** The radars of the main map, then those of each inset: a few far islands must not shrink a dense network. */
export function regionsOf<Item extends Placed>(items: readonly Item[]): (readonly Item[])[] {
  const crowd = Math.max(CROWD.radars, CROWD.share * items.length);
  const suits = (clusters: Item[][]): boolean =>
    clusters.length <= 1 + MOST_INSETS && clusters[0].length >= crowd;
  const spacing = Math.max(LEAST_SPACING, spacingOf(items));
  return LINK_SPACINGS.map((times) => clustersOf(items, times * spacing)).find(suits) ?? [items];
}

/** A view of `width` by `height` pixels that holds all places, at least `margin` pixels from its edges. */
export function viewOf(places: Pair[], [width, height]: Pair, margin: number): View {
  const frame: [Pair, Pair] = [
    [0, 0],
    [width, height],
  ];
  const centre = geoCentroid({ type: 'MultiPoint', coordinates: places });
  // Places that balance each other around the globe have no centroid, and the comparison then fails too.
  if (!places.every((place) => geoDistance(place, centre) < WIDEST_REGION)) {
    const projection = geoEqualEarth().fitExtent(frame, { type: 'Sphere' });
    return { projection, centre: [0, 0], radius: Math.PI, kmPerPixel: null };
  }
  const projection = geoAzimuthalEqualArea().rotate([-centre[0], -centre[1]]).scale(1).translate([0, 0]);
  const projected = places.map((place) => projection(place) as Pair);
  const [[x0, x1], [y0, y1]] = [0, 1].map((axis) => rangeOf(projected.map((point) => point[axis])));
  const scale = Math.min(
    (width - 2 * margin) / (x1 - x0),
    (height - 2 * margin) / (y1 - y0),
    EARTH_RADIUS_KM / LEAST_KM_PER_PIXEL[places.length < CROWD.radars ? 'few' : 'many'],
  );
  const origin: Pair = [(width - scale * (x0 + x1)) / 2, (height - scale * (y0 + y1)) / 2];
  projection.scale(scale).translate(origin).clipExtent(frame);
  // In this projection, a point at the angle c from the centre lies at 2 sin(c / 2) (Snyder 1987, Eq. 24-2).
  const corner = Math.hypot(Math.max(origin[0], width - origin[0]), Math.max(origin[1], height - origin[1]));
  const radius = 2 * Math.asin(Math.min(1, corner / scale / 2));
  return { projection, centre, radius, kmPerPixel: EARTH_RADIUS_KM / scale };
}
