// The library prints nothing, so what a caller should know comes back with the result.

import type { FitOptions } from '@sunhit/analysis';
import { CONFIG_PARTS } from '../config/config.js';
import { plainName, sectionsWith } from '../config/sections.js';

export interface WarningOptions {
  /** Hears each warning as it arises. It is the only way to get those of a call that returns text. */
  onWarning?: (message: string) => void;
}

/** A result with what the call had to say of its options and its input. */
export type Warned<Result> = Result & { readonly warnings: string[] };

export const TASK_OPTIONS = ['signal', 'onProgress'];
export const CONFIG_OPTIONS = ['config', ...CONFIG_PARTS];

function hintFor(key: string, known: readonly string[]): string {
  const [section] = sectionsWith(key);
  if (section && known.includes(section)) return `Pass it as ${section}: { ${key} }.`;
  const plain = plainName(key);
  const meant = known.find((name) => plainName(name).startsWith(plain) || plain.startsWith(plainName(name)));
  return meant ? `Did you mean ${meant}?` : `There are: ${known.join(', ')}.`;
}

function unknownKeys(given: object | undefined, known: readonly string[], prefix: string): string[] {
  return Object.entries(given ?? {})
    .filter(([key, value]) => value !== undefined && !known.includes(key))
    .map(([key]) => `The option "${prefix}${key}" is unknown and was ignored. ${hintFor(key, known)}`);
}

/** Passes warnings to the caller's `onWarning`, and returns them. */
export function announce({ onWarning }: WarningOptions, warnings: string[]): string[] {
  for (const warning of warnings) onWarning?.(warning);
  return warnings;
}

/** A warning for each option that is not among `known`, announced. */
export function optionWarnings(
  options: WarningOptions & { config?: object },
  known: readonly string[],
): string[] {
  const inConfig = known.includes('config') ? unknownKeys(options.config, CONFIG_PARTS, 'config.') : [];
  return announce(options, [...unknownKeys(options, [...known, 'onWarning'], ''), ...inConfig]);
}

/** The property is not enumerable, so that a result compares and prints as it would without it. */
export function withWarnings<Result extends object>(result: Result, warnings: string[]): Warned<Result> {
  return Object.defineProperty(result, 'warnings', { value: warnings, configurable: true }) as Warned<Result>;
}

export function fluxGapWarnings({ flux }: FitOptions, radars: readonly { unscaledFits: number }[]): string[] {
  const fits = flux ? radars.reduce((sum, { unscaledFits }) => sum + unscaledFits, 0) : 0;
  return fits > 0
    ? [`The flux table lacks the days of ${fits} of the fits, which have no receiver bias.`]
    : [];
}
