import { AccessError } from './errors.js';
import type { Environment } from './transport.js';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

function isExempt({ hostname, host }: URL, exemptions: string): boolean {
  return exemptions
    .toLowerCase()
    .split(/[\s,]+/)
    .map((entry) => entry.replace(/^\*?\./, ''))
    .some((entry) => entry === '*' || [hostname, host].some((name) => `.${name}`.endsWith(`.${entry}`)));
}

/** The proxy that `https_proxy`, `http_proxy` and `no_proxy` choose, as curl reads them. This machine needs none. */
export function proxyFor(url: URL, environment: Environment): URL | undefined {
  const setting = (name: string): string => environment[name] || environment[name.toUpperCase()] || '';
  const name = `${url.protocol.slice(0, -1)}_proxy`;
  const proxy = setting(name);
  if (!proxy || LOOPBACK.test(url.hostname) || isExempt(url, setting('no_proxy'))) return undefined;
  const address = proxy.includes('://') ? proxy : `http://${proxy}`;
  // The value is not shown, since it may hold a password.
  if (!/^https?:/i.test(address) || !URL.canParse(address))
    throw new AccessError(`${name} must be an http:// or https:// address`);
  return new URL(address);
}
