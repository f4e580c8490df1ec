// Requests to a bucket. The error codes are those of the S3 API Reference, under "Error responses".

import { SunhitError } from '@sunhit/analysis';
import { environment, machine } from '#remote';
import { AccessError, RefusalError, TransientError } from '../errors.js';
import { exchange, type Reply, type Resource } from '../exchange.js';
import { errorOf, labelOf, type Refusal, refusalOf } from '../refusals.js';
import type { Scope } from '../scope.js';
import type { Request } from '../transport.js';
import { isSuccess, MOST_REDIRECTS, redirectOf } from '../web.js';
import { elementOf } from '../xml.js';
import { bucketBase, REGION, type S3Settings, SETTING_VARIABLES, s3Settings } from './settings.js';
import { canonicalQuery, sign, uriEncode } from './sign.js';

/** Each completes "the keys in …". */
const KEY_FAULTS = new Map([
  ['InvalidAccessKeyId', 'are not known to the server'],
  ['SignatureDoesNotMatch', 'have a wrong secret key'],
  ['ExpiredToken', 'have expired'],
  ['TokenRefreshRequired', 'have expired'],
  ['InvalidToken', 'have an invalid session token'],
  ['InvalidSecurity', 'are not valid'],
  ['AuthorizationHeaderMalformed', 'are malformed, or AWS_REGION is wrong'],
  ['AccountProblem', 'belong to an account that is blocked'],
  ['NotSignedUp', 'belong to an account that is not signed up for S3'],
  ['UserSuspended', 'belong to an account that is blocked'],
]);
/** A gateway may tidy such a path, and so spoil the signature of this one key. */
const UNTIDY_PATH = /\/\.{0,2}\//;
const FORBIDDEN = 403;

export class Bucket {
  readonly name: string;
  private readonly settings: S3Settings;
  private region: string;
  /** The server's clock less ours, once it has complained. */
  private clockOffsetMs = 0;

  constructor(name: string, settings: S3Settings) {
    this.name = name;
    this.settings = settings;
    this.region = settings.region;
  }

  /** An object; or with an empty key and a query, a listing. */
  resource(key: string, query: Record<string, string> = {}): Resource {
    const path = key && `/${uriEncode(key).replaceAll('%2F', '/')}`;
    const search = canonicalQuery(query);
    return {
      server: `s3://${this.name}`,
      get: (headers, scope) => this.get(path, search && `?${search}`, headers, scope),
    };
  }

  private async get(path: string, search: string, headers: Request['headers'], scope: Scope): Promise<Reply> {
    const { endpoint, keys, isPayer } = this.settings;
    let redirect: URL | undefined;
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const { region } = this;
      const base = bucketBase(this.name, region, endpoint);
      let request: Request = {
        origin: redirect?.origin ?? base.origin,
        path: redirect ? redirect.pathname + redirect.search : (base.path + path || '/') + search,
        headers: isPayer ? { ...headers, 'x-amz-request-payer': 'requester' } : headers,
      };
      // The session token goes to no other server than the one that it was given for.
      const isTrusted = endpoint
        ? request.origin === base.origin
        : /^https:.*\.amazonaws\.com(\.cn)?$/.test(request.origin);
      if (keys && machine && isTrusted)
        request = sign(request, await keys.get(), region, Date.now() + this.clockOffsetMs, machine);
      const reply = await exchange(request, scope);
      if (isSuccess(reply)) return reply;
      const refusal = await refusalOf(reply);
      const named = reply.header('x-amz-bucket-region') ?? elementOf(refusal.body, 'Region') ?? region;
      if (named !== region && REGION.test(named) && reply.status < 500)
        [this.region, redirect] = [named, undefined];
      else {
        redirect = redirectOf(reply, request.origin + request.path);
        if (!redirect) throw this.errorOf(refusal, path);
      }
    }
    throw new AccessError(`the server of the bucket "${this.name}" redirects without end`);
  }

  private errorOf(refusal: Refusal, path: string): Error {
    const { endpoint, keys } = this.settings;
    const { code, status, header } = refusal;
    const label = `(${labelOf(refusal)})`;
    if (code === 'RequestTimeTooSkewed') {
      this.clockOffsetMs = Date.parse(header('date') ?? '') - Date.now() || 0;
      return new TransientError(`this machine's clock is wrong ${label}`);
    }
    if (code === 'NoSuchBucket' || code === 'InvalidBucketName')
      return new AccessError(
        `there is no bucket "${this.name}" at ${endpoint?.origin ?? 'Amazon S3'} ${label}`,
      );
    if (code === 'PermanentRedirect' || code === 'IllegalLocationConstraintException')
      return new AccessError(`the bucket "${this.name}" is in another region: set AWS_REGION ${label}`);
    if (code === 'AllAccessDisabled')
      return new AccessError(`all access to the bucket "${this.name}" is disabled ${label}`);
    if (keys && KEY_FAULTS.has(code) && !(code === 'SignatureDoesNotMatch' && UNTIDY_PATH.test(path)))
      return new AccessError(`the keys in ${keys.origin} ${KEY_FAULTS.get(code)} ${label}`);
    if (status !== FORBIDDEN || (code && code !== 'AccessDenied')) return errorOf(refusal);
    const who = keys
      ? `to the keys in ${keys.origin}`
      : 'without keys: set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE';
    return new RefusalError(status, `access is denied ${who} ${label}`);
  }
}

let known: { variables: string; settings: S3Settings; buckets: Map<string, Bucket> } | undefined;

/**
 * The bucket and the key of an `s3://` address. A bucket is kept, with its region, while the AWS variables stay the same.
 * @throws AccessError for unusable settings, and SunhitError for an address without a bucket.
 */
export function parseS3(address: string): { bucket: Bucket; key: string } {
  const [, name, key = ''] = /^s3:\/\/([\w.-]+)(?:\/(.*))?$/is.exec(address) ?? [];
  if (!name)
    throw new SunhitError(
      'invalid-argument',
      'not of the form s3://bucket/key; keys belong in the environment',
    );
  const variables = SETTING_VARIABLES.map((variable) => environment[variable]).join('\n');
  if (known?.variables !== variables)
    known = { variables, settings: s3Settings(environment, machine), buckets: new Map() };
  const bucket = known.buckets.get(name) ?? new Bucket(name, known.settings);
  known.buckets.set(name, bucket);
  return { bucket, key };
}

export function s3Object(address: string): Resource {
  const { bucket, key } = parseS3(address);
  if (key === '' || key.endsWith('/')) throw new SunhitError('unreadable-file', 'is a folder');
  return bucket.resource(key);
}
