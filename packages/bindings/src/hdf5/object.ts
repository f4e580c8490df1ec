import { findAttribute } from './attributes.js';
import { type DirectDataset, openDataset } from './dataset.js';
import { readHeader } from './header.js';
import type { FileImage } from './image.js';
import { ATTRIBUTE_INFO, END, LINK_INFO, SYMBOL_TABLE } from './keys.js';
import { layoutOf, type Members, readMembers } from './members.js';
import { bodyOf, type Messages } from './messages.js';
import { decodeText } from './text.js';
import { type AttributeValue, damaged, type H5Matrix, type H5Object, refused } from './types.js';
import { matrixOf, valuesOf } from './views.js';

const UNREAD = -1;
const NONE = -2;
/** The HDF5 library's own limit on soft links in a path. */
const MOST_SOFT_LINKS = 16;
/** Announced to a remote source for each member of the root: a sweep's own headers follow its group's. */
const MEMBER_BYTES = 4096;

/** Reads an object's header at once, and its members and values when asked. No name becomes a string unless listed. */
export class DirectObject implements H5Object {
  private readonly image: FileImage;
  private readonly address: number;
  private readonly messages: Messages;
  private members: Members = UNREAD;
  /** The attributes that lie outside the header. */
  private dense: Messages = UNREAD;

  constructor(image: FileImage, address: number) {
    this.image = image;
    this.address = address;
    this.messages = readHeader(image, address);
  }

  private listMembers(): Members {
    const { image, messages } = this;
    const symbolTable = bodyOf(image, messages, SYMBOL_TABLE);
    if (symbolTable) this.members = readMembers(image, symbolTable);
    else if (bodyOf(image, messages, LINK_INFO)) this.members = image.extended().readLinks(image, messages);
    else this.members = image.table.finish(image.table.length);
    if (this.address === image.root) image.recognise(layoutOf(image, this.members));
    return this.members;
  }

  /** The member's place in the image's table, or NONE. */
  private find(name: string): number {
    const { image } = this;
    const members = this.members === UNREAD ? this.listMembers() : this.members;
    const { cells } = image.table;
    const { length } = name;
    for (let i = members; cells[i] !== END; i += 3)
      if (cells[i + 1] === length && image.spells(cells[i], name)) return i;
    return NONE;
  }

  has(name: string): boolean {
    return this.find(name) !== NONE;
  }

  child(name: string, softLinks?: { left: number }): DirectObject | undefined {
    const place = this.find(name);
    if (place === NONE) return undefined;
    const { image } = this;
    const target = image.table.cells[place + 2];
    if (target >= 0) return new DirectObject(image, target);
    const path = image.links?.[~target];
    if (typeof path !== 'string') throw refused(`a link to another file for ${name}`);
    return this.follow(path, softLinks);
  }

  /** The object at a path, which starts here or, with a slash, at the root. */
  follow(path: string, softLinks = { left: MOST_SOFT_LINKS }): DirectObject | undefined {
    if (softLinks.left-- === 0) throw damaged('its soft links refer to each other in a cycle');
    let object: DirectObject | undefined =
      path[0] === '/' ? new DirectObject(this.image, this.image.root) : this;
    for (const name of path.split('/')) if (name && name !== '.') object = object?.child(name, softLinks);
    return object;
  }

  childNames(): string[] {
    const { image } = this;
    const members = this.members === UNREAD ? this.listMembers() : this.members;
    const { cells } = image.table;
    const isAnnounced = this.address === image.root && image.source.expect !== undefined;
    const names: string[] = [];
    for (let i = members; cells[i] !== END; i += 3) {
      names.push(decodeText(image.bytes, cells[i], cells[i] + cells[i + 1]));
      if (isAnnounced && cells[i + 2] >= 0) image.expect(cells[i + 2], MEMBER_BYTES);
    }
    return names;
  }

  attribute(name: string): AttributeValue | undefined {
    const { image, messages } = this;
    const value = findAttribute(image, messages, name);
    if (value !== undefined) return value;
    if (this.dense === UNREAD)
      this.dense = bodyOf(image, messages, ATTRIBUTE_INFO)
        ? image.extended().readDenseAttributes(image, messages)
        : NONE;
    return this.dense === NONE ? undefined : findAttribute(image, this.dense, name);
  }

  dataset(): DirectDataset | undefined {
    return openDataset(this.image, this.messages);
  }

  matrix(): H5Matrix {
    return matrixOf(this.dataset());
  }

  values(): Float64Array | undefined {
    return valuesOf(this.dataset());
  }
}
