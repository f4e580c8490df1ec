// The second polarisation. V = H − ZDR on the same hits, so V's paraboloid is H's minus one fitted to the ZDRs.

import { isVertical } from '../hit.js';
import { AX, AY, BX, BY, FIRST_LEVEL, groupsOf, paraboloidColumns } from './equations.js';
import { splitByGroup } from './groups.js';
import { curvatureOf, widthOf } from './image.js';
import { NormalEquations } from './least-squares.js';
import { addYieldingPrior, type Estimate, ownEstimates, type Prior } from './prior.js';
import { project } from './projection.js';
import type { FitSettings } from './settings.js';
import { fitSurface, type Surface } from './surface.js';

/** The solar ZDR, and where V's centre lies. The centre's errors are those relative to H's. */
export interface Polarimetry {
  zdr: Estimate;
  x: Estimate;
  y: Estimate;
}

/** The usual noise of a hit's ZDR, which sets the scale against prior knowledge. */
const ZDR_NOISE_DB = 0.2;
/** How far ZDR's curvature is from 0 in a radar, and from the radar's usual one in a period: dB per square degree. */
const CURVATURE_SD = 1.5;
const PERIOD_CURVATURE_SD = 0.08;

function withZdr({ points, members }: Surface): number[] {
  return members.filter((i) => points.hits[i].hit.zdr !== null && !isVertical(points.hits[i].hit.quantity));
}

/** A paraboloid about H's centre, with the levels and slopes solved and the curvatures not yet. It has no split. */
function zdrEquations(
  h: Surface,
  members: readonly number[],
  groups: readonly number[],
): NormalEquations | null {
  const sample = { points: h.points, members };
  const { hits } = h.points;
  const count = members.length;
  const terms = FIRST_LEVEL + groups.length;
  const columns = paraboloidColumns(sample, groups, project(h, sample));
  for (let k = 0; k < count; k++) columns[terms * count + k] = hits[members[k]].hit.zdr ?? 0;
  const equations = new NormalEquations(terms);
  equations.addColumns(columns, count, ZDR_NOISE_DB ** -2);
  return equations.solveAll(FIRST_LEVEL) && equations.solveAll(BX, BY + 1) ? equations : null;
}

/** ZDR's curvature, which is how V's widths differ from H's, as many periods have it in common. */
export function longTermCurvature(surfaces: readonly Surface[]): Prior {
  const pooled = new NormalEquations(2);
  for (const surface of surfaces) {
    const members = withZdr(surface);
    const own = zdrEquations(surface, members, groupsOf({ points: surface.points, members }));
    if (own) pooled.addShared(own, [AX, AY]);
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
  if (!equations) return null;
  if (known) addYieldingPrior(equations, AX, known, ownEstimates(equations, AX));
  if (!equations.solveAll(AX, AY + 1)) return null;
  const ax = curvatureOf(h.widths.azimuth) - equations.coefficient(AX);
  const ay = curvatureOf(h.widths.elevation) - equations.coefficient(AY);
  const ratios = [widthOf(ax) / h.widths.azimuth, widthOf(ay) / h.widths.elevation];
  if (!ratios.every((ratio) => Math.max(ratio, 1 / ratio) <= settings.maxWidthRatio)) return null;

  const noiseScale = equations.misfit / Math.max(1, members.length - h.groups.length - (known ? 2 : 4));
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
