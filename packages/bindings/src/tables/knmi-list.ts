// KNMI's lists of NEXRAD hits hold fluxes. They become powers here: the terms that KNMI added are taken off.

import { decibels, fluxOffsetDb, knmiScanLossDb, round } from '@sunhit/analysis';
import type { HitRecord } from './dialect.js';
import type { Notes } from './foreign-notes.js';
import type { ForeignRow } from './foreign-row.js';

/** The lists do not give it. It cancels out of the flux, and selects the row of the flux model. */
const WAVELENGTH_CM = 10.7;
/** By the code of Level II: 2 is the short pulse, and 4 the long one. */
const PULSES_US: Record<string, number> = { 2: 1.57, 4: 4.71 };
/** Where a list does not give the antenna's area. It cancels out of the flux too. */
const USUAL_GAIN_DB = 45;
/** The lists round a ray's width to this, in degrees. */
const LEAST_RAY_WIDTH = 0.01;
/** A radar has a few dozen modes; a damaged list may have a new one in each row. */
const MAX_KEPT_MODES = 1000;

interface Mode {
  pulseWidthUs: number | undefined;
  rayWidth: number;
  scanLossDb: number;
}

/** W4P2R0.14 is waveform 4, the short pulse, and an antenna that turns 0.14° while a ray is measured. */
function readMode(code: string, beamWidth: number): Mode {
  const [, pulse = '', ray = '1'] = /P(\d)R([\d.]+)/.exec(code) ?? [];
  const rayWidth = Math.max(Number(ray), LEAST_RAY_WIDTH);
  return { pulseWidthUs: PULSES_US[pulse], rayWidth, scanLossDb: knmiScanLossDb(beamWidth, rayWidth) };
}

/** Returns a function that puts the row's own fields into `record`. */
export function knmiFields(
  row: ForeignRow,
  notes: Notes,
  record: HitRecord,
  fallbackName: string,
): () => void {
  const [fluxH, fluxV, gates, zdrQuantity, modeCode] = ['hdbsfu', 'vdbsfu', 'ngate', 'zdr', 'wnpnrxxx'].map(
    (column) => row.indexOf(column),
  );
  const modes = new Map<string, Mode>();
  let revision = -1;
  let offsetDb = 0;

  function takeNotes(): void {
    const area = notes.number('areaM2');
    // G = 4πA / λ².
    const antennaGainDb = area ? decibels((4 * Math.PI * area) / (WAVELENGTH_CM / 100) ** 2) : USUAL_GAIN_DB;
    const hardware = { antennaGainDb, wavelengthCm: WAVELENGTH_CM, receiverLossDb: 0 };
    Object.assign(record, hardware, {
      radar: notes.text('icaoName') ?? fallbackName,
      latitude: notes.number('latitude'),
      longitude: notes.number('longitude'),
      beamWidth: notes.number('beamWidth'),
      defaults: [],
    });
    offsetDb = fluxOffsetDb(hardware);
    modes.clear();
    revision = notes.revision;
  }

  return () => {
    if (revision !== notes.revision || modes.size > MAX_KEPT_MODES) takeNotes();
    const code = row.text(modeCode) ?? '';
    let mode = modes.get(code);
    if (!mode) {
      mode = readMode(code, notes.number('beamWidth') ?? 1);
      modes.set(code, mode);
    }
    const h = row.needed(fluxH);
    const v = row.number(fluxV);
    record.power = round(h - offsetDb - mode.scanLossDb, 3);
    record.gates = row.number(gates);
    record.zdr = v === null ? null : round(h - v, 3);
    record.zdrQuantity = v === null ? null : row.text(zdrQuantity);
    record.rayWidth = mode.rayWidth;
    record.pulseWidthUs = mode.pulseWidthUs;
  };
}
