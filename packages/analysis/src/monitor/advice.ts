// What an engineer should do about a fault. A bias is reading minus truth, so its correction has the other sign.

import type { Site } from '../sun.js';
import { RAD } from '../units.js';
import { amount, type SeriesName, signedAmount } from './quantities.js';

const EARTH_DEGREES_PER_S = 15 / 3600;
/** Nearer the equator, a low sun hardly moves in azimuth. */
const LEAST_LATITUDE_FOR_CLOCK = 10;

/**
 * A low sun's azimuth grows by 15°/h · sin(latitude), at sunrise and at sunset alike. A clock that is ahead
 * computes the sun too far along, which gives a negative bias in the north.
 */
function clockCheck(bias: number, site: Site | null): string {
  if (!site || Math.abs(site.latitude) < LEAST_LATITUDE_FOR_CLOCK) return "Check the radar's clock first.";
  const aheadS = -bias / (EARTH_DEGREES_PER_S * Math.sin(site.latitude * RAD));
  const error = `${Math.abs(aheadS).toFixed(0)} s ${aheadS > 0 ? 'fast' : 'slow'}`;
  return `Check the radar's clock first: a clock that is ${error} gives the same bias.`;
}

/** What a bias means. */
function meaningOf(series: SeriesName, bias: number): string {
  const size = amount(series, bias);
  if (series === 'azimuthBias')
    return `The beam really points ${size} ${bias > 0 ? 'anticlockwise' : 'clockwise'} of the azimuth that the radar reports.`;
  if (series === 'elevationBias')
    return `The beam really points ${size} ${bias > 0 ? 'lower' : 'higher'} than the radar reports.`;
  return `The receiver reads ${series === 'zdr' ? 'ZDR' : 'power'} ${size} too ${bias > 0 ? 'high' : 'low'}.`;
}

function remedyOf(series: SeriesName, excess: number, site: Site | null): string {
  const correction = signedAmount(series, -excess);
  if (series === 'azimuthBias')
    return `${clockCheck(excess, site)} If the clock is right, add ${correction} to the azimuth readings.`;
  if (series === 'elevationBias') return `Add ${correction} to the elevation readings.`;
  if (series === 'zdr')
    return `Check the gains of the H and V receivers, then add ${correction} to ZDR. The sun does not test the transmitter.`;
  return `Check the radar constant, antenna gain and losses in the metadata first. If they are right, add ${correction} to the receiver's calibration.`;
}

/** For a value that is past its limit. The correction leads back to the accepted baseline, if there is one. */
export function limitAdvice(
  series: SeriesName,
  bias: number,
  baseline: number | null,
  site: Site | null,
): string {
  const goal = baseline === null ? '' : ` That restores the accepted ${signedAmount(series, baseline)}.`;
  return `${meaningOf(series, bias)} ${remedyOf(series, bias - (baseline ?? 0), site)}${goal}`;
}

/** For a large step in a series that has no limit to judge its value by. */
export function changeAdvice(series: SeriesName, size: number, date: string): string {
  if (series === 'azimuthWidth' || series === 'elevationWidth')
    return `Find out whether the scan or the signal processing changed on ${date}. If not, inspect the antenna's feed and drive.`;
  const first = series === 'flux' ? 'Give a flux table first, to rule out the sun. ' : '';
  return `${first}The receiver reads power ${amount(series, size)} ${size > 0 ? 'higher' : 'lower'} than before. Unless that was intended, check the receiver and the waveguide, then add ${signedAmount(series, -size)} to the receiver's calibration.`;
}

export const ADVICE = {
  history: 'No visit is needed for this step. Compare its date with the maintenance log.',
  redundant: 'See the alert on the present value of this quantity.',
  solar: 'No visit is needed: most radars show the same step.',
  accepted: 'No visit is needed while the entry under [[accept]] holds.',
  outdated: 'Remove the entry under [[accept]]: the offset has gone.',
  unmeasured:
    'Find out why this quantity is no longer measured. For the receiver bias, update the flux table.',
  loneFit: 'Only the latest fit shows this: wait for the next one before you correct anything.',
  noHits:
    'Check that the radar runs and that its files arrive. If they do, check its clock, its pointing and its receiver.',
  noFits: "Check the radar's clock and its pointing, and whether its scan or its filters have changed.",
  fewHits:
    'Taken together, these hits still show the sun. Find out whether the scan or the filters have changed.',
  commonCause:
    'Look for a common cause before any visit: the time server, a software release, or the way the files are converted.',
  feed: 'Check the transfer of the files and the scheduled scan before any visit.',
} as const;
