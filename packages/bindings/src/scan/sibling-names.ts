// Files that may hold other moments of the same sweeps, by their names. Their content has the last word.

/** The moments that sunhit uses, and those that a name may list beside them. */
const MOMENTS = [
  'u?dbz[hvc]?|dbuz[hv]?|dbt[hv]?|u?t[hv]|[uc]?z[hv]|[uc]z|u?zdr[uc]?',
  'u?[vw]rad(?:d?[hv])?|vel|u?rho(?:hv)?|u?phi(?:dp)?|kdp|ldr|sqi[hv]?|snr[hv]?',
  'refl?|reflectivity|differential|total|raw|(?:un)?(?:filtered|corrected)',
].join('|');
const MOMENT = [
  `(?<![a-z])(?:${MOMENTS})(?![a-z])`,
  // Beside a digit, a lone Z is more likely the time zone, and a V a version.
  '(?<![a-z\\d])[uvwz](?![a-z\\d])',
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

/** A date and a time to the minute, with or without separators. The seconds may differ between moments. */
const TIMESTAMP = /((?:19|20)?\d\d)[-_.]?([01]\d)[-_.]?([0-3]\d)\D{0,2}([0-2]\d)[-_.:]?([0-5]\d)\d*/;

/**
 * For the files of one folder whose names give no sign of their moment: the timestamp in a name, or '' if it has none,
 * and the rest of the name, which is the same all along one radar's series of files.
 */
export function splitStamp(name: string): { stamp: string; series: string } {
  const match = TIMESTAMP.exec(name);
  if (!match) return { stamp: '', series: name };
  return { stamp: match.slice(1).join(''), series: name.replace(match[0], BLANK) };
}

/** More files of one key or timestamp than this are not looked into. A whole network's may share a timestamp. */
export const MAX_SIBLINGS = 2000;
/** Nor are the files of a folder whose names have no timestamp, if they are more than this. */
export const MAX_WITHOUT_STAMP = 12;

/** FNV-1a, cut to what the engine stores without allocating. An index of many names holds this in their place. */
export function hashOf(key: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < key.length; i++) hash = Math.imul(hash ^ key.charCodeAt(i), 0x01000193);
  return hash >> 1;
}
