// The format that an output's name asks for.

import { basename } from 'node:path';
import { Failure } from '../terminal.js';

/** The endings of the formats that some command writes. */
const FORMAT_OF_ENDING = new Map([
  ['csv', 'csv'],
  ['json', 'json'],
  ['jsonl', 'jsonl'],
  ['ndjson', 'jsonl'],
  ['scansun', 'scansun'],
  ['svg', 'svg'],
]);

/** Endings that promise a format which no command writes. Any other ending, such as .txt, promises nothing. */
const FOREIGN_ENDINGS: [endings: RegExp, advice: string][] = [
  [/^(xls[xmb]?|f?ods|numbers|tsv|tab)$/, ' A spreadsheet opens a .csv file.'],
  [/^(db3?|sqlite3?|duckdb)$/, ' For a database, give scan the option --db.'],
  [/^(zip|tar|tgz|tbz2?|txz|bz2|xz|zst|z|lz4|lzma|br|7z|rar)$/, ' To compress the output, add .gz.'],
  [/^(h5|hdf5?|nc4?|parquet|feather|arrow|avro|orc|pkl|pickle|np[yz]|mat|rds|rdata|bufr|sql)$/, ''],
  [/^(toml|ya?ml|ini|xml|geojson|kml|html?|md|tex|pdf|e?ps|docx?|odt|rtf|png|jpe?g|gif|tiff?|webp)$/, ''],
];

export function isGzipName(path: string): boolean {
  return /\.gz$/i.test(path);
}

/**
 * The format to write to `path`: the one that `--format` gives or the name says, else the first of `formats`.
 *
 * @throws Failure if the name promises a format other than the one that would be written.
 */
export function outputFormat<Format extends string>(
  path: string | undefined,
  given: Format | undefined,
  formats: readonly Format[],
): Format {
  const ending = /\.(\w+?)(?:\.gz)?$/.exec(basename(path ?? '').toLowerCase())?.[1] ?? '';
  const named = FORMAT_OF_ENDING.get(ending) as Format | undefined;
  const foreign = FOREIGN_ENDINGS.find(([endings]) => endings.test(ending));
  if (foreign || (named && !formats.includes(named))) {
    const endings = formats.map((format) => (FORMAT_OF_ENDING.has(format) ? `.${format}` : '.txt'));
    throw new Failure(
      `cannot write ${path}: this command does not write .${ending} files. ` +
        `End the name with ${[...new Set(endings)].join(' or ')}.${foreign?.[1] ?? ''}`,
    );
  }
  // Many programs call JSON lines .json.
  if (named && given && given !== named && !(given === 'jsonl' && named === 'json')) {
    throw new Failure(
      `cannot write ${path}: its name says ${named}, but --format says ${given}. Change one of them.`,
    );
  }
  return given ?? named ?? formats[0];
}
