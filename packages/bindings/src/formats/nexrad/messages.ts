// A run of Level II messages. Each has 12 bytes that are not used, a header of 16, and its body.

import { SunhitError } from '@sunhit/analysis';
import { viewOf } from '../../io/source.js';
import { type Metadata, readAdaptation, readCalibration, readPattern } from './metadata.js';
import { genericRadial, legacyRadial, type Radial } from './radial.js';

/** Of every message but those that state their length. */
export const FRAME_BYTES = 2432;
const HEADER_AT = 12;
const TYPE_AT = 15;
const BODY_AT = 28;
const TYPES = {
  legacyRadial: 1,
  performance: 3,
  pattern: 5,
  remotePattern: 7,
  adaptation: 18,
  model: 29,
  radial: 31,
};
/** A length of this many halfwords means that the length in bytes stands in place of the segment numbers. */
const LONG_MESSAGE = 0xffff;
/** Message types that are in use go up to 33. */
const LAST_TYPE = 40;
/** The longest volumes have about 20,000. */
const MAX_RADIALS = 200_000;

export interface Messages {
  metadata: Metadata;
  radials: Radial[];
  /** Places where a radial was unreadable, or where no message started. */
  damaged: number;
  /** Whether the bytes ended within a message. */
  isCutOff: boolean;
}

export function noMessages(): Messages {
  return { metadata: {}, radials: [], damaged: 0, isCutOff: false };
}

function lengthAt(view: DataView, at: number, type: number): number {
  if (type !== TYPES.radial && type !== TYPES.model) return FRAME_BYTES;
  const halfwords = view.getUint16(at + HEADER_AT);
  return HEADER_AT + (halfwords === LONG_MESSAGE ? view.getUint32(at + 24) : 2 * halfwords);
}

/** After damage: the next message 31, which starts with the same station as `name`. Else the end. */
function findRadial(view: DataView, from: number, name: number): number {
  for (let at = from; at + BODY_AT + 4 <= view.byteLength; at++)
    if (view.getUint8(at + TYPE_AT) === TYPES.radial && view.getUint32(at + BODY_AT) === name) return at;
  return view.byteLength;
}

/** The first of each kind counts: a later one belongs to the next volume. */
function takeMetadata(metadata: Metadata, type: number, segment: number, body: DataView): void {
  if (type === TYPES.pattern || type === TYPES.remotePattern) metadata.pattern ??= readPattern(body);
  else if (type === TYPES.performance) metadata.calibration ??= readCalibration(body);
  else if (type === TYPES.adaptation && segment === 1) metadata.adaptation ??= readAdaptation(body);
}

/** Adds the messages in `bytes` to those found before. Radials keep `bytes` in use. */
export function readMessages(bytes: Uint8Array, found: Messages = noMessages()): Messages {
  const view = viewOf(bytes);
  /** Set once messages have their own lengths, so that one wrong length would hide all the rest. */
  let name: number | undefined;
  let at = 0;
  while (at + BODY_AT <= bytes.length) {
    const type = bytes[at + TYPE_AT];
    const length = lengthAt(view, at, type);
    const isWhole = length >= BODY_AT && at + length <= bytes.length;
    const body = isWhole
      ? new DataView(bytes.buffer, bytes.byteOffset + at + BODY_AT, length - BODY_AT)
      : null;
    const isGeneric = type === TYPES.radial;
    const isLegacy = type === TYPES.legacyRadial && name === undefined;
    const radial = body && (isGeneric ? genericRadial(body) : isLegacy ? legacyRadial(body) : null);
    const isStray =
      name !== undefined && (type > LAST_TYPE || view.getUint16(at + HEADER_AT) > FRAME_BYTES / 2);
    if (body && radial) {
      if (isGeneric) name = body.getUint32(0);
      if (found.radials.push(radial) > MAX_RADIALS)
        throw new SunhitError('limit-exceeded', `over the limit on radials in a volume (${MAX_RADIALS})`);
    } else if (name !== undefined && (!body || isGeneric || (isStray && type !== TYPES.model))) {
      const next = findRadial(view, at + 1, name);
      if (!body && next === bytes.length) break;
      found.damaged++;
      at = next;
      continue;
    } else if (!body) break;
    else if (isGeneric || isLegacy) found.damaged++;
    else takeMetadata(found.metadata, type, view.getUint16(at + 26), body);
    at += length;
  }
  if (bytes.subarray(at).some((byte) => byte !== 0)) found.isCutOff = true;
  return found;
}
