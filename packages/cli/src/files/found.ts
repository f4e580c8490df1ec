import type { Entry, RemoteStamp } from '@sunhit/bindings/internal';

/** So many files make a task for a worker, and a transaction in the database. */
export const BATCH = 256;

/** A file to scan. It is plain data, so that it can cross to a worker. */
export interface Found {
  path: string;
  /** Named on the command line, so its user wants to hear if it is no radar data. */
  isNamed: boolean;
  /** Why a folder could not be listed. */
  fault?: string;
  /** Of a prefix whose listing broke off, so that a rerun may find more files. */
  isCutOff?: boolean;
  /** Of a remote file: what to ask for. It may hold a secret, so only `path` is ever shown or stored. */
  url?: string;
  /** Of a remote file, where a listing or a request has told it. */
  stamp?: RemoteStamp;
  /** Of a file that is read in place from an archive. */
  member?: { archive: Stamped; entry: Entry };
  /** The file itself and the others that may hold moments of its sweeps. */
  group?: Found[];
  /** Its share of the work, where that is not one file on disk. */
  weight?: number;
}

/** What tells one version of a file from another. */
export interface Stamp {
  size: number;
  modifiedMs: number;
}

export interface Stamped extends Stamp {
  path: string;
}
