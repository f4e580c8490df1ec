// What a remote file is called in hits, databases and messages. All else in this folder loads on demand.

const URL_START = /^(s3|https?):\/\//i;

/** The parameters with which S3, CloudFront, Google, Azure and Swift sign a URL, and the usual names of tokens. */
const ACCESS_PARAMETER =
  /^(x-amz-.*|x-goog-.*|response-.*|temp_url_.*|x-id|(aws|google)access(key)?id|expires|policy|key-pair-id|sig|s[vsepti]|s[rk]\w{0,3}|spr|sip|.*(signature|token|secret|password|auth|api.?key))$/i;

export function isUrl(path: string): boolean {
  return URL_START.test(path);
}

/** An `s3://` address as the AWS command takes it: the key is written as it is, where a URL has it percent-encoded. */
export function addressOf(url: string | URL): string {
  if (typeof url === 'string') return url;
  if (url.protocol !== 's3:') return url.href;
  return url.href.replace(/(%[0-9a-f]{2})+/gi, (escapes) =>
    new TextDecoder().decode(Uint8Array.from(escapes.slice(1).split('%'), (hex) => Number.parseInt(hex, 16))),
  );
}

/** FNV-1a of 64 bits. Names in databases depend on it: it must never change. */
function digest(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(text))
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(16).padStart(16, '0');
}

/**
 * A URL without its user, password and query, any of which may be a secret. Where the query chooses the file, as in
 * `get?id=7`, a digest of that part follows a `#`. So the name tells files apart, and outlasts a new signature.
 */
export function nameOfUrl(url: string | URL): string {
  const address = addressOf(url);
  // A secret key may hold a slash, but no bucket's name holds a colon.
  if (/^s3:/i.test(address))
    return `s3://${address.slice('s3://'.length).replace(/^[^/]*:.*@|^[^/]*@/s, '')}`;
  if (!URL.canParse(address)) return address.replace(/\/\/.*@/s, '//').replace(/[?#].*/s, '');
  const { protocol, host, pathname, searchParams } = new URL(address);
  const choice = [...searchParams].filter(([name]) => !ACCESS_PARAMETER.test(name));
  return `${protocol}//${host}${pathname}${choice.length > 0 ? `#${digest(JSON.stringify(choice))}` : ''}`;
}

/** A path as it is, and a URL by its name. */
export function shownPath(path: string): string {
  return isUrl(path) ? nameOfUrl(path) : path;
}
