// An open group or dataset is known by its list of messages. The entry before that list holds its two other
// lists, which are made when they are first asked for: its members, and the attributes outside its header.

import { AN_ATTRIBUTE } from './faults';
import { readDenseAttributes, readLinks } from './host';
import { need } from './image';
import { readSymbolTable } from './members';
import {
  ATTRIBUTE_INFO,
  attributeKey,
  attributeNameAt,
  bodyOf,
  keyedLetter,
  LINK_INFO,
  readHeader,
  SYMBOL_TABLE,
} from './messages';
import { lengthOf, letterOf, spells } from './name';
import { add, cell, END, setCell, tableLength } from './table';

const UNREAD = -1;
const NONE = -2;
// The cells of the two lists, counted back from the messages.
const MEMBERS = 3;
const DENSE = 2;

export function openObject(address: u32): u32 {
  add(UNREAD, UNREAD, 0);
  return readHeader(address);
}

export function listMembers(object: u32): u32 {
  if (cell(object - MEMBERS) !== UNREAD) return cell(object - MEMBERS);
  const symbolTable = bodyOf(object, SYMBOL_TABLE);
  const members = tableLength();
  if (symbolTable) readSymbolTable(symbolTable);
  else if (bodyOf(object, LINK_INFO)) readLinks(object);
  add(END, 0, 0);
  setCell(object - MEMBERS, members);
  return members;
}

/** The entry of the member with a name, or 0. */
export function findMember(object: u32, name: usize): u32 {
  for (let i = listMembers(object); cell(i) !== END; i += 3)
    if (cell(i + 1) === lengthOf(name) && inline.always(spells(cell(i), name))) return i;
  return 0;
}

function findAmong(messages: u32, name: usize): u32 {
  const key = attributeKey(lengthOf(name), letterOf(name, keyedLetter(lengthOf(name))));
  for (let i = messages; cell(i) !== END; i += 3) {
    if (cell(i) !== key) continue;
    need(cell(i + 1), cell(i + 2), AN_ATTRIBUTE);
    if (spells(attributeNameAt(cell(i + 1)), name)) return i;
  }
  return 0;
}

function listDense(object: u32): i32 {
  if (!bodyOf(object, ATTRIBUTE_INFO)) return NONE;
  const attributes = tableLength();
  readDenseAttributes(object);
  add(END, 0, 0);
  return attributes;
}

/** The entry of the attribute with a name, or 0. Its body is loaded. */
export function findAttribute(object: u32, name: usize): u32 {
  const entry = findAmong(object, name);
  if (entry) return entry;
  if (cell(object - DENSE) === UNREAD) setCell(object - DENSE, listDense(object));
  const dense = cell(object - DENSE);
  return dense === NONE ? 0 : findAmong(dense, name);
}
