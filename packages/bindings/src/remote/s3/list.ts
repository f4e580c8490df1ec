// ListObjectsV2, page by page.

import { SunhitError } from '@sunhit/analysis';
import { TransientError } from '../errors.js';
import { textOf } from '../exchange.js';
import { withRetries } from '../retries.js';
import { Scope } from '../scope.js';
import { type Stamp, stampOf } from '../version.js';
import { elementOf } from '../xml.js';
import { type Bucket, parseS3 } from './bucket.js';

export interface ListedObject extends Stamp {
  /** As in `s3://bucket/key`. */
  address: string;
}

export interface ListOptions {
  signal?: AbortSignal;
  /** Gives each folder as one entry that ends with a slash, in place of the objects in it. */
  isShallow?: boolean;
}

interface Page {
  objects: ListedObject[];
  /** The parameters that ask for the next page, if there is one. */
  next?: Record<string, string>;
}

/** A page has at most 1,000 keys of 1,024 bytes, each of which may be encoded in three. */
const MOST_PAGE_BYTES = 16 << 20;

/** S3 encodes a key as a form does: a space as `+`, and a plus as `%2B`. */
function decodeKey(text: string): string {
  return /[%+]/.test(text)
    ? (new URLSearchParams(`k=${text.replaceAll('&', '%26')}`).get('k') as string)
    : text;
}

function parsePage(xml: string, bucket: string): Page {
  if (!/<\/ListBucketResult>\s*$/.test(xml)) {
    // S3 may send status 200 and then break off, or go on with an error.
    if (/<ListBucketResult|<Error>|^\s*$/.test(xml) || !xml.includes('</'))
      throw new TransientError('the listing is cut off');
    throw new SunhitError('unreadable-file', 'the answer is no S3 listing: check AWS_ENDPOINT_URL');
  }
  // Some stores ignore the wish for encoded keys.
  const isEncoded = elementOf(xml, 'EncodingType') === 'url';
  const keyIn = (entry: string, name: string): string =>
    (isEncoded ? decodeKey : String)(elementOf(entry, name) ?? '');
  const objects: ListedObject[] = xml
    .split('<CommonPrefixes>')
    .slice(1)
    .map((entry) => ({
      address: `s3://${bucket}/${keyIn(entry, 'Prefix')}`,
      size: 0,
      version: null,
      modifiedMs: null,
    }));
  let key = '';
  for (const entry of xml.split('<Contents>').slice(1)) {
    key = keyIn(entry, 'Key');
    const stamp = stampOf(
      Number(elementOf(entry, 'Size')),
      elementOf(entry, 'ETag'),
      elementOf(entry, 'LastModified'),
    );
    // Consoles store an empty object for each folder.
    if (!key.endsWith('/')) objects.push({ address: `s3://${bucket}/${key}`, ...stamp });
  }
  if (elementOf(xml, 'IsTruncated') !== 'true') return { objects };
  const token = elementOf(xml, 'NextContinuationToken');
  // A store that knows only the first version of the call goes on from a marker.
  return {
    objects,
    next: token ? { 'continuation-token': token } : { marker: keyIn(xml, 'NextMarker') || key },
  };
}

function fetchPage(bucket: Bucket, query: Record<string, string>, scope: Scope): Promise<Page> {
  const listing = bucket.resource('', { 'list-type': '2', 'encoding-type': 'url', ...query });
  const page = withRetries(listing.server, scope, async () =>
    parsePage(await textOf(await listing.get({}, scope), MOST_PAGE_BYTES), bucket.name),
  );
  // It is fetched ahead, and may fail before it is waited for.
  page.catch(() => {});
  return page;
}

/**
 * The objects whose address starts with `prefix`, in the server's order. One page is fetched ahead.
 * @throws SunhitError; with `endsRun`, for wrong keys or a missing bucket.
 */
export async function* listObjects(
  prefix: string,
  { signal, isShallow }: ListOptions = {},
): AsyncGenerator<ListedObject[]> {
  const { bucket, key } = parseS3(prefix);
  const query = { prefix: key, ...(isShallow && { delimiter: '/' }) };
  const scope = new Scope(signal);
  try {
    let asked: Page['next'];
    for (let page = fetchPage(bucket, query, scope); ; ) {
      const { objects, next } = await page;
      if (next && JSON.stringify(next) === JSON.stringify(asked))
        throw new SunhitError('unreadable-file', 'the server sends the same page of the listing again');
      if (next) [asked, page] = [next, fetchPage(bucket, { ...query, ...next }, scope)];
      if (objects.length > 0) yield objects;
      if (!next) return;
    }
  } finally {
    scope.close();
  }
}
