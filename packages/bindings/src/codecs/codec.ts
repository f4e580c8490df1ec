import type { Bytes } from '../io/streams.js';

/** A wrapping around one file's bytes. */
export interface Codec {
  /** As messages call it: "gzip". */
  name: string;
  /** By the first 1,024 bytes, or all of a shorter file. */
  matches(head: Uint8Array): boolean;
  /** True of a wrapping that is plain text, which the user block of an HDF5 file could hold as well. */
  isText?: boolean;
  load(): Promise<Decoder>;
}

/**
 * Decodes as its output is asked for, in pieces of a few megabytes at most, so that its reader can stop a bomb.
 * Damage ends it with a SunhitError, after all that was sound. Errors of the input pass through unchanged.
 */
export type Decoder = (input: Bytes) => Bytes;
