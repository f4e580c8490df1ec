export type GateArray =
  Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

/** Rows of gates as stored. A gate's value is raw · gain + offset, unless raw is nodata, undetect or NaN. */
export interface Gates {
  data: GateArray;
  gain: number;
  offset: number;
  nodata: number;
  undetect: number;
}

/** The two-stage filter for the rays of one sweep. Both ranges of gates run up to `end`. */
export interface RayFilter {
  farStart: number;
  nearStart: number;
  end: number;
  /** Far gates that must hold a value for a first estimate. */
  farNeeded: number;
  windowDb: number;
}

export interface Moments {
  count: number;
  mean: number;
  sd: number;
}

export interface RayScan extends Moments {
  /** The first estimate: the median of the far gates. */
  median: number;
}
