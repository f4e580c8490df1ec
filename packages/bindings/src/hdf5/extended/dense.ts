// Links, and the dense storage of links and attributes (HDF5 format, sections IV.A.2.c, g and v).

import { findMessage, type Messages } from '../header.js';
import type { FileImage } from '../image.js';
import { ATTRIBUTE, ATTRIBUTE_INFO, END, LINK, LINK_INFO } from '../keys.js';
import { addMember } from '../members.js';
import { decodeText } from '../text.js';
import { damaged, Unsupported } from '../types.js';
import { walkRecords } from './btree.js';
import { type HeapObject, openHeap } from './fractal-heap.js';

const HARD_LINK = 0;
const SOFT_LINK = 1;
const HAS_CREATION_ORDER = 0x04;
const HAS_LINK_TYPE = 0x08;
const HAS_CHARACTER_SET = 0x10;
const SHARED_FLAG = 2;

/** For each of the two info messages: the width of its optional counter, and its index's records. */
const LINKS = { type: LINK_INFO, counterBytes: 8, recordSize: 11, idAt: 4 };
const ATTRIBUTES = { type: ATTRIBUTE_INFO, counterBytes: 2, recordSize: 17, idAt: 0 };

/** The objects in the heap that an info message names; none if all are in the header. */
function denseObjects(image: FileImage, messages: Messages, kind: typeof LINKS): HeapObject[] {
  const { at, size } = findMessage(image, messages, kind.type, false) as HeapObject;
  const heapAt = at + 2 + (image.bytes[at + 1] & 1 ? kind.counterBytes : 0);
  if (heapAt + 2 * image.offsetSize > at + size) throw damaged('a message is cut short');
  if (image.offset(heapAt) === Number.POSITIVE_INFINITY) return [];
  const tree = image.offset(heapAt + image.offsetSize);
  image.expect(tree, 1);
  const objectOf = openHeap(image, image.offset(heapAt));
  const objects: HeapObject[] = [];
  walkRecords(image, tree, kind.recordSize, (record) => {
    // An attribute's record has the message's flags after its ID of eight bytes.
    if (kind === ATTRIBUTES && image.bytes[record + 8] & SHARED_FLAG)
      throw new Unsupported('shared attributes');
    objects.push(objectOf(record + kind.idAt));
  });
  return objects;
}

function addLink(image: FileImage, at: number, size: number): void {
  const { bytes } = image;
  image.need(at, size, 'a link');
  const flags = bytes[at + 1];
  const type = flags & HAS_LINK_TYPE ? bytes[at + 2] : HARD_LINK;
  const lengthAt =
    at +
    2 +
    (flags & HAS_LINK_TYPE ? 1 : 0) +
    (flags & HAS_CREATION_ORDER ? 8 : 0) +
    (flags & HAS_CHARACTER_SET ? 1 : 0);
  const start = lengthAt + (1 << (flags & 3));
  const end = start + image.varying(lengthAt, start - lengthAt);
  const targetEnd = end + (type === HARD_LINK ? image.offsetSize : 2 + image.varying(end, 2));
  if (!(targetEnd <= at + size)) throw damaged('a link is cut short');
  if (type === HARD_LINK) addMember(image, start, end - start, image.offset(end));
  else
    addMember(image, start, end - start, type === SOFT_LINK ? decodeText(bytes, end + 2, targetEnd) : null);
}

/** Adds a group's members to the last list. */
export function readLinks(image: FileImage, messages: Messages): void {
  const { cells } = image;
  const dense = denseObjects(image, messages, LINKS);
  for (let i = messages; cells[i] !== END; i += 3)
    if (cells[i] === LINK) addLink(image, cells[i + 1], cells[i + 2]);
  for (const { at, size } of dense) addLink(image, at, size);
}

/** Adds the attributes that lie outside an object's header to the last list. */
export function readDenseAttributes(image: FileImage, messages: Messages): void {
  for (const { at, size } of denseObjects(image, messages, ATTRIBUTES)) {
    image.checkRange(at, size, 'an attribute');
    image.kernel.addMessage(ATTRIBUTE, 0, at, size, false);
  }
}
