// The URLs and prefixes that a run was given. Only among these is a remote file's sibling looked for.

import { nameOfUrl, siblingKey } from '@sunhit/bindings/internal';

const inputs = new Map<string, string[]>();

/** The same for siblings, and for the folders that hold them. */
export function keyOf(name: string): string {
  // A web address has its name percent-encoded.
  const parts = (name.startsWith('s3:') ? name : unescape(name)).split('/');
  return parts.map((part) => siblingKey(part) ?? part).join('/');
}

/** An s3:// address without a last slash may be an object or a folder, and is noted as both. */
export function noteInput(url: string): void {
  const forms = /^s3:.*[^/]$/is.test(url) ? [url, `${url}/`] : [url];
  for (const form of forms) {
    const key = keyOf(nameOfUrl(form));
    const known = inputs.get(key) ?? [];
    if (!known.includes(form)) inputs.set(key, [...known, form]);
  }
}

/** The inputs that have this name but for its moments. */
export function inputsLike(name: string): string[] {
  return inputs.get(keyOf(name)) ?? [];
}
