import {
  ALERT_THRESHOLDS,
  type AlertSettings,
  DETECTION_THRESHOLDS,
  type DetectionSettings,
  FIT_THRESHOLDS,
  type FitSettings,
  type RadarOverride,
  resolveSettings,
  type Threshold,
  TILT_THRESHOLDS,
  type TiltSettings,
} from '@sunhit/analysis';

const SCAN_THRESHOLDS = { stallSeconds: [60, 0.1, 86_400] } as const satisfies Record<string, Threshold>;

/** The configuration file's tables of thresholds. */
export const SECTIONS = {
  detection: DETECTION_THRESHOLDS,
  fit: FIT_THRESHOLDS,
  alerts: ALERT_THRESHOLDS,
  tilt: TILT_THRESHOLDS,
  scan: SCAN_THRESHOLDS,
};

export interface Config {
  detection: DetectionSettings;
  fit: FitSettings;
  alerts: AlertSettings;
  tilt: TiltSettings;
  scan: { stallSeconds: number };
  radars: RadarOverride[];
}

export type GivenConfig = { [Section in keyof typeof SECTIONS]?: Record<string, number> } & {
  radar?: RadarOverride[];
};

export async function parseConfig(bytes: Uint8Array | undefined, file: string): Promise<Config> {
  const given: GivenConfig =
    bytes === undefined ? {} : (await import('./schema.js')).readConfigFile(bytes, file);
  return {
    detection: resolveSettings(SECTIONS.detection, given.detection),
    fit: resolveSettings(SECTIONS.fit, given.fit),
    alerts: resolveSettings(SECTIONS.alerts, given.alerts),
    tilt: resolveSettings(SECTIONS.tilt, given.tilt),
    scan: resolveSettings(SECTIONS.scan, given.scan),
    radars: given.radar ?? [],
  };
}
