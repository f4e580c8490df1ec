import {
  ALERT_THRESHOLDS,
  DETECTION_THRESHOLDS,
  FIT_THRESHOLDS,
  type Threshold,
  TILT_THRESHOLDS,
} from '@sunhit/analysis';

const SCAN_THRESHOLDS = { stallSeconds: [60, 0.1, 86_400] } as const satisfies Record<string, Threshold>;

/** The configuration's tables of thresholds. */
export const SECTIONS = {
  detection: DETECTION_THRESHOLDS,
  fit: FIT_THRESHOLDS,
  alerts: ALERT_THRESHOLDS,
  tilt: TILT_THRESHOLDS,
  scan: SCAN_THRESHOLDS,
};

export type SectionName = keyof typeof SECTIONS;

export const SECTION_NAMES = Object.keys(SECTIONS) as SectionName[];

/** The sections that have a threshold of this name. */
export function sectionsWith(key: string): SectionName[] {
  return SECTION_NAMES.filter((section) => Object.hasOwn(SECTIONS[section], key));
}

/** A name without what people vary: case, dashes, underscores and blanks. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[-_\s]/g, '');
}
