/** Requests, of which every attempt and redirect counts, and the bytes of the answers' bodies. */
let counts: BigInt64Array = new BigInt64Array(2);

/** Threads that are given the same shared memory count together. */
export function countTrafficIn(requestsAndBytes: BigInt64Array): void {
  counts = requestsAndBytes;
}

export function countRequest(): void {
  Atomics.add(counts, 0, 1n);
}

export function countBytes(bytes: number): void {
  Atomics.add(counts, 1, BigInt(bytes));
}
