export type ErrorCode =
  | 'invalid-argument'
  | 'unreadable-file'
  | 'not-radar-data'
  | 'damaged-file'
  | 'limit-exceeded'
  | 'invalid-table'
  | 'aborted';

/** Every error that sunhit raises on purpose. `code` is stable; the message is for people. */
export class SunhitError extends Error {
  override readonly name = 'SunhitError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
