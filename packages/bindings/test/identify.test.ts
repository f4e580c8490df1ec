// Telling text and tar from other bytes.
import { expect, test } from 'vitest';
import { encodingOf } from '../src/io/encoding.js';
import { identify, isTarHeader } from '../src/io/identify.js';
import { bytesSource } from '../src/io/source.js';

const typeOf = (bytes) => identify(bytesSource(bytes)).type;

test.each(['radar,time', '\ufeffradar,time', '\ufeff雷达'])('%j is text in each of its encodings', (text) => {
  const encoded = {
    'utf-8': Buffer.from(text),
    'utf-16le': Buffer.from(text, 'utf16le'),
    'utf-16be': Buffer.from(text, 'utf16le').swap16(),
  };
  for (const [encoding, bytes] of Object.entries(encoded))
    expect([encodingOf(bytes), typeOf(bytes)]).toEqual([encoding, 'text']);
});

test.each(['01000000', '00000001', '01000101', '00010101', '00000000'])('the bytes %s are no text', (hex) => {
  expect(typeOf(Buffer.from(hex.repeat(4), 'hex'))).toBe('other');
});

test.each([
  ['unsigned', Uint8Array],
  ['signed', Int8Array],
])('a tar header’s checksum is the sum of its own 512 bytes, %s', (_, Type) => {
  const [AT, CHECKSUM_AT] = [512, 148];
  const header = Buffer.alloc(512).fill(' ', CHECKSUM_AT, CHECKSUM_AT + 8);
  header.write('Bålsta.h5');
  const sum = Type.from(header).reduce((total, byte) => total + byte, 0);
  header.write(`${sum.toString(8).padStart(6, '0')}\0`, CHECKSUM_AT);
  const bytes = Buffer.concat([Buffer.alloc(AT, 1), header, Buffer.alloc(512, 1)]);
  expect(isTarHeader(bytes, AT)).toBe(true);
  bytes[AT + 511] = 1;
  expect(isTarHeader(bytes, AT)).toBe(false);
});
