import {
  applyOverrides,
  canonicalName,
  groupBy,
  type Hit,
  type RadarOverride,
  signed,
} from '@sunhit/analysis';
import { counted, printable } from '../terminal.js';
import { type Column, textTable } from '../text-table.js';
import type { InspectedFile, InspectedSweep } from './file.js';

const SWEEP_COLUMNS: Column<InspectedSweep>[] = [
  { title: 'sweep', cell: (sweep) => sweep.name, isText: true },
  { title: 'start (UTC)', cell: (sweep) => sweep.start ?? null, isText: true },
  { title: 'elevation °', cell: (sweep) => sweep.elevation ?? null },
  { title: 'sun °', cell: (sweep) => sweep.sunElevation ?? null },
  { title: 'rays × gates', cell: (sweep) => sweep.size ?? null, isText: true },
  { title: 'uses', cell: (sweep) => sweep.quantity ?? null, isText: true },
  { title: 'result', cell: (sweep) => sweep.result, isText: true },
];

const HIT_COLUMNS: Column<[number, Hit]>[] = [
  { title: 'hit', cell: ([i]) => String(i + 1) },
  { title: 'time (UTC)', cell: ([, hit]) => hit.time.slice(11, 23) },
  { title: 'azimuth °', cell: ([, hit]) => hit.azimuth.toFixed(2) },
  { title: 'elevation °', cell: ([, hit]) => hit.elevation.toFixed(2) },
  { title: 'sun at °', cell: ([, hit]) => `${hit.sunAzimuth.toFixed(2)}, ${hit.sunElevation.toFixed(2)}` },
  { title: 'power dBm/MHz', cell: ([, hit]) => hit.power.toFixed(2) },
  { title: 'gates', cell: ([, hit]) => (hit.gates === null ? null : String(hit.gates)) },
  { title: 'ZDR dB', cell: ([, hit]) => (hit.zdr === null ? null : signed(hit.zdr, 2)) },
];

/** @param config The name of the file that the overrides came from. */
export function describeFile(
  file: InspectedFile,
  radars: RadarOverride[],
  config: string | undefined,
): string {
  const { path, site, sweeps, format, reader, faults, notes } = file;
  const name = canonicalName(file.radar, radars);
  const place = `latitude ${site.latitude.toFixed(4)}°, longitude ${site.longitude.toFixed(4)}°`;
  const how = `${format}${reader === 'h5wasm' ? ', read through h5wasm' : ''}`;
  const heading = `${path}: radar ${name} at ${place}; ${counted(sweeps.length, 'sweep')}; ${how}`;
  const sections = [`${printable(heading)}\n`, textTable(sweeps, SWEEP_COLUMNS)];
  for (const [metadata, alike] of groupBy(sweeps, (sweep) => sweep.metadata)) {
    const which = alike.length === sweeps.length ? 'all sweeps' : alike.map((sweep) => sweep.name).join(', ');
    if (metadata) sections.push(`Metadata of ${printable(which)}:\n${metadata}`);
  }
  const remarks = [...faults.map((fault) => `Fault: ${fault}`), ...notes.map((words) => `Note: ${words}`)];
  if (remarks.length > 0) sections.push(remarks.map((remark) => `${printable(remark)}\n`).join(''));
  if (radars.some((entry) => entry.name === name))
    sections.push(`${printable(`The hits take the values for ${name} in ${config} over these.`)}\n`);
  const hits = sweeps.flatMap((sweep) => sweep.hits.map(({ hit }) => applyOverrides(hit, radars)));
  if (hits.length > 0) sections.push(textTable([...hits.entries()], HIT_COLUMNS));
  return sections.join('\n');
}
