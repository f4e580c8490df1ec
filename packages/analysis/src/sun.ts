import {
  Body,
  EquatorFromVector,
  GeoVector,
  RotateVector,
  Rotation_EQJ_EQD,
  SiderealTime,
} from 'astronomy-engine';
import { apparentElevation } from './atmosphere.js';
import { DAY_MS, dayOf, RAD, wrap180, wrap360 } from './units.js';

/** Where a radar stands, in degrees north and east. */
export interface Site {
  latitude: number;
  longitude: number;
}

/** Degrees; azimuth runs clockwise from north. */
export interface SunPosition {
  azimuth: number;
  /** With radio refraction. */
  elevation: number;
  trueElevation: number;
}

/** The sun's parallax at the horizon, in degrees. It varies by 0.00004° over the year. */
const PARALLAX = 0.002443;
const CACHED_DAYS = 8192;

/** For a day: the Greenwich hour angle less the clock's angle, then the declination, each at 0, 12 and 24 h. */
const days = new Map<number, number[]>();

function ephemeris(day: number): number[] {
  const hourAngles: number[] = [];
  const declinations: number[] = [];
  for (const part of [0, 0.5, 1]) {
    const date = new Date((day + part) * DAY_MS);
    const { ra, dec } = EquatorFromVector(
      RotateVector(Rotation_EQJ_EQD(date), GeoVector(Body.Sun, date, true)),
    );
    hourAngles.push(wrap180(15 * (SiderealTime(date) - ra) - 360 * (part - 0.5)));
    declinations.push(dec);
  }
  if (days.size >= CACHED_DAYS) days.clear();
  const nodes = [...hourAngles, ...declinations];
  days.set(day, nodes);
  return nodes;
}

/** The parabola through three values at 0, ½ and 1. */
function interpolate(nodes: number[], at: number, part: number): number {
  const bend = 2 * (nodes[at] - 2 * nodes[at + 1] + nodes[at + 2]);
  return nodes[at] + part * (nodes[at + 2] - nodes[at] + bend * (part - 1));
}

/**
 * The sun from a site. The ephemeris costs 10 µs a call and a scan needs one per sweep, so it is asked
 * three times a day; the parabola between those is good to 0.00001°.
 */
export function sunAt(site: Site, timeMs: number): SunPosition {
  const day = dayOf(timeMs);
  const nodes = days.get(day) ?? ephemeris(day);
  const part = timeMs / DAY_MS - day;
  const hourAngle = (interpolate(nodes, 0, part) + 360 * (part - 0.5) + site.longitude) * RAD;
  const declination = interpolate(nodes, 3, part) * RAD;
  const sinLatitude = Math.sin(site.latitude * RAD);
  const cosLatitude = Math.cos(site.latitude * RAD);
  const polar = Math.sin(declination);
  const equatorial = Math.cos(declination);
  const meridian = equatorial * Math.cos(hourAngle);

  const east = -equatorial * Math.sin(hourAngle);
  const north = cosLatitude * polar - sinLatitude * meridian;
  const up = sinLatitude * polar + cosLatitude * meridian;
  const level = Math.sqrt(east * east + north * north);
  const trueElevation = Math.atan2(up, level) / RAD - PARALLAX * level;
  return {
    azimuth: wrap360(Math.atan2(east, north) / RAD),
    elevation: apparentElevation(trueElevation),
    trueElevation,
  };
}
