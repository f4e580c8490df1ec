import type { Environment, Machine, Request, Response, Transfer } from '../transport.js';

export const environment: Environment = {};
export const machine: Machine | undefined = undefined;

/** Safari's streams are not iterable. */
async function* piecesOf(stream: ReadableStream<Uint8Array> | null): AsyncGenerator<Uint8Array> {
  const reader = stream?.getReader();
  for (let next = await reader?.read(); next?.value; next = await reader?.read()) yield next.value;
}

export function send({ origin, path, headers }: Request): Transfer {
  const controller = new AbortController();
  // If-Match would need the server's leave (CORS). The version of each answer is checked in any case.
  const { 'if-match': _, ...allowed } = headers;
  const response = fetch(origin + path, {
    headers: allowed,
    cache: 'no-store',
    signal: controller.signal,
  }).then(
    ({ status, headers, body }): Response => ({
      status,
      // The browser may have inflated a whole file, whose stated length is then wrong.
      header: (name) => (name === 'content-length' ? undefined : (headers.get(name) ?? undefined)),
      body: piecesOf(body),
    }),
    (cause) => {
      throw new Error('the server cannot be reached, or does not let this page read it (CORS)', { cause });
    },
  );
  return { response, cancel: () => controller.abort() };
}
