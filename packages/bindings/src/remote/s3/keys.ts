// Keys come from the environment or from a profile. No metadata service of a cloud is ever asked.

import { AccessError } from '../errors.js';
import type { Environment, Machine } from '../transport.js';
import type { Profile } from './profile.js';

export interface Keys {
  id: string;
  secret: string;
  token?: string;
}

export interface KeySource {
  /** Completes "the keys in …". */
  origin: string;
  get(): Keys | Promise<Keys>;
}

const RENEWAL_MS = 5 * 60_000;
const LEAST_USE_MS = 10_000;
/** Profiles whose keys only the AWS command can get. */
const FOREIGN_SETTINGS = ['role_arn', 'sso_session', 'sso_start_url', 'login_session'];

function checkedKeys(origin: string, ...parts: unknown[]): Keys {
  const [id, secret, token] = parts.map((part) => (typeof part === 'string' && part.trim()) || undefined);
  if (!id || !secret)
    throw new AccessError(`the keys in ${origin} lack the ${id ? 'secret key' : 'access key id'}`);
  if (/[^!-~]/.test(id + (token ?? '')))
    throw new AccessError(`the keys in ${origin} hold a character that no key has`);
  return { id, secret, token };
}

function fixedKeys(origin: string, ...parts: unknown[]): KeySource {
  const keys = checkedKeys(origin, ...parts);
  return { origin, get: () => keys };
}

/** The command of `credential_process` runs again shortly before its keys expire. */
function processKeys(origin: string, command: string, machine: Machine): KeySource {
  let keys: Promise<Keys>;
  let renewalMs = 0;
  async function obtain(): Promise<Keys> {
    // Neither the command nor its output is shown, since both may hold secrets.
    const output = await machine
      .run(command)
      .then((text) => ({ ...JSON.parse(text) }))
      .catch(() =>
        Promise.reject(
          new AccessError(`the credential_process of ${origin} gives no keys; run it to see why`),
        ),
      );
    if (output.Expiration)
      renewalMs = Math.max(Date.parse(output.Expiration) - RENEWAL_MS, Date.now() + LEAST_USE_MS);
    return checkedKeys(origin, output.AccessKeyId, output.SecretAccessKey, output.SessionToken);
  }
  return {
    origin,
    get() {
      if (Date.now() >= renewalMs) [renewalMs, keys] = [Number.POSITIVE_INFINITY, obtain()];
      return keys;
    },
  };
}

/**
 * @returns Undefined if there are no keys: requests then go unsigned, as public buckets allow.
 * @throws AccessError if keys are meant to be used, but are incomplete or out of reach.
 */
export function findKeys(
  environment: Environment,
  profile: Profile,
  machine: Machine,
): KeySource | undefined {
  const { AWS_ACCESS_KEY_ID: id, AWS_SECRET_ACCESS_KEY: secret, AWS_SESSION_TOKEN: token } = environment;
  if (/^(yes|true|on|1)$/i.test(environment.AWS_NO_SIGN_REQUEST ?? '')) return undefined;
  if (id || secret) return fixedKeys('AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY', id, secret, token);
  const { values } = profile;
  const origin = `the AWS profile "${profile.name}"`;
  const foreign = FOREIGN_SETTINGS.find((name) => values[name]);
  if (foreign) {
    throw new AccessError(
      `${origin} uses ${foreign}. Get its keys with: eval "$(aws configure export-credentials --format env)". ` +
        'For a public bucket, set AWS_NO_SIGN_REQUEST=yes',
    );
  }
  if (values.aws_access_key_id || values.aws_secret_access_key)
    return fixedKeys(
      origin,
      values.aws_access_key_id,
      values.aws_secret_access_key,
      values.aws_session_token,
    );
  return values.credential_process ? processKeys(origin, values.credential_process, machine) : undefined;
}
