// The second polarisation. V = H − ZDR on the same hits, so V's paraboloid is H's minus one fitted to the ZDRs.

import { isVertical } from '../hit.js';
import { groupsOf } from './equations.js';
import { splitByGroup } from './groups.js';
import { acrossOf, alongOf, curvatureOf, widthOf } from './image.js';
import { NormalEquations } from './least-squares.js';
import { addYieldingPrior, type Estimate, ownEstimates, type Prior } from './prior.js';
import type { FitSettings } from './settings.js';
import { fitSurface, type Surface } from './surface.js';

/** The solar ZDR, and where V's centre lies. The centre's errors are those relative to H's. */
export interface Polarimetry {
  zdr: Estimate;
  x: Estimate;
  y: Estimate;
}

/** The places of the terms. The levels of the groups follow. */
const [BX, BY, AX, AY, FIRST_LEVEL] = [0, 1, 2, 3, 4];
/** The usual noise of a hit's ZDR, which sets the scale against prior knowledge. */
const ZDR_NOISE_DB = 0.2;
/** How far ZDR's curvature is from 0 in a radar, and from the radar's usual one in a period: dB per square degree. */
const CURVATURE_SD = 1.5;
const PERIOD_CURVATURE_SD = 0.08;

function withZdr({ points, members }: Surface): number[] {
  return members.filter((i) => points.hits[i].hit.zdr !== null && !isVertical(points.hits[i].hit.quantity));
}

function zdrEquations(h: Surface, members: readonly number[], groups: readonly number[]): NormalEquations {
  const { points } = h;
  const equations = new NormalEquations(FIRST_LEVEL + groups.length);
  const row = new Float64Array(equations.terms + 1);
  for (const i of members) {
    const across = acrossOf(h, points, i);
    row[BX] = across * points.stretch[i];
    row[BY] = alongOf(h, points, i);
    row[AX] = across * across;
    row[AY] = row[BY] * row[BY];
    for (let k = 0; k < groups.length; k++) row[FIRST_LEVEL + k] = groups[k] === points.group[i] ? 1 : 0;
    row[equations.terms] = points.hits[i].hit.zdr ?? 0;
    equations.add(row, ZDR_NOISE_DB ** -2);
  }
  return equations;
}

/** ZDR's curvature, which is how V's widths differ from H's, as many periods have it in common. */
export function longTermCurvature(surfaces: readonly Surface[]): Prior {
  const pooled = new NormalEquations(2);
  for (const surface of surfaces) {
    const members = withZdr(surface);
    const own = zdrEquations(surface, members, groupsOf({ points: surface.points, members }));
    if (own.solveAll(FIRST_LEVEL) && own.solveAll(BX, BY + 1)) pooled.addShared(own, [AX, AY]);
  }
  for (const term of [0, 1]) pooled.addPrior(term, 0, CURVATURE_SD);
  pooled.solveAll();
  const sd = (term: number): number => Math.sqrt(PERIOD_CURVATURE_SD ** 2 + pooled.covariance(term));
  return { mean: { x: pooled.coefficient(0), y: pooled.coefficient(1) }, sd: { x: sd(0), y: sd(1) } };
}

/**
 * V is fitted on the hits that H kept, and H again on those of them that have a ZDR (the paper, section 2).
 * V always has its own widths, whether H's were fitted or fixed; `known` helps where the hits say little of them.
 */
export function polarimetryOf(
  surface: Surface,
  known: Prior | null,
  settings: FitSettings,
): Polarimetry | null {
  const { points } = surface;
  const members = withZdr(surface);
  if (members.length < settings.minHits) return null;
  const h =
    members.length < surface.members.length
      ? fitSurface({ points, members }, surface, surface.model)
      : surface;
  if (typeof h === 'string') return null;
  const equations = zdrEquations(h, members, h.groups);
  if (!equations.solveAll(FIRST_LEVEL) || !equations.solveAll(BX, BY + 1)) return null;
  if (known) addYieldingPrior(equations, AX, known, ownEstimates(equations, AX));
  if (!equations.solveAll(AX, AY + 1)) return null;
  const ax = curvatureOf(h.widths.azimuth) - equations.coefficient(AX);
  const ay = curvatureOf(h.widths.elevation) - equations.coefficient(AY);
  const ratios = [widthOf(ax) / h.widths.azimuth, widthOf(ay) / h.widths.elevation];
  if (!ratios.every((ratio) => Math.max(ratio, 1 / ratio) <= settings.maxWidthRatio)) return null;

  const noiseScale = equations.misfit / Math.max(1, members.length - equations.terms + (known ? 2 : 0));
  const errorOf = (term: number): number => Math.sqrt(noiseScale * equations.covariance(term));
  const [dx, dy] = [equations.coefficient(BX) / (2 * ax), equations.coefficient(BY) / (2 * ay)]; // Eq. 6
  const x = { value: h.x + dx, error: errorOf(BX) / (-2 * ax) };
  const y = { value: h.y + dy, error: errorOf(BY) / (-2 * ay) };
  if (Math.max(x.error, y.error) > settings.maxBiasError) return null;
  const level = FIRST_LEVEL + h.groups.indexOf(points.group[splitByGroup(points.group, members)[0][0]]);
  // V's peak lies beside H's, and is higher than V is at H's (Eq. 7).
  const zdr = { value: equations.coefficient(level) + ax * dx * dx + ay * dy * dy, error: errorOf(level) };
  return { zdr, x, y };
}
