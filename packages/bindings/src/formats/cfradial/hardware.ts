// The sub-conventions instrument_parameters, radar_parameters and radar_calibration. Version 1 has their variables
// at the root, those of the calibration with a prefix; version 2 has groups.

import { type Hardware, isPlausible, type ResolvedHardware, resolveHardware } from '@sunhit/analysis';
import type { Group } from './group.js';
import type { Part } from './parts.js';

const LIGHT_CM_PER_S = 29_979_245_800;

/**
 * The receiver's loss stays a default: the waveguide's two-way loss does not say which part is the receiver's.
 * @param row That of one of the sweep's rays.
 * @param isVertical Gives the vertical channel's gain and radome loss.
 */
export function readHardware(
  root: Group,
  { group }: Part,
  row: number,
  isVertical: boolean,
): ResolvedHardware {
  const parameters = root.inner('radar_parameters') ?? root;
  const calibrations = root.inner('radar_calibration');
  // A file has a calibration for each pulse width.
  const statedIndex = [group.number('r_calib_index', row), group.number('calib_index', row)].find(
    (index) => index >= 0,
  );
  const calibrated = (name: string): number => {
    const variable = calibrations?.variable(name) ?? (calibrations ?? root).variable(`r_calib_${name}`);
    return variable?.at(Math.floor(statedIndex ?? 0)) ?? Number.NaN;
  };
  const first = (name: keyof Hardware, values: number[]): number | undefined =>
    values.find((value) => isPlausible(name, value));
  const channels = isVertical ? ['v', 'h'] : ['h'];
  const frequencies = [group, root, parameters].map((each) => each.number('frequency'));
  const bandwidths = [parameters.number('radar_rx_bandwidth'), parameters.number('radar_receiver_bandwidth')];
  const pulseWidths = [group.number('pulse_width', row), calibrated('pulse_width')];
  return resolveHardware({
    beamWidth: first('beamWidth', [
      parameters.number('radar_beam_width_h'),
      parameters.number('radar_beam_width_v'),
    ]),
    wavelengthCm: first(
      'wavelengthCm',
      frequencies.map((hertz) => LIGHT_CM_PER_S / hertz),
    ),
    // Seconds and hertz by the convention, but microseconds and megahertz are met too. Only one reading is plausible.
    pulseWidthUs: first(
      'pulseWidthUs',
      pulseWidths.flatMap((width) => [width * 1e6, width]),
    ),
    bandwidthMhz: first(
      'bandwidthMhz',
      bandwidths.flatMap((width) => [width / 1e6, width]),
    ),
    radarConstant: first('radarConstant', [calibrated('radar_constant_h')]),
    radarConstantV: first('radarConstantV', [calibrated('radar_constant_v')]),
    antennaGainDb: first(
      'antennaGainDb',
      channels.flatMap((channel) => [
        parameters.number(`radar_antenna_gain_${channel}`),
        calibrated(`antenna_gain_${channel}`),
      ]),
    ),
    radomeLossDb: first(
      'radomeLossDb',
      channels.map((channel) => calibrated(`two_way_radome_loss_${channel}`) / 2),
    ),
  });
}
