// Scans that cannot show the sun, in the same words for every format.

import { SunhitError } from '@sunhit/analysis';

const LEAST_VERTICAL_ELEVATION = 88;

const KINDS = {
  rhi: 'a scan in elevation (RHI)',
  vertical: 'a vertical scan',
  fixed: 'a scan with a fixed antenna',
} as const;

export function isVerticalScan(elevation: number): boolean {
  return elevation >= LEAST_VERTICAL_ELEVATION;
}

export function noSweepInAzimuth(kind: keyof typeof KINDS): SunhitError {
  return new SunhitError('not-radar-data', `${KINDS[kind]}, which is of no use for finding the sun`);
}
