import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findCandidates, ruleOut } from '../src/detect/candidates.js';
import { sunAt } from '../src/sun.js';
import { wrap180 } from '../src/units.js';

const YEAR_START_MS = Date.UTC(2024, 0, 1);
const sites = fc.record({
  latitude: fc.integer({ min: -80, max: 80 }),
  longitude: fc.integer({ min: -180, max: 180 }),
});
const times = fc.nat(365 * 1440).map((minutes) => YEAR_START_MS + 60_000 * minutes);

test('a sweep is ruled out for the same reason whichever was looked at before it', () => {
  const property = fc.property(sites, times, fc.nat(7200), fc.nat(40), (site, timeMs, laterS, elevation) => {
    const outline = (at, ms) => ({
      site: at,
      lowestElevation: elevation,
      highestElevation: elevation,
      earliestMs: ms,
      latestMs: ms + 20_000,
    });
    const after = (before) => {
      ruleOut(before, 5);
      return ruleOut(outline(site, timeMs), 5);
    };
    const afresh = after(outline(site, timeMs + 1e9));
    expect(after(outline(site, timeMs - 1000 * laterS))).toBe(afresh);
    expect(after(outline({ ...site, longitude: site.longitude + 90 }, timeMs))).toBe(afresh);
    expect(after(outline({ ...site, latitude: -site.latitude }, timeMs))).toBe(afresh);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('the candidates are all the rays near the sun, whatever a format knows of its sweep', () => {
  const offsets = fc.integer({ min: -560, max: 560 }).map((hundredths) => hundredths / 100);
  const steps = fc.constantFrom(1, -1, 0.5, 0.25, 1.1);
  const property = fc.property(
    sites,
    times,
    fc.nat(400),
    offsets,
    steps,
    (site, startMs, seconds, offset, step) => {
      const durationMs = 1000 * seconds;
      const elevation = sunAt(site, startMs).elevation + offset;
      const rays = Array.from({ length: 720 }, (_, ray) => ray);
      const rayTimeMs = (ray) => startMs + (durationMs * ((ray + 100) % 720)) / 720;
      const rayAzimuth = (ray) => offset + ray * step;
      const sweep = { site, rays: 720, rayAzimuth, rayElevation: () => elevation, rayTimeMs };
      const near = rays.filter((ray) => {
        const sun = sunAt(site, rayTimeMs(ray));
        return (
          Math.abs(wrap180(rayAzimuth(ray) - sun.azimuth)) <= 5 && Math.abs(elevation - sun.elevation) <= 5
        );
      });
      for (const known of [{}, { durationMs }, { durationMs, evenStep: Math.abs(step) }])
        expect(findCandidates({ ...sweep, ...known }, 5)).toEqual(near);
    },
  );
  fc.assert(property, { seed: 2, numRuns: 1000 });
});
