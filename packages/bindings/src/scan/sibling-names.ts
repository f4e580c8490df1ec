// Files that may hold other moments of the same sweeps, by their names. Their content has the last word.

/** The moments that sunhit uses, and those that a name may list beside them. */
const MOMENTS = [
  'u?dbz[hvc]?|dbuz[hv]?|dbt[hv]?|u?t[hv]|[uc]?z[hv]|[uc]z|u?zdr[uc]?',
  'u?[vw]rad(?:d?[hv])?|vel|u?rho(?:hv)?|u?phi(?:dp)?|kdp|ldr|sqi[hv]?|snr[hv]?',
  'refl?|reflectivity|differential|total|raw|(?:un)?(?:filtered|corrected)',
].join('|');
const MOMENT = [
  `(?<![a-z])(?:${MOMENTS})(?![a-z])`,
  // Beside a digit, a lone Z is more likely the time zone.
  '(?<![a-z\\d])z(?![a-z\\d])',
  // Swedish files give their moments as a mask of bits.
  '(?<![a-z\\d])0x[\\da-f]+',
].join('|');
const MOMENT_RUN = new RegExp(`(?:${MOMENT})(?:[-_+,. ]?(?:${MOMENT}))*`, 'gi');
/** As in "volumeZDR.h5". */
const GLUED_MOMENT = /(?<=[a-z])(?:DBZ[HV]?|T[HV]|U?ZDR)(?![A-Z])/g;
/** In a WMO heading such as T_PAGZ35, two letters tell the moment and the elevation. */
const WMO_LETTERS = /(?<=(?<![A-Za-z])PA)[A-Z]{2}(?=\d\d)/g;
/** Some of a sweep's files may be packed, and German names mark the filtered ones. */
const IGNORED = /\.(?:gz|bz2|xz|zst|Z)$|stqual-/g;
/** No path can hold it. */
const BLANK = '\0';

/** A name or a path with its moments blanked, so that siblings have the same key. Null if it names no moment. */
export function siblingKey(name: string): string | null {
  const key = name
    .replace(IGNORED, '')
    .replace(MOMENT_RUN, BLANK)
    .replace(GLUED_MOMENT, BLANK)
    .replace(WMO_LETTERS, BLANK);
  return key.includes(BLANK) ? key : null;
}

/** More files of one key than this are no moments of one sweep, and the rest is not opened. */
export const MAX_SIBLINGS = 24;

/** FNV-1a, cut to what the engine stores without allocating. An index of many names holds this in their place. */
export function hashOf(key: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < key.length; i++) hash = Math.imul(hash ^ key.charCodeAt(i), 0x01000193);
  return hash >> 1;
}
