// Fits as a table for people.

import type { Fit, Period } from '@sunhit/analysis';
import { narrowTable } from './narrow-table.js';
import { type Column, withError } from './text-table.js';

const PERIOD_TITLES: Record<Period, string> = {
  day: 'day',
  week: 'week from',
  month: 'month',
  all: 'all from',
};

function periodColumns(fits: readonly Fit[]): Column<Fit>[] {
  const { period } = fits[0];
  const day = (fit: Fit): string => fit.start.slice(0, 'YYYY-MM-DD'.length);
  const month = (fit: Fit): string => fit.start.slice(0, 'YYYY-MM'.length);
  if (fits.every((fit) => fit.period === period))
    return [{ title: PERIOD_TITLES[period], cell: period === 'month' ? month : day, isText: true }];
  return [
    { title: 'from', cell: day, isText: true },
    { title: 'period', cell: (fit) => fit.period, isText: true },
  ];
}

const hasFixedWidths = ({ widthSource }: Fit): boolean => widthSource !== null && widthSource !== 'fitted';
const isRelative = (fit: Fit): boolean => fit.receiverBias !== null && fit.calibration === 'relative';

function widthsOf(fit: Fit): string | null {
  if (fit.azimuthWidth === null || fit.elevationWidth === null) return null;
  return `${fit.azimuthWidth.toFixed(2)} × ${fit.elevationWidth.toFixed(2)}${hasFixedWidths(fit) ? '*' : ''}`;
}

function receiverOf(fit: Fit): string | null {
  const text = withError(fit.receiverBias, fit.receiverBiasError, 2);
  return text && (isRelative(fit) ? `~${text}` : text);
}

/** A declined fit has no estimates, so its status has their room. */
const POINTING: Column<Fit>[] = [
  { title: 'used/hits', cell: (fit) => `${fit.used}/${fit.hits}` },
  { title: 'status', cell: (fit) => fit.status, isText: true, overflows: true },
  { title: 'az. bias °', cell: (fit) => withError(fit.azimuthBias, fit.azimuthBiasError, 3) },
  { title: 'el. bias °', cell: (fit) => withError(fit.elevationBias, fit.elevationBiasError, 3) },
];

const POWER: Column<Fit>[] = [
  { title: 'ZDR dB', cell: (fit) => withError(fit.zdr, fit.zdrError, 2) },
  { title: 'receiver dB', cell: receiverOf },
  { title: 'widths °', cell: widthsOf, isText: true },
  { title: 'peak', cell: (fit) => fit.peakPower?.toFixed(2) ?? null },
  { title: 'rms', cell: (fit) => (fit.status === 'ok' ? (fit.rms?.toFixed(2) ?? null) : null) },
];

const RISE_MINUS_SET: Column<Fit>[] = [
  {
    title: 'az. rise-set °',
    cell: (fit) => withError(fit.azimuthRiseMinusSet ?? null, fit.azimuthRiseMinusSetError ?? null, 3),
  },
  {
    title: 'el. rise-set °',
    cell: (fit) => withError(fit.elevationRiseMinusSet ?? null, fit.elevationRiseMinusSetError ?? null, 3),
  },
];
/** From this width on, a line has room for sunrise minus sunset too. */
const WIDE_TERMINAL = 160;

export function fitTable(fits: readonly Fit[], width: number): string {
  const radar: Column<Fit> = { title: 'radar', cell: (fit) => fit.radar, isText: true };
  const groups = width < WIDE_TERMINAL ? [POINTING, POWER] : [POINTING, POWER, RISE_MINUS_SET];
  return narrowTable(fits, { keys: [radar, ...periodColumns(fits)], groups }, width);
}

const LEGEND: [applies: (fit: Fit) => boolean, paragraph: string][] = [
  [
    ({ status }) => status === 'ok',
    'A bias is the reading minus the truth. With +0.1°, the antenna points 0.1° further anticlockwise (az.) or lower (el.) than it reads. ' +
      'After ± comes the standard error. The peak is in dBm/MHz, and rms in dB.',
  ],
  [
    ({ receiverBias }) => receiverBias !== null,
    'A receiver with a positive bias measures the sun too strong.',
  ],
  [isRelative, '~ This bias rests on default hardware values: only its changes count.'],
  [hasFixedWidths, '* These widths were held fixed, not fitted to this period.'],
];

export function fitLegend(fits: readonly Fit[]): string[] {
  return LEGEND.filter(([applies]) => fits.some(applies)).map(([, paragraph]) => paragraph);
}
