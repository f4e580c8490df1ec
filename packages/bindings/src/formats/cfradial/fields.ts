// Which variables hold gates, and which of them are the quantities that sunhit uses. CfRadial leaves their names open.

import { SunhitError } from '@sunhit/analysis';
import { attempt } from '../damage.js';
import type { Group, Variable } from './group.js';

/** For each quantity its usual names, in order of preference. */
const NAMES: Record<string, string[]> = {
  TH: ['TH', 'DBZ_TOT', 'total_power', 'DBTH'],
  DBZH: ['DBZH', 'DBZ', 'DBZHC', 'REF', 'reflectivity', 'reflectivity_horizontal'],
  TV: ['TV', 'DBTV', 'total_power_v'],
  DBZV: ['DBZV', 'DBZVC', 'reflectivity_v', 'reflectivity_vv', 'reflectivity_vertical'],
  UZDR: ['UZDR'],
  ZDR: ['ZDR', 'differential_reflectivity'],
};

/** Where no usual name is there: the standard name, and then names that radar software is known to give. */
const FALLBACKS = {
  DBZH: {
    standard: /^(radar_)?equivalent_reflectivity_factor(_h)?$/,
    name: /^(DBZ_?[HF]?|DBTH?|DZ|[UC]?ZH?|UH|(un|)(corrected|filtered)_reflectivity(_h|_horizontal)?|reflectivity(_hh?)?)$/i,
  },
  ZDR: {
    standard: /^(radar_|log_)?differential_reflectivity(_hv)?$/,
    name: /^(ZDR[CM]?|DR|(un|)(corrected|filtered)_differential_reflectivity)$/i,
  },
};
/** Fields that share a standard name with the plain one: corrected for rain, or of another polarisation. */
const DERIVED = /(?<!un)corr|atten|_[cx]$|xpol|vert|v$|vc$|[hv]x$/i;
/** Variables that hold no gates, known by name so that they need not be opened. */
const METADATA = /^(r_calib_|radar_[a-df-z]|sweep_|ray_|time|range$|n_points$|string_length)/;

/** A variable with a row for each ray and a column for each gate, or a ragged one with all gates in a row. */
function isField(group: Group, { shape, dataset }: Variable): boolean {
  const rays = group.variable('azimuth')?.length;
  if (dataset.holds !== 'numbers' || rays === undefined) return false;
  if (shape.length === 2) return shape[0] <= rays && shape[1] === group.variable('range')?.shape.at(-1);
  return shape.length === 1 && shape[0] > rays && group.variable('ray_start_index') !== undefined;
}

/** Reflectivity can also be stored in mm⁶/m³. */
function isInDecibels(field: Variable): boolean {
  return !/mm|linear/i.test(field.text('units') ?? '');
}

/**
 * The fields by quantity. Those that sunhit does not use keep their names.
 * @throws SunhitError for a damaged variable, if it may be one that is needed.
 */
export function fieldsOf(group: Group): Map<string, Variable> {
  const others = new Map<string, Variable>();
  let fault: SunhitError | undefined;
  for (const name of group.node.childNames().sort()) {
    const variable = METADATA.test(name) ? undefined : attempt(() => group.variable(name));
    if (variable instanceof SunhitError) {
      if (Object.values(NAMES).flat().includes(name)) throw variable;
      fault ??= variable;
    } else if (variable && isField(group, variable)) others.set(name, variable);
  }

  const fields = new Map<string, Variable>();
  const take = (quantity: string, names: string[]): void => {
    const name = names.find((each) => others.has(each) && isInDecibels(others.get(each) as Variable));
    if (name === undefined) return;
    fields.set(quantity, others.get(name) as Variable);
    others.delete(name);
  };
  const fallBack = (quantity: keyof typeof FALLBACKS): void => {
    const { standard, name } = FALLBACKS[quantity];
    const names = [...others.keys()].sort(
      (a, b) => Number(DERIVED.test(a)) - Number(DERIVED.test(b)) || a.length - b.length,
    );
    const byStandard = names.filter((each) => standard.test(others.get(each)?.text('standard_name') ?? ''));
    take(quantity, [...byStandard, ...names.filter((each) => name.test(each))]);
  };
  for (const [quantity, names] of Object.entries(NAMES)) take(quantity, names);
  if (!fields.has('TH') && !fields.has('DBZH')) {
    if (fault) throw fault;
    fallBack('DBZH');
  }
  if (!fields.has('UZDR') && !fields.has('ZDR')) fallBack('ZDR');
  for (const [name, field] of others)
    fields.set(Object.hasOwn(NAMES, name) ? `${name} (linear)` : name, field);
  return fields;
}
