export interface Traffic {
  /** Every attempt and redirect counts. */
  requests: number;
  /** Of the answers' bodies. */
  bytes: number;
}

/** Of this thread. */
export const traffic: Traffic = { requests: 0, bytes: 0 };

/** This thread's traffic since the last call. */
export function takeTraffic(): Traffic {
  const taken = { ...traffic };
  Object.assign(traffic, { requests: 0, bytes: 0 });
  return taken;
}
