import { SunhitError } from '@sunhit/analysis';

/** A fault that may pass, so that the request is worth repeating. */
export class TransientError extends Error {
  isStall = false;
  /** How long the server asks to be left alone. */
  retryAfterMs = 0;
}

/** A fault that every other file would meet too, such as wrong keys. */
export class AccessError extends SunhitError {
  readonly endsRun = true;

  constructor(message: string) {
    super('unreadable-file', message);
  }
}

/** The server has answered, and will not give this file. */
export class RefusalError extends SunhitError {
  readonly status: number;

  constructor(status: number, message: string) {
    super('unreadable-file', message);
    this.status = status;
  }
}

/** What has been read so far may belong to another version than the rest. */
export class ReplacedError extends SunhitError {
  constructor(message = 'it was replaced while it was read') {
    super('unreadable-file', message);
  }
}
