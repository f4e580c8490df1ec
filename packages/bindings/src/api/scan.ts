import {
  applyOverrides,
  canonicalName,
  type DetectionSettings,
  type Hit,
  SunhitError,
} from '@sunhit/analysis';
import { configOf, siteFrom } from '../config/config.js';
import type { Config, ConfigOptions } from '../config/types.js';
import { unpack } from '../containers/unpack.js';
import { type InputScan, scanInput } from '../scan/input.js';
import { joinInputs, type Sibling } from '../scan/input-siblings.js';
import { partnersOf } from '../scan/partners.js';
import { type ScanContext, type Scanned, scanPlain } from '../scan/plain.js';
import type { FileScan, VolumeScan } from '../scan/volume.js';
import { type Input, isRemote, nameOf, naming, withSource } from './input.js';
import { startTask, type TaskOptions } from './task.js';
import {
  CONFIG_OPTIONS,
  optionWarnings,
  TASK_OPTIONS,
  type WarningOptions,
  withWarnings,
} from './warnings.js';

export interface ScanOptions extends ConfigOptions, WarningOptions {
  thresholds?: Partial<DetectionSettings>;
  /** What hits and errors call the input; by default its path, or a File's name. */
  name?: string;
}

export interface ScanFilesOptions extends Omit<ScanOptions, 'name'>, TaskOptions {
  /** Takes each text among the inputs and in their archives, unpacked, such as a hit list. It is then no failure. */
  onText?: (name: string, bytes: Uint8Array) => void | Promise<void>;
}

export interface Scan {
  hits: Hit[];
  /** The radar files that were read, in the order given. A file in an archive is called `archive.tar/member`. */
  files: FileScan[];
  /** Those that were not. */
  failures: { file: string; error: SunhitError }[];
  /** One for each option that is unknown. */
  readonly warnings?: string[];
}

/** A remote file mostly waits for the network. */
const URLS_AT_ONCE = 16;
const SCAN_OPTIONS = ['thresholds', ...CONFIG_OPTIONS];

/** Ends a call from within an archive, where a SunhitError would cost only one file. */
class Stopped {
  readonly cause: unknown;

  constructor(cause: unknown) {
    this.cause = cause;
  }
}

function contextOf({ detection, radars }: Config, pause?: () => Promise<void>): ScanContext {
  return {
    settings: detection,
    siteOf: (radar) => siteFrom(radars, radar) ?? undefined,
    isThorough: true,
    async guard(scan) {
      await pause?.().catch((error) => Promise.reject(new Stopped(error)));
      return scan().catch((cause) => {
        const isCrash = cause instanceof WebAssembly.RuntimeError;
        throw isCrash ? new SunhitError('damaged-file', 'it crashed the HDF5 library', { cause }) : cause;
      });
    },
  };
}

function published({ outline: _outline, near: _near, ...scan }: VolumeScan, { radars }: Config): FileScan {
  const hits = scan.hits.map((hit) => applyOverrides(hit, radars));
  return { ...scan, radar: canonicalName(scan.radar, radars), hits };
}

/** A fault in opening an input is its result too. */
function orFault<Result>(file: string, scan: Promise<Result>): Promise<Result | Scanned[]> {
  return scan.catch((error) => {
    if (error instanceof SunhitError) return [{ file, error }];
    throw error;
  });
}

/**
 * The sun hits of one radar file, in any format and however it is packed.
 * @throws SunhitError if the file cannot be read, or is no radar file. An archive is for `scanFiles`.
 */
export async function scanFile(input: Input, options: ScanOptions = {}): Promise<FileScan> {
  const name = options.name ?? nameOf(input);
  const warnings = optionWarnings(options, ['name', ...SCAN_OPTIONS]);
  const config = await configOf(options, 'detection');
  const context = contextOf(config);
  const read = withSource(input, async (source) => {
    const scans: Scanned[] = [];
    await unpack(name, source, {
      file: async (plain) => void scans.push(await scanPlain(plain, context)),
      fault: (file, error) => void scans.push({ file, error }),
      archive(_path, type) {
        throw new SunhitError('not-radar-data', `it is a ${type} archive: give it to scanFiles`);
      },
    });
    return scans;
  });
  const [scan] = await orFault(name, read);
  if ('error' in scan) throw naming(name, scan.error);
  return { ...published(scan, config), warnings: [...scan.warnings, ...warnings] };
}

/**
 * The sun hits of many radar files and archives. One that cannot be read costs no other.
 * Files that hold different moments of the same sweeps are joined, whatever their names, as if they were one file.
 * @throws SunhitError `invalid-argument` or `aborted`.
 */
export async function scanFiles(inputs: Iterable<Input>, options: ScanFilesOptions = {}): Promise<Scan> {
  if (typeof inputs === 'string' || ArrayBuffer.isView(inputs) || !inputs?.[Symbol.iterator]) {
    throw new SunhitError(
      'invalid-argument',
      'scanFiles takes a list of inputs; for a single one, call scanFile.',
    );
  }
  const list = [...inputs];
  const warnings = optionWarnings(options, [...SCAN_OPTIONS, 'onText', ...TASK_OPTIONS]);
  const config = await configOf(options, 'detection');
  const pause = startTask({ signal: options.signal }, 0);
  const context = { ...contextOf(config, () => pause(0)), onText: options.onText };
  const step = startTask(options, list.length);
  const siblingOf = (input: Input): Sibling => ({
    name: nameOf(input),
    open: (use) => withSource(input, use, { signal: options.signal }),
  });
  const resumed = (error: unknown): never => {
    throw error instanceof Stopped ? error.cause : error;
  };
  /** The radar files that are inputs of their own. */
  const inputOf = new Map<VolumeScan, Sibling>();
  const started = new Map<number, Promise<InputScan | Scanned[]>>();
  function start(index: number): Promise<InputScan | Scanned[]> {
    const { name, open } = siblingOf(list[index]);
    const result =
      started.get(index) ??
      orFault(
        name,
        open((content) => scanInput(name, content, context)),
      );
    // Its fault is thrown when its turn comes.
    started.set(index, result);
    result.catch(() => {});
    return result;
  }
  const scans: Scanned[] = [];
  for (const [index, input] of list.entries()) {
    for (let i = index; i < index + URLS_AT_ONCE && isRemote(list[i]); i++) start(i);
    const result = await start(index).catch(resumed);
    started.delete(index);
    for (const scan of 'scans' in result ? result.scans : result) {
      scans.push(scan);
      if ('hits' in scan && 'scans' in result && !result.isArchive) inputOf.set(scan, siblingOf(input));
    }
    await step(index + 1);
  }

  const partners = partnersOf([...inputOf.keys()]);
  const opener = (scan: VolumeScan): Sibling => inputOf.get(scan) as Sibling;
  const files: FileScan[] = [];
  const failures: Scan['failures'] = [];
  for (const scan of scans) {
    if ('error' in scan) failures.push({ file: scan.file, error: naming(scan.file, scan.error) });
    else {
      const others = partners.get(scan)?.map(opener);
      const joined = others && (await joinInputs(scan, opener(scan), others, context).catch(resumed));
      files.push(published(joined ?? scan, config));
    }
  }
  return withWarnings({ hits: files.flatMap(({ hits }) => hits), files, failures }, warnings);
}
