// What this folder needs of Node or of a browser.

export interface Request {
  /** As in `https://host:port`. */
  origin: string;
  /** With the query. It is sent as it is, because a key in S3 may hold `..` or `//`. */
  path: string;
  /** Names are in lower case. */
  headers: Record<string, string>;
}

export interface Response {
  status: number;
  header(name: string): string | undefined;
  body: AsyncIterable<Uint8Array>;
}

/** A GET request under way. */
export interface Transfer {
  response: Promise<Response>;
  /** Makes the response, or its body, fail. It does nothing once the body has been read. */
  cancel(): void;
}

/** What it takes to sign requests with the user's keys. */
export interface Machine {
  home: string;
  /** Undefined if there is no such file. */
  readText(path: string): string | undefined;
  /** Gives the standard output of a shell command. */
  run(command: string): Promise<string>;
  sha256Hex(text: string): string;
  hmacSha256(key: string | Uint8Array, text: string): Uint8Array;
  hex(bytes: Uint8Array): string;
}

export type Environment = Readonly<Record<string, string | undefined>>;
