// The part of a report that needs the whole network.

import { ALERT_FIELDS } from '@sunhit/analysis';
import { networkOf } from '../api/network.js';
import type { SilentRadar } from '../api/selection.js';
import type { Config } from '../config/types.js';
import { csvTable, fitsAsCsv } from '../tables/write.js';
import type { ReportFile } from './html.js';
import { networkFrom } from './network.js';
import { networkPage } from './network-page.js';
import { radarPage } from './radar-page.js';
import type { RadarReport } from './radar-report.js';

export interface ReportParts {
  /** In order of name. */
  reports: RadarReport[];
  silent: SilentRadar[];
  config: Config;
  /** The end of the selected time. */
  toMs: number | undefined;
  /** Gives the content of a file that `reportRadar` made. */
  read(path: string): string;
}

/** A file that grows with the network, and so is made while it is written. */
export interface LongFile {
  path: string;
  pieces: Iterable<string>;
}

function* allFits({ reports, read }: ReportParts): Generator<string> {
  const header = fitsAsCsv([]);
  yield header;
  for (const { fileName } of reports) yield read(`radars/${fileName}.csv`).slice(header.length);
}

/** The radars' pages, the network's tables and plots, and last its page. */
export function* networkFiles(parts: ReportParts): Generator<ReportFile | LongFile> {
  const { reports, silent, config, toMs, read } = parts;
  const review = networkOf(reports, silent, config, toMs);
  const network = networkFrom(review, reports, silent, config.alerts);
  for (const entry of network.radars) {
    if (entry.report && entry.path)
      yield { path: entry.path, content: radarPage(entry.report, entry, network, read) };
  }
  yield { path: 'fits.csv', pieces: allFits(parts) };
  yield { path: 'alerts.csv', content: csvTable(review.alerts, ALERT_FIELDS) };
  yield* networkPage(network);
}
