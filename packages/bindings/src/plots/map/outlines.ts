// Coasts and borders from Natural Earth (public domain), at 1:50 million.

import { RAD, wrap180 } from '@sunhit/analysis';
import { type GeoContext, type GeoProjection, geoDistance, geoPath } from 'd3-geo';
import { feature } from 'topojson-client';
import world from 'world-atlas/countries-50m.json' with { type: 'json' };
import { pixel } from '../svg.js';
import type { Pair } from '../ticks.js';

/** A polygon, with a spherical cap that holds it. */
interface Land {
  rings: Pair[][];
  centre: Pair;
  radius: number;
}

/** Points of an outline that lie closer together than this many pixels are drawn as one. */
const FINEST_DETAIL = 1.3;

let lands: Land[] | undefined;

function readLands(): Land[] {
  const topology = world as unknown as Parameters<typeof feature>[0];
  const countries = feature(topology, topology.objects.countries) as GeoJSON.FeatureCollection<
    GeoJSON.Polygon | GeoJSON.MultiPolygon
  >;
  const polygons = countries.features.flatMap(({ geometry }) =>
    geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates,
  ) as Pair[][][];
  return polygons.map((rings) => {
    const [[centre]] = rings;
    // A path along a meridian and a parallel is no shorter than the great circle, and far quicker to measure.
    const reach = ([east, north]: Pair): number =>
      RAD * (Math.abs(north - centre[1]) + Math.abs(wrap180(east - centre[0])));
    return {
      rings,
      centre,
      radius: rings[0].reduce((most, at) => Math.max(most, reach(at)), 0),
    };
  });
}

/** Collects a path without the points that cannot be told apart (radial distance simplification). */
class ThinnedPath implements GeoContext {
  data = '';
  private last: Pair = [0, 0];

  moveTo(x: number, y: number): void {
    this.last = [x, y];
    this.data += `M${pixel(x)} ${pixel(y)}`;
  }

  lineTo(x: number, y: number): void {
    if (Math.hypot(x - this.last[0], y - this.last[1]) < FINEST_DETAIL) return;
    this.last = [x, y];
    this.data += ` ${pixel(x)} ${pixel(y)}`;
  }

  closePath(): void {
    this.data += 'z';
  }

  // Polygons need neither.
  beginPath(): void {}
  arc(): void {}
}

/** The path data of all countries within `radius` radians of `centre`, which is a longitude and a latitude. */
export function outlinesAround(centre: Pair, radius: number, projection: GeoProjection): string {
  lands ??= readLands();
  const near = lands.filter((land) => geoDistance(land.centre, centre) < land.radius + radius);
  const thinned = new ThinnedPath();
  geoPath(projection, thinned)({ type: 'MultiPolygon', coordinates: near.map(({ rings }) => rings) });
  return thinned.data;
}
