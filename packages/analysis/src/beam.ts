import { decibels } from './units.js';

/** Half-power widths of the sun's image, in degrees. */
export interface Widths {
  azimuth: number;
  elevation: number;
}

/** The power falls by this many dB at one width from the peak: 40 log 2 (Huuskonen et al. 2016, Eq. 5). */
export const FALL_DB = 40 * Math.log10(2);

/** Degrees. */
const RADIO_SUN_DIAMETER = 0.57;
const KNMI_SUN_DIAMETER = 0.5708;

/** Abramowitz and Stegun 7.1.26, good to 1.5e-7. */
function erf(x: number): number {
  const t = 1 / (1 + 0.3275911 * Math.abs(x));
  const series =
    t * (0.254829592 + t * (-0.284496736 + t * (1.421413741 + t * (-1.453152027 + t * 1.061405429))));
  return Math.sign(x) * (1 - series * Math.exp(-x * x));
}

/** The beam convolved with the sun's disc. */
function convolvedWidth(beamWidth: number): number {
  return Math.sqrt(beamWidth ** 2 + (RADIO_SUN_DIAMETER ** 2 * Math.LN2) / 2);
}

/** How far below its peak the sun's image is at an offset from its centre. */
export function fallDb(x: number, y: number, widths: Widths): number {
  return FALL_DB * ((x / widths.azimuth) ** 2 + (y / widths.elevation) ** 2);
}

/** In azimuth, the turning antenna smears the image over one ray; its width is taken at the 1/e point. */
export function expectedWidths(beamWidth: number, rayWidth: number): Widths {
  const elevation = convolvedWidth(beamWidth);
  const q = Math.sqrt(4 * Math.LN2) / elevation;
  const target = (2 / Math.E) * erf((q * rayWidth) / 2);
  // Bisection, to 1e-9 of the interval.
  let low = 0;
  let high = elevation + rayWidth;
  for (let i = 0; i < 30; i++) {
    const u = (low + high) / 2;
    if (erf(q * (u + rayWidth / 2)) - erf(q * (u - rayWidth / 2)) > target) low = u;
    else high = u;
  }
  return { azimuth: Math.sqrt(4 * Math.LN2) * low, elevation };
}

/** The loss for a sun of a diameter, and an image that the antenna's turning smears by a share of its width. */
function lossDb(beamWidth: number, sunDiameter: number, smear: number): number {
  const v = Math.LN2 * (sunDiameter / beamWidth) ** 2;
  const turning = (Math.sqrt(Math.PI / (4 * Math.LN2)) / smear) * erf(Math.sqrt(Math.LN2) * smear);
  return -decibels(((1 - Math.exp(-v)) / v) * turning);
}

/** What the peak loses because the sun is no point and the antenna turns while it measures. */
export function scanLossDb(beamWidth: number, rayWidth: number): number {
  return lossDb(beamWidth, RADIO_SUN_DIAMETER, rayWidth / convolvedWidth(beamWidth));
}

/** The scan loss that KNMI's program has added to the fluxes in its lists. It does not widen the beam by the sun. */
export function knmiScanLossDb(beamWidth: number, rayWidth: number): number {
  return lossDb(beamWidth, KNMI_SUN_DIAMETER, rayWidth / beamWidth);
}
