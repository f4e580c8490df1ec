import { AccessError } from '../errors.js';
import type { Environment, Machine } from '../transport.js';
import { findKeys, type KeySource } from './keys.js';
import { readProfile } from './profile.js';

export interface S3Settings {
  /** Of a store other than Amazon's. */
  endpoint?: URL;
  /** Where a bucket is looked for first. */
  region: string;
  keys?: KeySource;
  /** The user agrees to pay for reading a Requester Pays bucket. */
  isPayer: boolean;
}

/** It becomes part of a host's name. */
export const REGION = /^[\w-]+$/;

/** All that the settings depend on. */
export const SETTING_VARIABLES =
  `HOME AWS_PROFILE AWS_DEFAULT_PROFILE AWS_CONFIG_FILE AWS_SHARED_CREDENTIALS_FILE
  AWS_ACCESS_KEY_ID AWS_SECRET_ACCESS_KEY AWS_SESSION_TOKEN AWS_NO_SIGN_REQUEST AWS_REQUEST_PAYER
  AWS_REGION AWS_DEFAULT_REGION AWS_ENDPOINT_URL AWS_ENDPOINT_URL_S3`.split(/\s+/);

/** In the order of precedence that the AWS command has. */
export function s3Settings(environment: Environment, machine: Machine | undefined): S3Settings {
  const profile = readProfile(environment, machine);
  const region =
    environment.AWS_REGION || environment.AWS_DEFAULT_REGION || profile.values.region || 'us-east-1';
  const endpoint =
    environment.AWS_ENDPOINT_URL_S3 ||
    environment.AWS_ENDPOINT_URL ||
    profile.services['s3.endpoint_url'] ||
    profile.values.endpoint_url;
  if (!REGION.test(region)) throw new AccessError(`"${region}" is not the name of an AWS region`);
  if (endpoint && !(/^https?:\/\//i.test(endpoint) && URL.canParse(endpoint)))
    throw new AccessError('the S3 endpoint (AWS_ENDPOINT_URL) must be an https:// or http:// address');
  return {
    endpoint: endpoint ? new URL(endpoint) : undefined,
    region,
    keys: machine && findKeys(environment, profile, machine),
    isPayer: environment.AWS_REQUEST_PAYER === 'requester',
  };
}

/** The address of a bucket, which a slash and a key may follow. */
export function bucketBase(bucket: string, region: string, endpoint?: URL): { origin: string; path: string } {
  if (endpoint)
    return { origin: endpoint.origin, path: `${endpoint.pathname.replace(/\/+$/, '')}/${bucket}` };
  const host = `s3.${region}.amazonaws.com${region.startsWith('cn-') ? '.cn' : ''}`;
  // Amazon's certificate does not cover a name with dots, and old names may be no host names at all.
  return /^[a-z0-9-]+$/.test(bucket)
    ? { origin: `https://${bucket}.${host}`, path: '' }
    : { origin: `https://${host}`, path: `/${bucket}` };
}
