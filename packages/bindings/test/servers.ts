// Servers on 127.0.0.1 for the tests of remote files: a front that adds faults, and what stands behind it.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { devNull } from 'node:os';
import { buffer } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { onTestFinished } from 'vitest';

export function s3Error(status, code, headers = {}, more = '') {
  return { status, headers, body: Buffer.from(`<Error><Code>${code}</Code>${more}</Error>`) };
}

/** A web server for a Map from paths to bytes, which may change. It knows Range, but not If-Match. */
export function filesBehind(files) {
  const etags = new WeakMap();
  return ({ url, headers }) => {
    const whole = files.get(url.replace(/\?.*/, ''));
    if (!whole) return { status: 404, headers: {}, body: Buffer.from(`No ${url} here`) };
    if (!etags.has(whole)) etags.set(whole, `"${createHash('md5').update(whole).digest('hex')}"`);
    const etag = etags.get(whole);
    const [, first, last] = /bytes=(\d+)-(\d+)/.exec(headers.range ?? '')?.map(Number) ?? [];
    if (first === undefined) return { status: 200, headers: { etag }, body: whole };
    if (first >= whole.length) return { status: 416, headers: {}, body: Buffer.alloc(0) };
    const body = whole.subarray(first, last + 1);
    const range = `bytes ${first}-${first + body.length - 1}/${whole.length}`;
    return { status: 206, headers: { etag, 'content-range': range }, body };
  };
}

/** Passes requests on to another port as they are, so that their signatures hold. */
export function portBehind(port) {
  return async ({ url, headers }) => {
    const [answer] = await once(get({ host: '127.0.0.1', port, path: url, headers }), 'response');
    const { 'transfer-encoding': _, ...kept } = answer.headers;
    return { status: answer.statusCode, headers: kept, body: await buffer(answer) };
  };
}

/**
 * Serves until the test ends. `front.fault(request, count)` may change the request, and may return:
 * an answer of its own; a function that changes the true answer; 'reset' or 'stall' before the answer;
 * 'short' or 'stall-body' halfway through it; or 'chunked' for an answer of no stated length.
 */
export async function startFront(behind, tls?) {
  const front = {
    url: '',
    requests: [],
    bytes: 0,
    delayMs: 0,
    mostAtOnce: 0,
    fault: (_request, _count) => undefined,
  };
  let atOnce = 0;
  const server = (tls ? createSecureServer(tls) : createServer()).on('request', async (request, response) => {
    front.requests.push({ url: request.url, headers: { ...request.headers } });
    front.mostAtOnce = Math.max(front.mostAtOnce, ++atOnce);
    response.on('close', () => atOnce--);
    const fault = await front.fault(request, front.requests.length);
    if (front.delayMs) await setTimeout(front.delayMs);
    if (fault === 'reset') return request.socket.resetAndDestroy();
    if (fault === 'stall') return;
    const answer = fault?.status ? fault : await behind(request);
    if (typeof fault === 'function') fault(answer);
    const { status, headers, body } = answer;
    response.writeHead(status, fault === 'chunked' ? headers : { ...headers, 'content-length': body.length });
    const sent = fault === 'short' || fault === 'stall-body' ? body.subarray(0, body.length >> 1) : body;
    front.bytes += sent.length;
    response.write(sent, () => fault === 'short' && request.socket.end());
    if (sent === body) response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  front.url = `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}`;
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return front;
}

/** Bytes in which no two places look alike. */
export function patternOf(size, seed = 1) {
  const words = new Uint32Array(Math.ceil(size / 4));
  for (let i = 0; i < words.length; i++) words[i] = Math.imul(i + seed, 0x9e3779b1) ^ (seed * 0x01010101);
  return Buffer.from(words.buffer, 0, size);
}

/** Variables that shut out the user's own AWS settings, and send every request to `endpoint`. */
export function awsVariables(endpoint, more = {}) {
  const own = Object.keys(process.env).filter((name) => name.startsWith('AWS_'));
  return {
    ...Object.fromEntries(own.map((name) => [name, ''])),
    AWS_CONFIG_FILE: devNull,
    AWS_SHARED_CREDENTIALS_FILE: devNull,
    AWS_ENDPOINT_URL: endpoint,
    ...more,
  };
}

export function listingOf(entries, more = '<IsTruncated>false</IsTruncated>') {
  const contents = entries.map(
    ([key, size = 1, etag = 'e']) =>
      `<Contents><Key>${key}</Key><ETag>&quot;${etag}&#34;</ETag><Size>${size}</Size></Contents>`,
  );
  return {
    status: 200,
    headers: {},
    body: Buffer.from(`<ListBucketResult xmlns="">${more}${contents.join('')}</ListBucketResult>\n`),
  };
}
