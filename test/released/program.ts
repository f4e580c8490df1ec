// A program written against release 0.1.0. It must compile for good, so never change it.

import * as sunhit from '@sunhit/bindings';

/** Compiles only if the two unions have the same members: a user's exhaustive switch depends on that. */
type Same<A, B> = [A, B] extends [B, A] ? true : never;

export const errorCodes: Same<
  sunhit.ErrorCode,
  | 'invalid-argument'
  | 'unreadable-file'
  | 'not-radar-data'
  | 'damaged-file'
  | 'limit-exceeded'
  | 'invalid-table'
  | 'aborted'
> = true;
export const misses: Same<
  sunhit.Miss,
  'night' | 'sun-not-near' | 'no-reflectivity' | 'short-range' | 'rays-empty' | 'rays-uneven'
> = true;
export const statuses: Same<
  sunhit.FitStatus,
  | 'ok'
  | 'too-few-hits'
  | 'one-sided'
  | 'one-offset'
  | 'no-peak'
  | 'too-scattered'
  | 'implausible-widths'
  | 'poorly-constrained'
> = true;
export const timeSources: Same<sunhit.Hit['timeSource'], 'ray' | 'sweep' | 'volume' | 'list'> = true;
export const readers: Same<sunhit.FileScan['reader'], 'direct' | 'h5wasm'> = true;
export const widthSources: Same<sunhit.Fit['widthSource'], 'fitted' | 'given' | 'long-term' | 'beam' | null> =
  true;
export const calibrations: Same<sunhit.Fit['calibration'], 'absolute' | 'relative' | null> = true;
export const periods: Same<sunhit.Fit['period'], 'day' | 'week' | 'month' | 'all'> = true;

const site: sunhit.Site = { latitude: 60.9, longitude: 27.1 };
const hardware: sunhit.Hardware = {
  beamWidth: 1,
  wavelengthCm: 5.3,
  pulseWidthUs: 2,
  bandwidthMhz: 0.6,
  radarConstant: 64,
  radarConstantV: 64,
  antennaGainDb: 45,
  receiverLossDb: 0,
};

const hit: sunhit.Hit = {
  ...site,
  ...hardware,
  radar: 'a',
  time: '2024-03-01T06:00:00.000Z',
  azimuth: 100,
  elevation: 1,
  sunAzimuth: 100,
  sunElevation: 1,
  power: -105,
  powerSd: null,
  gates: null,
  quantity: 'TH',
  zdr: null,
  zdrSd: null,
  file: '',
  zdrQuantity: null,
  rayWidth: 1,
  timeSource: 'ray',
  defaults: ['beamWidth'],
};

const estimates = {
  azimuthBias: null,
  elevationBias: null,
  azimuthWidth: null,
  elevationWidth: null,
  peakPower: null,
  zdr: null,
  azimuthBiasV: null,
  elevationBiasV: null,
  flux: null,
  receiverBias: null,
} satisfies Record<sunhit.EstimateName, null>;

const fit: sunhit.Fit = {
  ...estimates,
  azimuthBiasError: null,
  elevationBiasError: null,
  azimuthWidthError: null,
  elevationWidthError: null,
  peakPowerError: null,
  zdrError: null,
  azimuthBiasVError: null,
  elevationBiasVError: null,
  fluxError: null,
  receiverBiasError: null,
  radar: 'a',
  start: hit.time,
  end: hit.time,
  period: 'day',
  method: 'robust',
  status: 'too-few-hits',
  hits: 1,
  used: 0,
  rms: null,
  widthSource: null,
  referenceFlux: null,
  fluxScaled: false,
  calibration: null,
  levels: [{ quantity: 'TH', pulseWidthUs: 2, used: 1, peakPower: -105, peakPowerError: 1 }],
};

export function detect(): sunhit.Detection {
  const { azimuth, elevation, trueElevation }: sunhit.SunPosition = sunhit.sunPosition(site, new Date());
  const gates: sunhit.GateData = {
    data: new Uint8Array(400),
    gain: 0.5,
    offset: -32,
    nodata: 255,
    undetect: 0,
  };
  const sweep: sunhit.SweepData = {
    ...site,
    radar: 'a',
    azimuths: [azimuth],
    elevations: [elevation, trueElevation],
    timesMs: new Float64Array(1),
    rangeStartKm: 0,
    gateLengthKm: 0.5,
    reflectivity: gates,
    quantity: 'DBZH',
    zdr: gates,
    hardware: { beamWidth: 1 },
  };
  const options: sunhit.ScanOptions = { name: 'a', thresholds: { gateWindowDb: 2, minRangeKm: 50 } };
  return sunhit.scanSweep(sweep, options);
}

export async function analyse(inputs: sunhit.Input[], signal: AbortSignal): Promise<string[]> {
  const task: sunhit.TaskOptions = { signal, onProgress: ({ done, total }: sunhit.Progress) => done / total };
  const scanned: sunhit.FileScan = await sunhit.scanFile(new Blob([]), { name: 'a' });
  const mine: sunhit.FileScan = {
    file: 'a',
    radar: 'a',
    hits: [hit],
    miss: null,
    warnings: [],
    reader: scanned.reader,
  };
  const { hits, files, failures }: sunhit.Scan = await sunhit.scanFiles(inputs, { ...task, thresholds: {} });
  const scan: sunhit.Scan = { hits, files: [...files, mine], failures };
  const listed: sunhit.Hit[] = await sunhit.readHits('hits.csv', { ...task, name: 'a' });
  const flux: sunhit.FluxTable = await sunhit.readFlux(new ArrayBuffer(0));
  const options: sunhit.FitOptions = {
    period: 'auto',
    method: 'paper',
    widths: { azimuth: 1.2, elevation: 1 },
    flux,
    thresholds: { minHits: 9 },
  };
  const fits = await sunhit.fitHits(new Set(listed), { ...options, ...task });
  const formats: sunhit.HitFormat[] = ['csv', 'jsonl', 'scansun'];
  const error: sunhit.SunhitError = new sunhit.SunhitError('aborted', 'message', {
    cause: scan.failures[0].error,
  });
  fits.push(fit);
  return [
    error.code,
    ...formats.map((format) => sunhit.formatHits(hits, format)),
    await sunhit.plotHits(hits, { flux }),
    await sunhit.plotResiduals(hits, { method: 'robust' }),
    await sunhit.plotSeries(fits, 'azimuthBias'),
    await sunhit.plotNetwork([fit]),
  ];
}
