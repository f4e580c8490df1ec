// The database's format. docs/database.md describes it for users; a change needs a new version and a migration.

import { HIT_FIELDS, type Hit } from '@sunhit/analysis';

/** "SunH", in the file's header. */
export const APPLICATION_ID = 0x53756e48;
export const SCHEMA_VERSION = 2;

export const HIT_COLUMNS = HIT_FIELDS.join(', ');
export const FILE_COLUMNS =
  'path, archive, size, modifiedMs, radar, outcome, reason, hits, version, reader, siblings, scannedMs';

const FORMAT_1 = `
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

CREATE TABLE shards (
  number INTEGER NOT NULL, count INTEGER NOT NULL, finished INTEGER NOT NULL, updatedMs INTEGER NOT NULL,
  PRIMARY KEY (count, number)
) WITHOUT ROWID;

CREATE TABLE files (
  path TEXT PRIMARY KEY, archive TEXT, size INTEGER, modifiedMs INTEGER, radar TEXT,
  outcome TEXT NOT NULL, reason TEXT, hits INTEGER NOT NULL
) WITHOUT ROWID;
CREATE INDEX files_by_archive ON files (archive) WHERE archive IS NOT NULL;

CREATE TABLE file_hits (
  radar TEXT NOT NULL, time TEXT NOT NULL, azimuth REAL NOT NULL, elevation REAL NOT NULL,
  sunAzimuth REAL NOT NULL, sunElevation REAL NOT NULL, power REAL NOT NULL, powerSd REAL, gates INTEGER,
  quantity TEXT NOT NULL, zdr REAL, zdrSd REAL, file TEXT NOT NULL, zdrQuantity TEXT,
  latitude REAL, longitude REAL, beamWidth REAL NOT NULL, rayWidth REAL NOT NULL,
  wavelengthCm REAL NOT NULL, pulseWidthUs REAL NOT NULL, bandwidthMhz REAL,
  radarConstant REAL, radarConstantV REAL, antennaGainDb REAL NOT NULL, receiverLossDb REAL NOT NULL,
  timeSource TEXT NOT NULL, defaults TEXT NOT NULL,
  PRIMARY KEY (radar, time, azimuth, elevation, quantity, file)
) WITHOUT ROWID;
CREATE INDEX file_hits_by_file ON file_hits (file);

CREATE VIEW hits AS SELECT * FROM file_hits AS hit WHERE NOT EXISTS (
  SELECT 1 FROM file_hits AS twin
  WHERE twin.radar = hit.radar AND twin.time = hit.time AND twin.azimuth = hit.azimuth
    AND twin.elevation = hit.elevation AND twin.quantity = hit.quantity AND twin.file < hit.file
);

PRAGMA application_id = ${APPLICATION_ID};
`;

/** Adding columns rewrites no row, so this takes no time however large the database is. The view follows its table. */
const FORMAT_2 = `
ALTER TABLE file_hits ADD COLUMN timeErrorS REAL;
ALTER TABLE file_hits ADD COLUMN radomeLossDb REAL;
ALTER TABLE files ADD COLUMN version TEXT;
ALTER TABLE files ADD COLUMN reader TEXT;
ALTER TABLE files ADD COLUMN siblings TEXT;
ALTER TABLE files ADD COLUMN scannedMs INTEGER;
`;

/** The SQL that brings a database of a format up to the present one. A blank database has format 0. */
export function migrationFrom(version: number): string {
  return `${[FORMAT_1, FORMAT_2].slice(version).join('')}PRAGMA user_version = ${SCHEMA_VERSION};`;
}

const ADDED_IN_FORMAT_2 = /\b(timeErrorS|radomeLossDb|version|reader|siblings|scannedMs)\b/g;

/** Columns as they can be selected from a database of a format, which is not migrated when it is only read. */
export function selectable(columns: string, version: number): string {
  return version >= 2 ? columns : columns.replace(ADDED_IN_FORMAT_2, 'NULL');
}

/** Removes the files on disk whose paths a query selects, with their members and all their hits. */
export function forgetFiles(paths: string): string[] {
  const members = `SELECT path FROM main.files WHERE archive IN (${paths})`;
  return [
    `DELETE FROM main.file_hits WHERE file IN (${paths} UNION ALL ${members})`,
    `DELETE FROM main.files WHERE path IN (${paths} UNION ALL ${members})`,
  ];
}

export function rowOfHit(hit: Hit): unknown[] {
  return HIT_FIELDS.map((field) => (field === 'defaults' ? hit.defaults.join(' ') : hit[field]));
}

/** From a JSON object of the table's columns. */
export function hitOfRow(row: Omit<Hit, 'defaults'> & { defaults: string | Hit['defaults'] }): Hit {
  row.defaults = (row.defaults ? String(row.defaults).split(' ') : []) as Hit['defaults'];
  return row as Hit;
}
