// Serves a folder as the bucket "bench" on 127.0.0.1, as a distant store would: each answer comes after a delay.
// Run as `node remote-server.js FOLDER DELAY_MS`, it prints its port. /traffic tells what it has sent since last asked.

import { createReadStream, readdirSync, statSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join, relative } from 'node:path';

const PAGE_KEYS = 1000;

const [folder, delayMs] = process.argv.slice(2);
const sizes = new Map(
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name))
    .sort()
    .map((path) => [relative(folder, path), statSync(path).size]),
);
let traffic = { requests: 0, bytes: 0 };

function listing(query: URLSearchParams): string {
  const keys = [...sizes.keys()].filter((key) => key.startsWith(query.get('prefix') ?? ''));
  const start = Number(query.get('continuation-token'));
  const end = start + PAGE_KEYS;
  const contents = keys
    .slice(start, end)
    .map(
      (key) =>
        `<Contents><Key>${encodeURIComponent(key)}</Key><ETag>"1"</ETag><Size>${sizes.get(key)}</Size></Contents>`,
    );
  const next = `<IsTruncated>${end < keys.length}</IsTruncated><NextContinuationToken>${end}</NextContinuationToken>`;
  return `<ListBucketResult><EncodingType>url</EncodingType>${next}${contents.join('')}</ListBucketResult>`;
}

function answer(request: IncomingMessage, response: ServerResponse): unknown {
  const { pathname, searchParams } = new URL(request.url ?? '', 'http://127.0.0.1');
  traffic.requests++;
  if (searchParams.has('list-type')) {
    const xml = listing(searchParams);
    traffic.bytes += xml.length;
    return response.end(xml);
  }
  const key = decodeURIComponent(pathname).slice('/bench/'.length);
  const size = sizes.get(key);
  if (!size) return response.writeHead(size === 0 ? 200 : 404, { 'content-length': 0 }).end();
  const [start, last] = request.headers.range?.match(/\d+/g)?.map(Number) ?? [0, size];
  const end = Math.min(last, size - 1);
  traffic.bytes += end + 1 - start;
  response.writeHead(206, {
    etag: '"1"',
    'content-range': `bytes ${start}-${end}/${size}`,
    'content-length': end + 1 - start,
  });
  return createReadStream(join(folder, key), { start, end, highWaterMark: 1 << 20 }).pipe(response);
}

const server = createServer((request, response) => {
  if (request.url !== '/traffic') return void setTimeout(answer, Number(delayMs), request, response);
  response.end(JSON.stringify(traffic));
  traffic = { requests: 0, bytes: 0 };
}).listen(0, '127.0.0.1', () => console.log((server.address() as AddressInfo).port));
