// Files on web servers: ranges, faults, versions and secrets.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { whenReady } from '../dist/io/pending.js';
import { readBytes } from '../dist/io/source.js';
import { collect, streamOf } from '../dist/io/streams.js';
import { nameOfUrl } from '../dist/remote/names.js';
import { stampOfUrl, withUrl } from '../dist/remote/open.js';
import { proxyFor } from '../dist/remote/proxy.js';
import { countTrafficIn } from '../dist/remote/traffic.js';
import { redirectOf } from '../dist/remote/web.js';
import { filesBehind, patternOf, s3Error, startFront } from './servers.js';

const [OLD, NEW] = [patternOf(900_000, 1), patternOf(900_000, 2)];
const PLACES = [0, 800_000, 400_000];
const partsOf = (bytes, places = PLACES) => places.map((at) => bytes.subarray(at, at + 999).toString('hex'));
const readParts = (source, places = PLACES) =>
  whenReady(() => places.map((at) => Buffer.from(readBytes(source, at, 999)).toString('hex')));
const readAll = async (source) => Buffer.from(await collect(streamOf(source)));
const without = (header) => () => (answer) => delete answer.headers[header];
const ignoreRange = (request) => void delete request.headers.range;

async function serve(bytes = OLD) {
  const files = new Map([['/a.h5', bytes]]);
  const front = await startFront(filesBehind(files));
  return { front, files, url: `${front.url}/a.h5` };
}

afterEach(() => void vi.unstubAllEnvs());

describe('a web server', () => {
  test('is asked for ranges of one version, and all traffic is counted', async () => {
    const { front, url } = await serve();
    const traffic = new BigInt64Array(2);
    countTrafficIn(traffic);
    const { version } = await stampOfUrl(url);
    expect(
      await withUrl(url, async (source) => [source.size, source.version, await readParts(source)]),
    ).toEqual([OLD.length, version, partsOf(OLD)]);
    expect(front.requests.map(({ headers }) => [headers.range, headers['if-match']])).toEqual([
      ['bytes=0-0', undefined],
      ['bytes=0-32767', undefined],
      ['bytes=797952-808191', `"${version}"`],
      ['bytes=397952-408191', `"${version}"`],
    ]);
    expect([...traffic].map(Number)).toEqual([4, front.bytes]);
  });

  test('streams a file in one more request', async () => {
    const { front, url } = await serve();
    expect(OLD.equals(await withUrl(url, readAll))).toBe(true);
    expect([front.requests.length, front.bytes]).toEqual([2, OLD.length]);
  });

  test.each([
    ['ignores Range', ignoreRange, 1],
    ['ignores Range and states no length', (request) => ignoreRange(request) ?? 'chunked', 1],
    ['ignores Range now and then', (request, count) => (count % 3 ? undefined : ignoreRange(request)), 3],
    ['gives no version', without('etag'), 2],
    ['hides Content-Range', without('content-range'), 2],
  ])('works if it %s', async (_, fault, requests) => {
    const { front, url } = await serve();
    front.fault = fault;
    expect(await withUrl(url, readParts)).toEqual(partsOf(OLD));
    expect(front.requests).toHaveLength(requests);
    expect(OLD.equals(await withUrl(url, readAll))).toBe(true);
  });

  test('may send shorter ranges than it is asked for', async () => {
    const { front, url } = await serve();
    front.fault = ({ headers }) => {
      const [first, last] = headers.range.match(/\d+/g).map(Number);
      headers.range = `bytes=${first}-${Math.min(last, first + 19_999)}`;
    };
    expect(OLD.equals(await withUrl(url, readAll))).toBe(true);
  });

  test('that ignores Range is read again only for a long way back in a large file', async () => {
    const large = patternOf(50e6);
    const { front, url } = await serve(large);
    front.fault = ignoreRange;
    await withUrl(url, async (source) => {
      for (const [at, requests] of [
        [49e6, 1],
        [30e6, 1],
        [1e6, 2],
        [2e6, 2],
      ]) {
        expect(await readParts(source, [at])).toEqual(partsOf(large, [at]));
        expect(front.requests).toHaveLength(requests);
      }
    });
  });

  test('may hold an empty file', async () => {
    const { url } = await serve(Buffer.alloc(0));
    expect(await withUrl(url, ({ size }) => size)).toBe(0);
  });
});

describe('a fault', () => {
  const FAULTS = {
    500: s3Error(500, 'InternalError'),
    502: s3Error(502, ''),
    429: s3Error(429, ''),
    SlowDown: s3Error(503, 'SlowDown'),
    RequestTimeout: s3Error(400, 'RequestTimeout'),
    reset: 'reset',
    short: 'short',
    stall: 'stall',
    'stall-body': 'stall-body',
  };

  test.each(Object.keys(FAULTS))('is overcome: %s', async (name) => {
    if (name.startsWith('stall')) vi.stubEnv('SUNHIT_TIMEOUT_S', '0.4');
    const { front, url } = await serve();
    front.fault = (_, count) => (count % 2 ? FAULTS[name] : undefined);
    expect(await withUrl(url, readParts)).toEqual(partsOf(OLD));
    expect(front.requests.length).toBeGreaterThanOrEqual(6);
  });

  test('in a long transfer costs only the rest of it, however often it comes', async () => {
    vi.stubEnv('AWS_MAX_ATTEMPTS', '2');
    const large = patternOf(20e6);
    const { front, url } = await serve(large);
    front.fault = (_, count) => (count > 1 && count < 5 ? 'short' : undefined);
    expect(large.equals(await withUrl(url, readAll))).toBe(true);
    expect(front.bytes).toBeLessThan(1.1 * large.length);
  });

  test('that stays is given up after growing waits, even if the reader catches it', async () => {
    vi.stubEnv('AWS_MAX_ATTEMPTS', '4');
    const { front, url } = await serve();
    const times = [];
    front.fault = (_, count) => count > 1 && times.push(performance.now()) && FAULTS.SlowDown;
    await expect(withUrl(url, (source) => readParts(source).catch(() => 'damaged'))).rejects.toMatchObject({
      code: 'unreadable-file',
      message: 'the server asks for fewer requests (503 SlowDown) (tried 4 times)',
    });
    expect(times).toHaveLength(4);
    expect(times[3] - times[2]).toBeGreaterThan(195);
  });

  test('is waited out for as long as the server asks', async () => {
    const { front, url } = await serve();
    front.fault = (_, count) => count === 1 && s3Error(503, '', { 'retry-after': '1' });
    const startMs = performance.now();
    await stampOfUrl(url);
    expect(performance.now() - startMs).toBeGreaterThan(990);
  });

  test('is given up after three stalls', async () => {
    vi.stubEnv('SUNHIT_TIMEOUT_S', '0.05');
    const { front, url } = await serve();
    front.fault = () => 'stall';
    await expect(stampOfUrl(url)).rejects.toThrow(`${front.url} stalled for 0.05 s (tried 3 times)`);
  });

  test('of a server that is down is soon not retried, until it answers again', async () => {
    vi.stubEnv('AWS_MAX_ATTEMPTS', '2');
    const { front, url } = await serve();
    front.fault = (_, count) => count !== 34 && 'reset';
    await Promise.allSettled(Array.from({ length: 16 }, () => stampOfUrl(url)));
    await expect(stampOfUrl(url)).rejects.toThrow(/broke the connection$/);
    await stampOfUrl(url);
    await expect(stampOfUrl(url)).rejects.toThrow('(tried 2 times)');
  });

  test.each([
    [404, 'no such file (HTTP 404)'],
    [403, 'access is denied (HTTP 403)'],
    [501, 'the server failed (HTTP 501)'],
  ])('with status %i is not retried', async (status, message) => {
    const { front, url } = await serve();
    front.fault = () => s3Error(status, '');
    await expect(stampOfUrl(url)).rejects.toMatchObject({ message });
    expect(front.requests).toHaveLength(1);
  });

  test('of a server that sends other bytes than were asked for is never read as data', async () => {
    vi.stubEnv('AWS_MAX_ATTEMPTS', '1');
    const { front, url } = await serve();
    front.fault = ({ headers }, count) => {
      if (count > 1) headers.range = 'bytes=800001-809999';
    };
    await expect(withUrl(url, readParts)).rejects.toThrow('another range');
  });

  test.each(['stall', s3Error(503, '', { 'retry-after': '29' })])(
    'does not delay a cancellation',
    async (fault) => {
      vi.stubEnv('SUNHIT_TIMEOUT_S', '999');
      const { front, url } = await serve();
      front.fault = () => fault;
      await expect(withUrl(url, readParts, { signal: AbortSignal.timeout(200) })).rejects.toMatchObject({
        code: 'aborted',
      });
    },
    20_000,
  );
});

describe('a file that is replaced while it is read', () => {
  const dated = (files) => (answer) => {
    delete answer.headers.etag;
    answer.headers['last-modified'] = new Date(files.get('/a.h5') === OLD ? 1e12 : 2e12).toUTCString();
  };

  test.each([
    ['by its ETag', () => undefined],
    ['by its date', (files) => dated(files)],
    ['by the server', (_, count) => count === 3 && s3Error(412, 'PreconditionFailed')],
  ])('is noticed %s, and read again', async (_, fault) => {
    const { front, files, url } = await serve();
    front.fault = (_, count) => {
      if (count === 3) files.set('/a.h5', NEW);
      return fault(files, count);
    };
    expect(await withUrl(url, readParts)).toEqual(partsOf(NEW));
  });

  test('is not resumed from the new version', async () => {
    const { front, files, url } = await serve();
    front.fault = (request, count) => {
      ignoreRange(request);
      if (count === 2) files.set('/a.h5', NEW);
      return count === 1 && 'short';
    };
    expect(NEW.equals(await withUrl(url, readAll))).toBe(true);
  });

  test('again and again is given up', async () => {
    const { front, files, url } = await serve();
    front.fault = (_, count) => void files.set('/a.h5', patternOf(OLD.length, count));
    await expect(withUrl(url, readParts)).rejects.toThrow('it was replaced while it was read');
    expect(front.requests).toHaveLength(6);
  });
});

describe('secrets', () => {
  test.each([
    ['https://ann:hush@Host/a b.h5?X-Amz-Credential=hush&X-Amz-Signature=hush#hush', 'https://host/a%20b.h5'],
    ['https://host/a.h5?sv=1&se=2&sr=b&sp=r&sig=hush', 'https://host/a.h5'],
    [
      'http://host:81/a.h5?AWSAccessKeyId=hush&Expires=1&Signature=hush&access_token=hush',
      'http://host:81/a.h5',
    ],
    ['https://ann:hu/sh@host:port/a.h5?token=hush', 'https://host:port/a.h5'],
    ['s3://KEY:hu/sh@bucket/a.h5', 's3://bucket/a.h5'],
    ['s3://bucket/12:00 @+%20?#.h5', 's3://bucket/12:00 @+%20?#.h5'],
    [new URL('s3://bucket/ä b+%25.h5'), 's3://bucket/ä b+%.h5'],
  ])('are not in the name of %s', (url, name) => {
    expect(nameOfUrl(url)).toBe(name);
  });

  test('are left out of a query that chooses the file, which still tells files apart', () => {
    const [one, again, other] = ['id=1&token=a', 'token=b&id=1', 'id=2&token=a'].map((query) =>
      nameOfUrl(`https://host/get?${query}`),
    );
    expect(one).toMatch(/^https:\/\/host\/get#[0-9a-f]{16}$/);
    expect(again).toBe(one);
    expect(other).not.toBe(one);
  });

  test('are sent to their server, and not to the one that it redirects to', async () => {
    const { front, url } = await serve();
    const gate = await startFront(() =>
      s3Error(302, '', { location: `${url}?pass=${gate.requests.length}` }),
    );
    front.fault = (request, count) => count > 2 && request.url.endsWith('=1') && s3Error(403, '');
    expect(await withUrl(`${gate.url.replace('//', '//ann:h%C3%BCsh@')}/b?sig=1`, readParts)).toEqual(
      partsOf(OLD),
    );
    const sent = {
      url: '/b?sig=1',
      headers: { authorization: `Basic ${Buffer.from('ann:hüsh').toString('base64')}` },
    };
    expect(gate.requests).toMatchObject([sent, sent]);
    expect(front.requests.map(({ headers }) => headers.authorization)).toEqual(Array(4).fill(undefined));
  });
});

test('redirects have an end', async () => {
  const front = await startFront(() => s3Error(307, '', { location: 'again' }));
  await expect(stampOfUrl(`${front.url}/a`)).rejects.toThrow('redirects without end');
});

// These two only look at addresses, and send nothing.
test.each(['file:///a.h5', 'http://169.254.1.1/', 'http://[fe80::1]/'])(
  'a redirect to %s is not followed',
  (location) => {
    expect(() => redirectOf({ status: 302, header: () => location }, 'https://host/')).toThrow(
      'does not follow',
    );
  },
);

test('a proxy is chosen as curl chooses it', () => {
  const environment = {
    HTTPS_PROXY: 'proxy:3128',
    http_proxy: 'http://plain',
    no_proxy: '.met.example, store:9000',
  };
  const hosts = ['https://a.example', 'http://a.example', 'https://amet.example', 'https://store'];
  expect(hosts.map((url) => proxyFor(new URL(url), environment).host)).toEqual([
    'proxy:3128',
    'plain',
    'proxy:3128',
    'proxy:3128',
  ]);
  for (const url of [
    'https://met.example',
    'https://s3.met.example',
    'https://store:9000',
    'http://127.0.0.1:1',
  ])
    expect(proxyFor(new URL(url), environment)).toBeUndefined();
  expect(() => proxyFor(new URL(hosts[0]), { https_proxy: 'socks5://ann:hush@proxy' })).toThrow(
    /^https_proxy must be an http/,
  );
});
