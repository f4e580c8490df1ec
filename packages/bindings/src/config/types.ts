import type {
  Acceptance,
  AlertSettings,
  DetectionSettings,
  FitSettings,
  RadarOverride,
  Site,
  TiltSettings,
} from '@sunhit/analysis';

/** A `[[radar]]` entry: what a radar's files lack or get wrong. */
export interface RadarEntry extends RadarOverride, Partial<Site> {}

/** A configuration with every default filled in. It is plain data, and can be passed as options as it is. */
export interface Config {
  detection: DetectionSettings;
  fit: FitSettings;
  alerts: AlertSettings;
  tilt: TiltSettings;
  scan: { stallSeconds: number };
  radars: RadarEntry[];
  accept: Acceptance[];
}

/** Any part of a configuration. Dates are written as in the file, such as `'2024-03-31'`. */
export type ConfigParts = {
  [Part in keyof Config]?: Config[Part] extends (infer Entry)[] ? readonly Entry[] : Partial<Config[Part]>;
};

/** The parts may stand among the options, or together under `config`. Where both have a value, the first wins. */
export interface ConfigOptions extends ConfigParts {
  config?: ConfigParts;
}
