import type { Site } from '@sunhit/analysis';

const IDENTIFIERS = ['NOD', 'WMO', 'RAD', 'PLC'].map((key) => new RegExp(`(?:^|[,;])\\s*${key}:([^,;]*)`));

/** A radar's name from a file, without control characters and padding. */
export function tidyName(name: string): string {
  return name
    .replace(/\p{Cc}/gu, ' ')
    .trim()
    .normalize();
}

function findName(source: string): string | undefined {
  for (const identifier of IDENTIFIERS) {
    const name = tidyName(identifier.exec(source)?.[1] ?? '');
    if (name && !/^0+$/.test(name)) return name;
  }
  return undefined;
}

let last: { source: string; name: string | undefined } | undefined;

/** The name in an ODIM `source`. One file after another mostly has the same. */
export function nameInSource(source: string): string | undefined {
  if (last?.source !== source) last = { source, name: findName(source) };
  return last.name;
}

/** For a radar without a name: "33.701S 151.209E". */
export function nameOfSite({ latitude, longitude }: Site): string {
  return `${Math.abs(latitude).toFixed(3)}${latitude < 0 ? 'S' : 'N'} ${Math.abs(longitude).toFixed(3)}${longitude < 0 ? 'W' : 'E'}`;
}
