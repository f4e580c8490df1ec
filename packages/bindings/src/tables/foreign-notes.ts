// The "#label: value" comments of RAVE's and KNMI's lists. Most lines of KNMI's lists are such comments.

/** The comment by which one stream of `scan --format scansun` tells its radars apart. */
export const RADAR_COMMENT = 'sunhit radar';

const LABELS = {
  radar: RADAR_COMMENT,
  icaoName: 'ICAO name of NEXRAD radar',
  beamWidth: 'Beam width of antenna (deg)',
  areaM2: 'Effective antenna area (m2)',
  latitude: 'Latitude of NEXRAD radar',
  longitude: 'Longitude of NEXRAD radar',
};

export type NoteName = keyof typeof LABELS;

const NAMES = Object.keys(LABELS) as NoteName[];
const FIRST_LETTERS = new Set(NAMES.map((name) => LABELS[name].charCodeAt(0)));
/** A spreadsheet may have cut a comment into cells at its blanks, and quoted them. */
const squeezed = (label: string): string => label.replace(/[\s,;"]/g, '');
const NAME_OF_LABEL = new Map(NAMES.map((name) => [squeezed(LABELS[name]), name]));

/** The latest value of each note that is used. */
export class Notes {
  /** Rises whenever a value changes. */
  revision = 0;
  private readonly values: Partial<Record<NoteName, string>> = {};
  /** The comments that gave the values, in the order of `NAMES`. They come again with every volume. */
  private readonly lines = NAMES.map(() => '');

  take(comment: string): void {
    const isPlain = comment.startsWith('#') && comment.charCodeAt(1) > '"'.charCodeAt(0);
    if ((isPlain && !FIRST_LETTERS.has(comment.charCodeAt(1))) || this.lines.includes(comment)) return;
    const colon = comment.indexOf(':');
    const name = colon > 0 && NAME_OF_LABEL.get(squeezed(comment.slice(comment.indexOf('#') + 1, colon)));
    if (!name) return;
    this.lines[NAMES.indexOf(name)] = comment;
    this.values[name] = comment.slice(colon + 1).replace(/^[\s,;"]+|[\s,;"]+$/g, '');
    this.revision++;
  }

  text(name: NoteName): string | undefined {
    return this.values[name] || undefined;
  }

  /** The lists write 0 for what is unknown. */
  number(name: NoteName): number | undefined {
    return Number.parseFloat(this.values[name]?.replace(',', '.') ?? '') || undefined;
  }
}
