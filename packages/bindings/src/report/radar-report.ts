// All that a report says of one radar, worked out while its hits are in memory. It needs no other radar.

import {
  DAY_MS,
  dayOf,
  type Fit,
  HARDWARE_NAMES,
  type HardwareName,
  type Hit,
  isoTime,
  type RadarFitter,
  type RadarSummary,
  type SeriesName,
  type Tilt,
} from '@sunhit/analysis';
import { fitTilt, presentFit, reviewRadar } from '@sunhit/analysis/fitting';
import type { Config } from '../config/types.js';
import { hitsPlot } from '../plots/hits.js';
import { residualsPlot } from '../plots/residuals.js';
import { type Plotted, seriesPlot } from '../plots/series.js';
import { tiltPlot } from '../plots/tilt.js';
import { fitsAsCsv } from '../tables/write.js';
import type { ReportFile } from './html.js';
import { allowedRange, HEADLINES, type Reading, readingOf } from './parts.js';

export interface MetadataRow {
  name: HardwareName;
  /** In the latest hit. */
  value: number | null;
  defaultedShare: number;
}

/** Plain data without hits or fits, so that those of a whole network fit in memory. */
export interface RadarReport extends RadarSummary {
  fileName: string;
  /** The one present value of each quantity that pages show. */
  readings: Partial<Record<SeriesName, Reading>>;
  /** The fit behind the plot of the hits. */
  present: Fit;
  /** The whole days that the hits span, and the fits of the period that was asked for. */
  fitted: Pick<Fit, 'start' | 'end' | 'period' | 'hits'> & { fits: number; good: number };
  tilt: Tilt;
  wavelengthCm: number;
  metadata: MetadataRow[];
  /** The share of hits whose time is an estimate from the volume's span. */
  estimatedTimeShare: number;
  /** Paths within the report. */
  plots: { hits: string; residuals: string | null; tilt: string | null; series: string[] };
}

const PLOTTED: Plotted[] = [...HEADLINES, 'flux', 'azimuthRiseMinusSet', 'elevationRiseMinusSet'];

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

/** The values that the alerts judge. Where there are none, and for widths that were fixed, those of one fit. */
function readingsOf({ presentValues }: RadarSummary, present: Fit): RadarReport['readings'] {
  const isJudged = presentValues.azimuthBias !== undefined;
  const entries = HEADLINES.map((name) => [
    name,
    presentValues[name] ?? (!isJudged || name.endsWith('Width') ? readingOf(present, name) : undefined),
  ]);
  return Object.fromEntries(entries);
}

function seriesPlots(fits: Fit[], { alerts, presentValues }: RadarSummary): [name: string, svg: string][] {
  const measured = PLOTTED.filter(
    (name) => fits.length > 1 && fits.some((fit) => fit[`${name}Error`] != null),
  );
  return measured.map((name) => {
    const steps = alerts
      .filter(({ kind, series }) => kind === 'step' && series === name)
      .map(({ date }) => date);
    return [
      name,
      seriesPlot(fits, name, { allowed: allowedRange(presentValues[name as SeriesName]), steps }),
    ];
  });
}

/** `files` are the radar's plots and its table of fits. Its page has to wait for the other radars. */
export function reportRadar(
  fitter: RadarFitter,
  fileName: string,
  config: Config,
): { report: RadarReport; files: ReportFile[] } {
  const { fits, ...summary } = reviewRadar(fitter, config.alerts, config.accept);
  const present = presentFit(fitter, summary);
  const tilt = fitTilt(fitter, summary.alerts, config.tilt);
  const hits = fitter.hits.map(({ hit }) => hit);

  const files = [{ path: `radars/${fileName}.csv`, content: fitsAsCsv(fits) }];
  const save = (name: string, content: string): string => {
    const path = `plots/${fileName}/${name}.svg`;
    files.push({ path, content });
    return path;
  };
  const report: RadarReport = {
    ...summary,
    fileName,
    readings: readingsOf(summary, present.fit),
    present: present.fit,
    fitted: {
      start: isoTime(dayOf(fitter.hits[0].timeMs) * DAY_MS),
      end: isoTime((dayOf(summary.hitDays.lastMs) + 1) * DAY_MS),
      period: fits[0].period,
      hits: hits.length,
      fits: fits.length,
      good: fits.filter(({ status }) => status === 'ok').length,
    },
    tilt: tilt.tilt,
    wavelengthCm: hits[hits.length - 1].wavelengthCm,
    metadata: metadataOf(hits),
    estimatedTimeShare: hits.filter(({ timeSource }) => timeSource === 'volume').length / hits.length,
    plots: {
      hits: save('hits', hitsPlot(present)),
      residuals: present.surface && save('residuals', residualsPlot(present)),
      tilt: tilt.sectors.length > 0 ? save('tilt', tiltPlot(tilt)) : null,
      series: seriesPlots(fits, summary).map(([name, svg]) => save(name, svg)),
    },
  };
  return { report, files };
}
