// The AWS conventions, and the answers of S3 that Ceph does not give. cli/test/s3.test.ts has the real server.
import { AwsV4Signer } from 'aws4fetch';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { stampOfUrl } from '../dist/remote/open.js';
import { machine } from '../dist/remote/platform/node.js';
import { listObjects } from '../dist/remote/s3/list.js';
import { bucketBase, s3Settings } from '../dist/remote/s3/settings.js';
import { awsVariables, filesBehind, listingOf, s3Error, startFront } from './servers.js';

const KEYS = { AWS_ACCESS_KEY_ID: 'ID', AWS_SECRET_ACCESS_KEY: 'hush', AWS_SESSION_TOKEN: 'token' };

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

describe('settings', () => {
  const FILES = {
    '/home/.aws/config': `
[default]
region = eu-north-1 # Stockholm
[profile store]\r
endpoint_url = https://all.example\r
services = own\r
aws_access_key_id = overridden
s3 =
  region = nested
[services own]
s3 =
  endpoint_url = https://s3.example
[profile plain]
  Region=eu-west-2
  endpoint_url = https://all.example
[profile role]
role_arn = arn
[profile process]
credential_process = get-keys --now`,
    '/home/.aws/credentials': `[default]
aws_access_key_id = A
aws_secret_access_key = a/+#=
; aws_session_token = old
[store]
aws_access_key_id = B
aws_secret_access_key = b
aws_session_token = t==`,
  };
  const settings = (environment, run?) =>
    s3Settings(environment, { home: '/home', readText: (path) => FILES[path], run });
  const summary = (environment) => {
    const { region, endpoint, keys } = settings(environment);
    return [region, endpoint?.host, keys && Object.values(keys.get()).join(' ').trim()];
  };

  test.each([
    [{}, ['eu-north-1', undefined, 'A a/+#=']],
    [{ AWS_PROFILE: 'store' }, ['us-east-1', 's3.example', 'B b t==']],
    [{ AWS_DEFAULT_PROFILE: 'plain' }, ['eu-west-2', 'all.example', undefined]],
    [
      { AWS_PROFILE: 'store', AWS_ENDPOINT_URL: 'http://env', AWS_DEFAULT_REGION: 'x', ...KEYS },
      ['x', 'env', 'ID hush token'],
    ],
    [
      {
        AWS_ENDPOINT_URL: 'http://env',
        AWS_ENDPOINT_URL_S3: 'http://s3',
        AWS_REGION: 'y',
        AWS_DEFAULT_REGION: 'x',
      },
      ['y', 's3', 'A a/+#='],
    ],
    [{ AWS_NO_SIGN_REQUEST: 'YES', ...KEYS }, ['eu-north-1', undefined, undefined]],
    [{ AWS_CONFIG_FILE: '/none', AWS_SHARED_CREDENTIALS_FILE: '/none' }, ['us-east-1', undefined, undefined]],
  ])('%j', (environment, expected) => {
    expect(summary(environment)).toEqual(expected);
  });

  test.each([
    [{ AWS_PROFILE: 'typo' }, 'there is no AWS profile "typo"'],
    [{ AWS_PROFILE: 'role' }, 'aws configure export-credentials'],
    [{ AWS_ACCESS_KEY_ID: 'ID' }, 'lack the secret key'],
    [{ ...KEYS, AWS_SESSION_TOKEN: 'two\nlines' }, 'a character that no key has'],
    [{ AWS_ENDPOINT_URL: 'store:9000' }, 'must be an https:// or http:// address'],
    [{ AWS_REGION: 'a.example/' }, 'not the name of an AWS region'],
  ])('%j is refused', (environment, message) => {
    expect(() => settings(environment)).toThrow(message);
  });

  test('a credential_process runs again before its keys expire, and its output is never shown', async () => {
    vi.useFakeTimers({ now: 0 });
    const output = (id) =>
      JSON.stringify({ AccessKeyId: id, SecretAccessKey: 's', Expiration: '1970-01-01T01:00:00Z' });
    const run = vi
      .fn()
      .mockResolvedValueOnce(output('one'))
      .mockResolvedValueOnce(output('two'))
      .mockResolvedValue('hush');
    const { keys } = settings({ AWS_PROFILE: 'process' }, run);
    const at = (minute) => vi.setSystemTime(minute * 60_000) && keys.get();
    expect([(await at(0)).id, (await at(54)).id, (await at(56)).id]).toEqual(['one', 'one', 'two']);
    await expect(at(57)).rejects.toThrow(
      /^the credential_process of the AWS profile "process" gives no keys; run it to see why$/,
    );
    expect(run).toHaveBeenCalledWith('get-keys --now');
    expect(await machine.run('echo keys')).toBe('keys\n');
  });

  // Nothing is sent to these.
  test.each([
    ['radar', 'eu-west-1', undefined, 'https://radar.s3.eu-west-1.amazonaws.com'],
    ['radar.example', 'us-east-1', undefined, 'https://s3.us-east-1.amazonaws.com/radar.example'],
    ['radar', 'cn-north-1', undefined, 'https://radar.s3.cn-north-1.amazonaws.com.cn'],
    ['radar', 'eu-west-1', new URL('http://store:9000/s3/'), 'http://store:9000/s3/radar'],
  ])('the bucket %s in %s has its address', (bucket, region, endpoint, expected) => {
    const { origin, path } = bucketBase(bucket, region, endpoint);
    expect(origin + path).toBe(expected);
  });
});

async function serve(variables = KEYS) {
  const front = await startFront(filesBehind(new Map([['/radar/a', Buffer.from('abc')]])));
  for (const [name, value] of Object.entries(awsVariables(front.url, variables))) vi.stubEnv(name, value);
  return front;
}

describe('a request', () => {
  test('is signed as another signer signs it', async () => {
    const front = await serve({ ...KEYS, AWS_REGION: 'eu-west-1', AWS_REQUEST_PAYER: 'requester' });
    await expect(stampOfUrl("s3://radar/ä +%20(!*')~?#/b")).rejects.toThrow('404');
    const [{ url, headers }] = front.requests;
    expect(url).toBe('/radar/%C3%A4%20%2B%2520%28%21%2A%27%29~%3F%23/b');
    const signer = new AwsV4Signer({
      url: front.url + url,
      headers: {
        'x-amz-content-sha256': headers['x-amz-content-sha256'],
        'x-amz-request-payer': 'requester',
      },
      datetime: headers['x-amz-date'],
      ...{
        accessKeyId: 'ID',
        secretAccessKey: 'hush',
        sessionToken: 'token',
        service: 's3',
        region: 'eu-west-1',
      },
    });
    expect(headers.authorization).toBe(await signer.authHeader());
  });

  test('keeps dots and double slashes in a key', async () => {
    const front = await serve();
    front.fault = () => s3Error(403, 'SignatureDoesNotMatch');
    await expect(stampOfUrl('s3://radar/x/..//a')).rejects.not.toHaveProperty('endsRun');
    expect(front.requests[0].url).toBe('/radar/x/..//a');
  });

  test.each([
    s3Error(301, 'PermanentRedirect', { 'x-amz-bucket-region': 'eu-west-3' }),
    s3Error(400, 'AuthorizationHeaderMalformed', {}, '<Region>eu-west-3</Region>'),
  ])('goes to the region that the server names, from then on', async (redirect) => {
    const front = await serve();
    front.fault = ({ headers }) => !headers.authorization.includes('/eu-west-3/s3/') && redirect;
    expect([(await stampOfUrl('s3://radar/a')).size, (await stampOfUrl('s3://radar/a')).size]).toEqual([
      3, 3,
    ]);
    expect(front.requests).toHaveLength(3);
  });

  test('follows a redirect to another server without the keys', async () => {
    const [other, front] = [await serve(), await serve()];
    front.fault = () => s3Error(307, 'TemporaryRedirect', { location: `${other.url}/radar/a` });
    expect((await stampOfUrl('s3://radar/a')).size).toBe(3);
    expect(Object.keys(other.requests[0].headers).filter((name) => /amz|auth/.test(name))).toEqual([]);
  });

  test("takes the server's time if the clocks differ", async () => {
    const front = await serve();
    const skewed = s3Error(403, 'RequestTimeTooSkewed', { date: 'Sat, 01 Jun 2019 10:00:30 GMT' });
    front.fault = ({ headers }) => !headers['x-amz-date'].startsWith('20190601T10') && skewed;
    expect((await stampOfUrl('s3://radar/a')).size).toBe(3);
  });

  test.each([
    [400, 'ExpiredToken', true, 'AWS_SECRET_ACCESS_KEY have expired (400 ExpiredToken)'],
    [400, 'InvalidToken', true, 'invalid session token'],
    [301, 'PermanentRedirect', true, 'set AWS_REGION'],
    [403, 'AllAccessDisabled', true, 'is disabled'],
    [403, 'AccessDenied', undefined, 'access is denied to the keys in'],
    [403, 'InvalidObjectState', undefined, 'must be restored first'],
  ])('that is answered with %i %s is not repeated', async (status, code, endsRun, words) => {
    const front = await serve();
    front.fault = () => s3Error(status, code, {}, '<Message>hush</Message>');
    const error = await stampOfUrl('s3://radar/a').catch((error) => error);
    expect([error.endsRun, front.requests.length]).toEqual([endsRun, 1]);
    expect(error.message).toContain(words);
    expect(error.message).not.toContain('hush');
  });
});

describe('a listing', () => {
  const TRUNCATED = '<IsTruncated>true</IsTruncated>';
  async function list(...answers) {
    const front = await serve();
    front.fault = (_, count) => answers[Math.min(count, answers.length) - 1];
    const addresses = [];
    for await (const page of listObjects('s3://radar/ä +'))
      addresses.push(...page.map(({ address }) => address.slice(11)));
    return { addresses, queries: front.requests.map(({ url }) => url.split('?')[1]) };
  }

  test('is paged, past empty and broken pages, with keys in either encoding', async () => {
    const first = listingOf(
      [['a+b%2B%C3%A4%2520'], ['folder/']],
      `<EncodingType>url</EncodingType>${TRUNCATED}<NextContinuationToken>1+/=&amp;</NextContinuationToken>`,
    );
    const { addresses, queries } = await list(
      first,
      { ...first, body: first.body.subarray(0, -30) },
      s3Error(200, 'InternalError'),
      listingOf([], `${TRUNCATED}<NextContinuationToken>2</NextContinuationToken>`),
      listingOf([['c+%20&amp;lt;&#x1F31E;']], TRUNCATED),
      listingOf([['d']]),
    );
    expect(addresses).toEqual(['a b+ä%20', 'c+%20&lt;🌞', 'd']);
    expect(queries[3]).toBe(
      'continuation-token=1%2B%2F%3D%26&encoding-type=url&list-type=2&prefix=%C3%A4%20%2B',
    );
    expect(queries[5]).toContain('&marker=c%2B');
  });

  test('stays one page ahead of its reader', async () => {
    const front = await serve();
    front.fault = (_, count) =>
      listingOf([['a', 7, 'tag']], `${TRUNCATED}<NextContinuationToken>${count}</NextContinuationToken>`);
    const pages = listObjects('s3://radar');
    expect((await pages.next()).value).toEqual([
      { address: 's3://radar/a', size: 7, version: 'tag', modifiedMs: null },
    ]);
    await vi.waitFor(() => expect(front.requests).toHaveLength(2));
    await stampOfUrl('s3://radar/a');
    expect(front.requests).toHaveLength(3);
    await pages.return();
  });

  test('that never ends, or is none, is refused', async () => {
    await expect(list(listingOf([['a']], TRUNCATED))).rejects.toThrow('the same page');
    await expect(list({ status: 200, headers: {}, body: Buffer.from('<html></html>') })).rejects.toThrow(
      'no S3 listing',
    );
  });
});
