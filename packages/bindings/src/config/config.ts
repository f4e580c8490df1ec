// From a file or from options to a whole configuration. The TOML parser and the schema load only when needed.

import { canonicalName, type FitOptions, resolveSettings, type Site, SunhitError } from '@sunhit/analysis';
import { SECTION_NAMES, SECTIONS, sectionsWith } from './sections.js';
import type { Config, ConfigOptions, ConfigParts, RadarEntry } from './types.js';

export const CONFIG_PARTS = [...SECTION_NAMES, 'radars', 'accept'] as const;

/** Fills in the defaults. The entries of `radars` and `accept` must have been checked. */
export function resolveConfig(given: ConfigParts): Config {
  return {
    detection: resolveSettings(SECTIONS.detection, given.detection),
    fit: resolveSettings(SECTIONS.fit, given.fit),
    alerts: resolveSettings(SECTIONS.alerts, given.alerts),
    tilt: resolveSettings(SECTIONS.tilt, given.tilt),
    scan: resolveSettings(SECTIONS.scan, given.scan),
    radars: [...(given.radars ?? [])],
    accept: [...(given.accept ?? [])],
  };
}

/** @throws SunhitError `invalid-argument`, with the file's name, the place and the cause. */
export async function parseConfig(content: Uint8Array | string, file: string): Promise<Config> {
  const [{ parseToml }, { checkedFile }] = await Promise.all([import('./toml.js'), import('./schema.js')]);
  try {
    return resolveConfig(checkedFile(parseToml(content)));
  } catch (error) {
    throw error instanceof SunhitError ? new SunhitError(error.code, `${file}: ${error.message}`) : error;
  }
}

interface ThresholdOptions extends ConfigOptions {
  thresholds?: Record<string, number | undefined>;
}

function tableOf(name: string, table: unknown): Record<string, unknown> {
  if (table == null) return {};
  if (typeof table !== 'object' || Array.isArray(table) || table instanceof Promise)
    throw new SunhitError('invalid-argument', `${name} must be an object, not ${table}.`);
  return Object.fromEntries(Object.entries(table).filter(([, value]) => value !== undefined));
}

/**
 * The thresholds in a call's options, without `radars` and `accept`.
 *
 * @param section The one that the call's `thresholds` option stands for.
 */
export function thresholdsOf(options: ThresholdOptions, section: 'detection' | 'fit'): Config {
  const config = tableOf('config', options.config);
  const thresholds = tableOf('thresholds', options.thresholds);
  for (const key of Object.keys(thresholds)) {
    const homes = sectionsWith(key);
    if (homes.length > 0 && !homes.includes(section))
      throw new SunhitError(
        'invalid-argument',
        `There is no threshold "${key}" here: pass it as ${homes[0]}: { ${key} }.`,
      );
  }
  const sections = SECTION_NAMES.map((name) => [
    name,
    { ...tableOf(name, config[name]), ...tableOf(name, options[name]), ...(name === section && thresholds) },
  ]);
  return resolveConfig(Object.fromEntries(sections));
}

/** The whole configuration in a call's options, checked as a file's is. */
export async function configOf(options: ThresholdOptions, section: 'detection' | 'fit'): Promise<Config> {
  const config = thresholdsOf(options, section);
  const { radars = options.config?.radars ?? [], accept = options.config?.accept ?? [] } = options;
  if (radars?.length === 0 && accept?.length === 0) return config;
  return { ...config, ...(await import('./schema.js')).checkedEntries({ radars, accept }) };
}

export function fitOptionsOf(config: Config, { period, method, widths, flux }: FitOptions): FitOptions {
  return { period, method, widths, flux, thresholds: config.fit };
}

/** The site that the entries give for a radar, under its name or one of its `ids`. Of several, the last counts. */
export function siteFrom(radars: readonly RadarEntry[], radar: string): Site | null {
  const name = canonicalName(radar, radars);
  const { latitude, longitude } =
    radars.findLast((entry) => entry.name === name && entry.latitude !== undefined) ?? {};
  return latitude === undefined || longitude === undefined ? null : { latitude, longitude };
}
