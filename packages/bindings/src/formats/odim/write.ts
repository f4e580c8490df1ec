// Writes simulated volumes as radars write real ones: the oldest HDF5 layout, fixed-length strings, gzip chunks.

import { type Gates, isoTime } from '@sunhit/analysis';
import {
  GATE_LENGTH_KM,
  GATES,
  RAYS,
  type SimulatedRadar,
  type SimulatedSweep,
  SWEEP_MS,
} from '@sunhit/analysis/simulate';
import type { Group } from 'h5wasm';
import { loadLibrary, memoryFiles } from '../../hdf5/library.js';

type Attributes = Record<string, string | number>;

const INTEGERS = ['nrays', 'nbins', 'a1gate'];
const PATH = '/written.h5';

function annotate(group: Group, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    const numberType = INTEGERS.includes(name) ? '<q' : '<d';
    const type = typeof value === 'string' ? `S${new TextEncoder().encode(value).length + 1}` : numberType;
    group.create_attribute(name, value, null, type);
  }
}

function addSections(group: Group, sections: Record<string, Attributes>): void {
  for (const [name, attributes] of Object.entries(sections)) annotate(group.create_group(name), attributes);
}

function dateAndTime(prefix: string, timeMs: number): Attributes {
  const digits = isoTime(timeMs).replace(/\D/g, '');
  return { [`${prefix}date`]: digits.slice(0, 8), [`${prefix}time`]: digits.slice(8, 14) };
}

function addMoment(group: Group, quantity: string, { data, ...coding }: Gates): void {
  addSections(group, { what: { quantity, ...coding } });
  group.create_dataset({ name: 'data', data, shape: [RAYS, GATES], chunks: [RAYS, GATES], compression: 6 });
}

export async function writeOdim(radar: SimulatedRadar, sweeps: SimulatedSweep[]): Promise<Uint8Array> {
  const library = await loadLibrary();
  const file = new library.File(PATH, 'w', { libver: ['earliest', 'v108'] });
  const { hardware, site } = radar;
  annotate(file, { Conventions: 'ODIM_H5/V2_2' });
  addSections(file, {
    what: {
      object: 'PVOL',
      version: 'H5rad 2.2',
      source: `NOD:${radar.name}`,
      ...dateAndTime('', sweeps[0].startMs),
    },
    where: { lat: site.latitude, lon: site.longitude, height: 50 },
    how: {
      simulated: 'True',
      rpm: 60_000 / SWEEP_MS,
      beamwH: hardware.beamWidth,
      wavelength: hardware.wavelengthCm,
      pulsewidth: hardware.pulseWidthUs,
      RXbandwidth: hardware.bandwidthMhz,
      radconstH: hardware.radarConstant,
      radconstV: hardware.radarConstantV,
      antgainH: hardware.antennaGainDb,
      RXlossH: hardware.receiverLossDb,
    },
  });
  sweeps.forEach(({ elevation, startMs, firstRay, reflectivity, zdr }, i) => {
    const dataset = file.create_group(`dataset${i + 1}`);
    addSections(dataset, {
      what: { product: 'SCAN', ...dateAndTime('start', startMs), ...dateAndTime('end', startMs + SWEEP_MS) },
      where: {
        elangle: elevation,
        nrays: RAYS,
        nbins: GATES,
        a1gate: firstRay,
        rstart: 0,
        rscale: 1000 * GATE_LENGTH_KM,
      },
    });
    addMoment(dataset.create_group('data1'), radar.quantity, reflectivity);
    if (zdr) addMoment(dataset.create_group('data2'), 'ZDR', zdr);
  });
  file.close();
  const bytes = memoryFiles(library).readFile(PATH);
  memoryFiles(library).unlink(PATH);
  return bytes;
}
