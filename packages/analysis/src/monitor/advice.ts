// What an engineer should do about a fault. A bias is reading minus truth, so its correction has the other sign.

import { round } from '../units.js';
import type { ClockError } from './clock.js';
import { amount, type SeriesName, signedAmount } from './quantities.js';
import type { Alert } from './types.js';

/** What a bias means. */
function meaningOf(series: SeriesName, bias: number): string {
  const size = amount(series, bias);
  if (series === 'azimuthBias')
    return `The beam really points ${size} ${bias > 0 ? 'anticlockwise' : 'clockwise'} of the azimuth that the radar reports.`;
  if (series === 'elevationBias')
    return `The beam really points ${size} ${bias > 0 ? 'lower' : 'higher'} than the radar reports.`;
  return `The receiver reads ${series === 'zdr' ? 'ZDR' : 'power'} ${size} too ${bias > 0 ? 'high' : 'low'}.`;
}

function clockText({ seconds }: ClockError): string {
  return `${Math.abs(seconds).toFixed(0)} s ${seconds > 0 ? 'fast' : 'slow'}`;
}

function remedyOf(series: SeriesName, correction: string, clock: ClockError | null): string {
  if (series === 'azimuthBias') {
    const remedy = `add ${correction} to the azimuth readings.`;
    if (clock?.evidence === 'refuted')
      return `Sunrise and sunset show that the clock is not the cause: ${remedy}`;
    const likeness = clock ? `: a clock that is ${clockText(clock)} gives the same bias` : '';
    return `Check the radar's clock first${likeness}. If the clock is right, ${remedy}`;
  }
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
  clock: ClockError | null,
): Pick<Alert, 'advice' | 'correction'> {
  if (clock?.evidence === 'confirmed') {
    const advice = `Sunrise and sunset show that the radar's clock is probably about ${clockText(clock)}. Set the clock, and do not move the antenna before new fits are in.`;
    return { advice, correction: null };
  }
  const correction = round((baseline ?? 0) - bias, 4);
  const goal = baseline === null ? '' : ` That restores the accepted ${signedAmount(series, baseline)}.`;
  return {
    advice: `${meaningOf(series, bias)} ${remedyOf(series, signedAmount(series, correction), clock)}${goal}`,
    correction,
  };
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
  doubtedFit: 'The latest fit differs from this: wait for the next one before you correct anything.',
  noHits:
    'Check that the radar runs and that its files arrive. If they do, check its clock, its pointing and its receiver.',
  noFits: "Check the radar's clock and its pointing, and whether its scan or its filters have changed.",
  fewHits:
    'Taken together, these hits still show the sun. Find out whether the scan or the filters have changed.',
  commonCause:
    'Look for a common cause before any visit: the time server, a software release, or the way the files are converted.',
  feed: 'Check the transfer of the files and the scheduled scan before any visit.',
} as const;
