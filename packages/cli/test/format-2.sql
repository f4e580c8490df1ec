-- A database of format 2, which every later version must open.
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
INSERT INTO settings VALUES('detection.farHeightKm','8');
INSERT INTO settings VALUES('detection.floorFarthest','10');
INSERT INTO settings VALUES('detection.floorMarginDb','3');
INSERT INTO settings VALUES('detection.floorNearest','4');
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
INSERT INTO shards VALUES(1,1,1,1797790384279);
CREATE TABLE files (
  path TEXT PRIMARY KEY, archive TEXT, size INTEGER, modifiedMs INTEGER, radar TEXT,
  outcome TEXT NOT NULL, reason TEXT, hits INTEGER NOT NULL
, version TEXT, reader TEXT, siblings TEXT, scannedMs INTEGER) WITHOUT ROWID;
INSERT INTO files VALUES('/archive/b.h5',NULL,166983,1797790382444,'sim001','hits',NULL,2,NULL,'odim/2',NULL,1797790384245);
CREATE TABLE file_hits (
  radar TEXT NOT NULL, time TEXT NOT NULL, azimuth REAL NOT NULL, elevation REAL NOT NULL,
  sunAzimuth REAL NOT NULL, sunElevation REAL NOT NULL, power REAL NOT NULL, powerSd REAL, gates INTEGER,
  quantity TEXT NOT NULL, zdr REAL, zdrSd REAL, file TEXT NOT NULL, zdrQuantity TEXT,
  latitude REAL, longitude REAL, beamWidth REAL NOT NULL, rayWidth REAL NOT NULL,
  wavelengthCm REAL NOT NULL, pulseWidthUs REAL NOT NULL, bandwidthMhz REAL,
  radarConstant REAL, radarConstantV REAL, antennaGainDb REAL NOT NULL, receiverLossDb REAL NOT NULL,
  timeSource TEXT NOT NULL, defaults TEXT NOT NULL, timeErrorS REAL, radomeLossDb REAL,
  PRIMARY KEY (radar, time, azimuth, elevation, quantity, file)
) WITHOUT ROWID;
INSERT INTO file_hits VALUES('sim001','2024-03-02T06:20:18.972Z',101.5,0.5,102.3227,0.1608,-114.31,0.679,43,'TH',0.099,0.692,'/archive/b.h5','ZDR',55.43,7.89,0.95,1.0,5.33,0.8,1.25,70.0,70.0,45.0,1.5,'sweep','',30.0,0.25);
INSERT INTO file_hits VALUES('sim001','2024-03-02T06:20:19.028Z',102.5,0.5,102.3229,0.1609,-110.405,0.749,42,'TH',0.18,0.663,'/archive/b.h5','ZDR',55.43,7.89,0.95,1.0,5.33,0.8,1.25,70.0,70.0,45.0,1.5,'sweep','',30.0,0.25);
CREATE INDEX files_by_archive ON files (archive) WHERE archive IS NOT NULL;
CREATE INDEX file_hits_by_file ON file_hits (file);
CREATE VIEW hits AS SELECT * FROM file_hits AS hit WHERE NOT EXISTS (
  SELECT 1 FROM file_hits AS twin
  WHERE twin.radar = hit.radar AND twin.time = hit.time AND twin.azimuth = hit.azimuth
    AND twin.elevation = hit.elevation AND twin.quantity = hit.quantity AND twin.file < hit.file
);
PRAGMA application_id = 1400204872;
PRAGMA user_version = 2;
