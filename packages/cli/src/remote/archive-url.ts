import { loadRemote } from '@sunhit/bindings/internal';

/** An archive's name, a member's path, and a query. */
const IN_ARCHIVE = /^([^?]*?\.(?:zip|tar(?:\.\w+)?|t[gbx]z2?))\/[^?]+(\?.*)?$/is;

/** The file itself, or for an address like `s3://bucket/day.tar/volume.h5` the archive. */
export async function fileAtUrl(url: string): Promise<string> {
  const [, archive, query = ''] = IN_ARCHIVE.exec(url) ?? [];
  if (!archive) return url;
  const { stampOfUrl } = await loadRemote();
  // A folder may be named like an archive.
  return stampOfUrl(url).then(
    () => url,
    () => archive + query,
  );
}
