// The seam between file formats and the scan: a format is a function that gives a Volume.

import type { Detection, DetectionSettings, Site, Sweep, SweepOutline } from '@sunhit/analysis';
import type { H5Object } from '../hdf5/types.js';
import type { ByteSource } from '../io/source.js';

/** One turn of the antenna. Each method may throw a SunhitError, which costs only this sweep. */
export interface SweepEntry {
  name: string;
  /** Called for every sweep of every file, so it must be cheap. */
  outline(): SweepOutline;
  /** Those that sunhit uses are called TH, DBZH, TV, DBZV, UZDR and ZDR; others keep the file's names. */
  quantities(): string[];
  /** The sweep as one of those quantities has it. Called only if the sun may be near, and reads no gate. */
  open(quantity: string): Sweep;
  /** For a format that has a way of its own to find the sun. Null leaves the sweep to its reflectivity. */
  detect?(settings: DetectionSettings, file: string): Detection | null;
}

export interface Volume {
  radar: string;
  site: Site;
  /** The sweeps in azimuth, in the file's order. There is at least one. */
  sweeps: SweepEntry[];
  /** Covers all sweeps, where that is cheaper to know than they are. If it rules the sun out, a long scan opens none. */
  outline?: SweepOutline;
  /** Damage that belongs to no sweep, such as an early end. The reader may add to it as it reads on. */
  faults?: string[];
  /** What was doubtful and what was done about it, in words that are the same for all files of the habit. */
  notes?: Set<string>;
}

export interface RadarFile {
  source: ByteSource;
  /** Its path or name. */
  name: string;
  /** Where the user says that a radar stands, for files that do not. */
  siteOf?(radar: string): Site | undefined;
}

export interface Format {
  /** Stored in databases, so it never changes. */
  name: string;
  /** As messages call it. */
  title: string;
  /** Rises when the same file would give other hits. */
  revision: number;
  /** By the first 1,024 bytes, or all of a shorter file. An HDF5 file is asked again with its root group. */
  matches(head: Uint8Array, root?: H5Object): boolean;
  /**
   * A reader that loads on demand (see `onDemand`) throws Pending at first.
   * @param root The root group, if the file is HDF5.
   * @throws SunhitError `not-radar-data`, saying what the file is, if it has no sweep in azimuth.
   */
  open(file: RadarFile, root?: H5Object): Volume;
  /**
   * Opens the first 512 KiB or more of a packed file. If the outlines of the sweeps, which must cover the whole
   * file, rule the sun out, the rest is never unpacked. Undefined if the start does not tell.
   */
  preview?(head: RadarFile): Volume | undefined;
}
