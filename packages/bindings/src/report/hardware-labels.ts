import type { HardwareName } from '@sunhit/analysis';

export const HARDWARE_LABELS: Record<HardwareName, [label: string, unit: string]> = {
  beamWidth: ['beam width', '°'],
  wavelengthCm: ['wavelength', ' cm'],
  pulseWidthUs: ['pulse width', ' µs'],
  bandwidthMhz: ['bandwidth', ' MHz'],
  radarConstant: ['radar constant', ' dB'],
  radarConstantV: ['radar constant of V', ' dB'],
  antennaGainDb: ['antenna gain', ' dB'],
  receiverLossDb: ['receiver loss', ' dB'],
};

export function withUnit(name: HardwareName, value: number): string {
  return `${Number(value.toFixed(3))}${HARDWARE_LABELS[name][1]}`;
}
