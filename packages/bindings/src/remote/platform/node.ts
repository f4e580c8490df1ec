// node:http takes two thirds of the CPU that fetch takes, and sends a path without tidying it.

import type { ClientRequest } from 'node:http';
import type { RequestOptions } from 'node:https';
import type { SecureContext } from 'node:tls';
import { encodingOf } from '../../io/encoding.js';
import { AccessError } from '../errors.js';
import { proxyFor } from '../proxy.js';
import type { Environment, Machine, Request, Response, Transfer } from '../transport.js';

// A bundler would move `import` statements to the top, and every scan of local files would then load these.
const http = process.getBuiltinModule('node:http');
const https = process.getBuiltinModule('node:https');
const tls = process.getBuiltinModule('node:tls');
const { createHash, createHmac } = process.getBuiltinModule('node:crypto');
const { readFileSync } = process.getBuiltinModule('node:fs');
const { homedir } = process.getBuiltinModule('node:os');
const { urlToHttpOptions } = process.getBuiltinModule('node:url');
const { promisify } = process.getBuiltinModule('node:util');

export const environment: Environment = process.env;

function readText(path: string): string | undefined {
  try {
    // PowerShell writes UTF-16.
    const bytes = readFileSync(path);
    return new TextDecoder(encodingOf(bytes)).decode(bytes);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw new AccessError(`${path} cannot be read (${code})`);
  }
}

export const machine: Machine | undefined = {
  get home() {
    return homedir();
  },
  readText,
  run: async (command) =>
    (await promisify(process.getBuiltinModule('node:child_process').exec)(command)).stdout,
  sha256Hex: (text) => createHash('sha256').update(text).digest('hex'),
  hmacSha256: (key, text) => createHmac('sha256', key).update(text).digest(),
  hex: (bytes) => Buffer.from(bytes).toString('hex'),
};

/** Shorter than the 5 s after which Apache and Node close an idle connection, so that none is used as it closes. */
const IDLE_MS = 4000;
const REMEMBERED_ORIGINS = 256;

const routes = new Map<string, Promise<RequestOptions>>();

let trusted: { secureContext: SecureContext } | undefined;

/** The certificates of AWS_CA_BUNDLE are trusted beside the usual ones. Parsing them all is slow, and is done once. */
function authorities(): typeof trusted {
  const { AWS_CA_BUNDLE: bundle, NODE_EXTRA_CA_CERTS: extra } = environment;
  if (trusted || !bundle) return trusted;
  const own = readText(bundle);
  if (own === undefined) throw new AccessError(`there is no file ${bundle}, which AWS_CA_BUNDLE names`);
  trusted = {
    secureContext: tls.createSecureContext({
      ca: [...tls.rootCertificates, own, (extra && readText(extra)) || own],
    }),
  };
  return trusted;
}

async function newRoute(origin: string): Promise<RequestOptions> {
  const url = new URL(origin);
  const { protocol, hostname, port } = urlToHttpOptions(url);
  const [proxy, pooling] = [proxyFor(url, environment), { keepAlive: true, timeout: IDLE_MS }];
  if (protocol === 'http:') {
    const agent = proxy
      ? new (await import('http-proxy-agent')).HttpProxyAgent(proxy, pooling)
      : new http.Agent(pooling);
    return { protocol, hostname, port, agent };
  }
  const route = { protocol, hostname, port, ...authorities() };
  if (!proxy) return { ...route, agent: new https.Agent(pooling) };
  return {
    ...route,
    agent: new (await import('https-proxy-agent')).HttpsProxyAgent(proxy, pooling),
    // For a server that is given by its IP address, the agent would check the certificate against another name.
    checkServerIdentity: (_name, certificate) => tls.checkServerIdentity(hostname as string, certificate),
  };
}

function routeTo(origin: string): Promise<RequestOptions> {
  if (routes.size >= REMEMBERED_ORIGINS) routes.clear();
  const route = routes.get(origin) ?? newRoute(origin);
  routes.set(origin, route);
  return route;
}

export function send({ origin, path, headers }: Request): Transfer {
  let request: ClientRequest | undefined;
  let fail: (error: Error) => void;
  let isCancelled = false;
  const response = new Promise<Response>((resolve, reject) => {
    fail = reject;
    const start = (route: RequestOptions): void => {
      if (isCancelled) return;
      const options = {
        ...route,
        path,
        headers: { 'user-agent': 'sunhit', 'accept-encoding': 'identity', ...headers },
      };
      request = (route.protocol === 'https:' ? https : http).get(options, (message) =>
        resolve({
          status: message.statusCode as number,
          header: (name) => message.headers[name] as string | undefined,
          body: message,
        }),
      );
      request.on('error', reject);
    };
    routeTo(origin).then(start).catch(reject);
  });
  return {
    response,
    cancel() {
      isCancelled = true;
      // A request that still waits for its connection would report nothing until it has one.
      if (!request?.socket) fail(new Error('cancelled'));
      request?.destroy();
    },
  };
}
