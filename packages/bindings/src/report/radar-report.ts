// All that the pages say of one radar, worked out while its hits are in memory.

import type { AlertSettings, TiltSettings } from '@sunhit/analysis';
import {
  type EstimateName,
  type Fit,
  fitTilt,
  HARDWARE_NAMES,
  type HardwareName,
  type Hit,
  presentFit,
  type RadarFitter,
  type RadarReview,
  reviewRadar,
  type Tilt,
} from '@sunhit/analysis';
import type { Plots } from '../plots/load.js';
import type { PlotFolder } from './plot-folder.js';

export interface MetadataRow {
  name: HardwareName;
  /** In the latest hit. */
  value: number | null;
  defaultedShare: number;
}

export interface RadarReport extends RadarReview {
  fileName: string;
  present: Fit;
  tilt: Tilt;
  metadata: MetadataRow[];
  /** The share of hits whose time is an estimate from the volume's span. */
  estimatedTimeShare: number;
  plots: { hits: string; residuals: string | null; tilt: string | null; series: string[] };
}

function metadataOf(hits: Hit[]): MetadataRow[] {
  const defaulted = new Map<HardwareName, number>();
  for (const { defaults } of hits)
    for (const name of defaults) defaulted.set(name, (defaulted.get(name) ?? 0) + 1);
  const latest = hits[hits.length - 1];
  // The vertical constant matters only where a vertical reflectivity is read.
  const names = HARDWARE_NAMES.filter(
    (name) => name !== 'radarConstantV' || /V$/.test(latest.zdrQuantity ?? latest.quantity),
  );
  return names.map((name) => ({
    name,
    value: latest[name],
    defaultedShare: (defaulted.get(name) ?? 0) / hits.length,
  }));
}

export function reportRadar(
  fitter: RadarFitter,
  fileName: string,
  config: { alerts: AlertSettings; tilt: TiltSettings },
  plots: Plots,
  folder: PlotFolder,
): RadarReport {
  const review = reviewRadar(fitter, config.alerts);
  const present = presentFit(fitter, review);
  const tilt = fitTilt(fitter, review.alerts, config.tilt);
  const hits = fitter.hits.map(({ hit }) => hit);
  const save = (name: string, svg: string): string => folder.save(`${fileName}/${name}`, svg);

  const { pointing, zdrDb, receiverDb } = config.alerts;
  const limits: Partial<Record<EstimateName, number | undefined>> = {
    azimuthBias: pointing,
    elevationBias: pointing,
    zdr: zdrDb,
    azimuthWidth: undefined,
    elevationWidth: undefined,
    flux: undefined,
    receiverBias: present.fit.calibration === 'absolute' ? receiverDb : undefined,
  };
  const series = (Object.keys(limits) as EstimateName[])
    .filter((name) => review.fits.some((fit) => fit[`${name}Error`] !== null))
    .map((name) => {
      const steps = review.alerts
        .filter((alert) => alert.kind === 'step' && alert.series === name)
        .map(({ date }) => date);
      return save(name, plots.seriesPlot(review.fits, name, { limit: limits[name], steps }));
    });

  return {
    ...review,
    fileName,
    present: present.fit,
    tilt: tilt.tilt,
    metadata: metadataOf(hits),
    estimatedTimeShare: hits.filter(({ timeSource }) => timeSource === 'volume').length / hits.length,
    plots: {
      hits: save('hits', plots.hitsPlot(present)),
      residuals: present.surface && save('residuals', plots.residualsPlot(present)),
      tilt: tilt.sectors.length > 0 ? save('tilt', plots.tiltPlot(tilt)) : null,
      series,
    },
  };
}
