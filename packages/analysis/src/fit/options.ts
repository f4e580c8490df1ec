import { SunhitError } from '../errors.js';
import { resolveSettings } from '../settings.js';
import { FIT_THRESHOLDS, type FitSettings } from './settings.js';
import { type FitOptions, METHODS, PERIODS } from './types.js';

/**
 * Checks a fit's options, and gives its thresholds with the defaults filled in.
 *
 * @throws SunhitError `invalid-argument`, which names the faulty option.
 */
export function checkFitOptions({
  period = 'auto',
  method = 'robust',
  widths,
  flux,
  thresholds,
}: FitOptions): FitSettings {
  const refuse = (message: string): never => {
    throw new SunhitError('invalid-argument', message);
  };
  if (period !== 'auto' && !PERIODS.includes(period))
    refuse(`The period must be auto, ${PERIODS.join(', ')}; not ${period}.`);
  if (!METHODS.includes(method)) refuse(`The method must be ${METHODS.join(' or ')}, not ${method}.`);
  if (widths && ![widths.azimuth, widths.elevation].every((width) => width >= 0.1 && width <= 10)) {
    refuse('The widths in azimuth and elevation must be from 0.1° to 10°.');
  }
  if (flux && typeof flux.get !== 'function') refuse('The flux must be a table as readFlux returns it.');
  const settings = resolveSettings(FIT_THRESHOLDS, thresholds);
  if (settings.minElevation >= settings.maxElevation) refuse('minElevation must be less than maxElevation.');
  return settings;
}
