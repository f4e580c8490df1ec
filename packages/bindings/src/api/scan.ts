import {
  DETECTION_THRESHOLDS,
  type DetectionSettings,
  type Hit,
  resolveSettings,
  SunhitError,
} from '@sunhit/analysis';
import { readVolume } from '../formats/read.js';
import { type FileScan, scanVolume } from '../scan/volume.js';
import { type Input, nameOf, withInput } from './input.js';
import { startTask, type TaskOptions } from './task.js';

export interface ScanOptions {
  thresholds?: Partial<DetectionSettings>;
  /** What hits and errors call the input; by default its path, or a File's name. */
  name?: string;
}

export interface Scan {
  hits: Hit[];
  /** The files that were read, in the order given. */
  files: FileScan[];
  /** Those that were not. */
  failures: { file: string; error: SunhitError }[];
}

function scanInput(input: Input, name: string, settings: DetectionSettings): Promise<FileScan> {
  return withInput(input, name, (source) =>
    readVolume({ source, name }, (opened) => scanVolume(opened, settings, name)),
  );
}

/** The sun hits of one ODIM_H5 file, plain or gzipped. */
export async function scanFile(input: Input, options: ScanOptions = {}): Promise<FileScan> {
  return scanInput(
    input,
    options.name ?? nameOf(input),
    resolveSettings(DETECTION_THRESHOLDS, options.thresholds),
  );
}

/** The sun hits of many files. One that cannot be read costs no other. */
export async function scanFiles(
  inputs: Iterable<Input>,
  options: Omit<ScanOptions, 'name'> & TaskOptions = {},
): Promise<Scan> {
  if (typeof inputs === 'string' || ArrayBuffer.isView(inputs) || !inputs?.[Symbol.iterator]) {
    throw new SunhitError(
      'invalid-argument',
      'scanFiles takes a list of inputs; for a single one, call scanFile.',
    );
  }
  const settings = resolveSettings(DETECTION_THRESHOLDS, options.thresholds);
  const list = [...inputs];
  const step = startTask(options, list.length);
  const files: FileScan[] = [];
  const failures: Scan['failures'] = [];
  for (const [index, input] of list.entries()) {
    try {
      files.push(await scanInput(input, nameOf(input), settings));
    } catch (error) {
      if (!(error instanceof SunhitError)) throw error;
      failures.push({ file: nameOf(input), error });
    }
    await step(index + 1);
  }
  return { hits: files.flatMap(({ hits }) => hits), files, failures };
}
