// Writes small Rainbow 5 files.
import { deflateSync } from 'node:zlib';
import { DAWN_MS, SITE, sunDbz } from './made-files.js';

const GATES = 150;
const SENSOR = '<wavelen>0.0533</wavelen><beamwidth>0.95</beamwidth>';
export const RADARINFO = `<radarinfo lon="${SITE.longitude}" id='R&amp;D' lat="${SITE.latitude}">${SENSOR}</radarinfo>`;
const SENSORINFO = `<sensorinfo name="Tést" id="TST"><lon>${SITE.longitude}</lon><lat>${SITE.latitude}</lat>${SENSOR}</sensorinfo>`;

const elements = (settings) =>
  Object.entries(settings)
    .map(([name, value]) => (value === undefined ? '' : `<${name}>${value}</${name}>\n`))
    .join('');

function bigEndian(values, depth) {
  const bytes = Buffer.alloc((values.length * depth) / 8);
  for (const [i, value] of values.entries()) bytes.writeUIntBE(value, (i * depth) / 8, depth / 8);
  return bytes;
}

function blobOf(bytes, id, isCompressed) {
  const body = isCompressed ? Buffer.concat([bigEndian([bytes.length], 32), deflateSync(bytes)]) : bytes;
  const tag = `<BLOB blobid="${id}" size="${body.length}" compression="${isCompressed ? 'qt' : 'none'}">\n`;
  return Buffer.concat([Buffer.from(tag), body, Buffer.from('\n</BLOB>\n')]);
}

/**
 * The sun is in the ray that covers 60.5° of every slice. `lists` are further `rayinfo`, as functions of the ray.
 * The antenna starts at 30° unless `azimuths` say otherwise.
 */
export function rainbowFile({
  startMs = DAWN_MS,
  pauseMs = 22_000,
  slices = [{ posangle: 5 }, { posangle: 20 }],
  settings = {},
  azimuths = Array.from({ length: 360 }, (_, ray) => (ray + 30) % 360),
  sunRay = azimuths.indexOf(60),
  lists = {},
  type = 'dBZ',
  depth = 16,
  kind = 'vol',
  scan = '',
  sensor = SENSORINFO,
  prolog = '',
  isCompressed = true,
} = {}) {
  const blobs = [];
  const rays = azimuths.length;
  const stored = (values, bits) =>
    `depth="${bits}" rays="${rays}" blobid="${blobs.push(bigEndian(values, bits)) - 1}"`;
  const rayInfo = ([name, value]) => {
    const code = (_, ray) =>
      name === 'timestamp' ? value(ray) : Math.round((value(ray) / 360) * 2 ** 16) & 0xffff;
    return `<rayinfo refid="${name}" ${stored(azimuths.map(code), name === 'timestamp' ? 32 : 16)}/>`;
  };
  const codes = Array(rays * GATES).fill(0);
  for (let gate = 0; gate < GATES; gate++)
    codes[sunRay * GATES + gate] = Math.max(
      1,
      1 + Math.round(((sunDbz(gate + 0.5) + 31.5) / 127) * (2 ** depth - 2)),
    );
  const sliceXml = (own, i) => {
    const [date, time] = new Date(startMs + i * pauseMs).toISOString().split(/[T.]/);
    const infos = Object.entries({ startangle: (ray) => azimuths[ray], ...lists }).map(rayInfo);
    return `<slice refid="${i}">${elements(own)}<slicedata datetimehighaccuracy="${date}T${time}.400" time="${time}" date="${date}">
      ${infos.join('')}<rawdata type="${type}" bins="${GATES}" min="-31.5" max="95.5" ${stored(codes, depth)}/></slicedata></slice>`;
  };
  const defaults = {
    rangestep: 1,
    antspeed: 10,
    anglestep: 1,
    rspradconst: 70,
    rxbandwidth: 1e6,
    ...settings,
  };
  const xml = `${prolog}<volume version="5.59.10" type="${kind}"><scan name="z.vol" ${scan}><pargroup>${elements({ numele: 2 })}</pargroup>
    <pargroup>${elements(defaults)}</pargroup>${slices.map(sliceXml).join('\n')}</scan>${sensor}</volume>\n<!-- END XML -->\n`;
  return Buffer.concat([Buffer.from(xml), ...blobs.map((bytes, id) => blobOf(bytes, id, isCompressed))]);
}
