-- A database of format 1, which every later version must open.
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
INSERT INTO settings VALUES('detection.farHeightKm','8');
INSERT INTO settings VALUES('detection.gasAttenuationDbPerKm','0.008');
INSERT INTO settings VALUES('detection.gateWindowDb','2');
INSERT INTO settings VALUES('detection.minFarShare','0.7');
INSERT INTO settings VALUES('detection.minKeptShare','0.7');
INSERT INTO settings VALUES('detection.minLengthKm','20');
INSERT INTO settings VALUES('detection.minRangeKm','50');
INSERT INTO settings VALUES('detection.nearHeightKm','4');
INSERT INTO settings VALUES('detection.searchWindow','5');
INSERT INTO settings VALUES('radar','[]');
CREATE TABLE shards (
  number INTEGER NOT NULL, count INTEGER NOT NULL, finished INTEGER NOT NULL, updatedMs INTEGER NOT NULL,
  PRIMARY KEY (count, number)
) WITHOUT ROWID;
INSERT INTO shards VALUES(1,1,1,1797749981500);
CREATE TABLE files (
  path TEXT PRIMARY KEY, archive TEXT, size INTEGER, modifiedMs INTEGER, radar TEXT,
  outcome TEXT NOT NULL, reason TEXT, hits INTEGER NOT NULL
) WITHOUT ROWID;
INSERT INTO files VALUES('/archive/a.h5',NULL,166983,1797749981171,'sim001','hits',NULL,2);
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
INSERT INTO file_hits VALUES('sim001','2024-03-01T06:20:18.972Z',101.49999999999999999,0.5,102.32269999999999754,0.16079999999999999849,-114.31000000000000227,0.67900000000000004796,43,'TH',0.099000000000000004662,0.69199999999999994848,'/archive/a.h5','ZDR',55.429999999999999714,7.8899999999999996802,0.94999999999999995559,1.0,5.330000000000000071,0.8000000000000000444,1.25,70.0,70.0,45.0,1.5,'sweep','');
INSERT INTO file_hits VALUES('sim001','2024-03-01T06:20:19.028Z',102.49999999999999999,0.5,102.32290000000000418,0.16089999999999998747,-110.40500000000000114,0.74899999999999999911,42,'TH',0.17999999999999999333,0.66300000000000003375,'/archive/a.h5','ZDR',55.429999999999999714,7.8899999999999996802,0.94999999999999995559,1.0,5.330000000000000071,0.8000000000000000444,1.25,70.0,70.0,45.0,1.5,'sweep','');
CREATE INDEX files_by_archive ON files (archive) WHERE archive IS NOT NULL;
CREATE INDEX file_hits_by_file ON file_hits (file);
CREATE VIEW hits AS SELECT * FROM file_hits AS hit WHERE NOT EXISTS (
  SELECT 1 FROM file_hits AS twin
  WHERE twin.radar = hit.radar AND twin.time = hit.time AND twin.azimuth = hit.azimuth
    AND twin.elevation = hit.elevation AND twin.quantity = hit.quantity AND twin.file < hit.file
);
COMMIT;
PRAGMA application_id = 1400204872;
PRAGMA user_version = 1;
