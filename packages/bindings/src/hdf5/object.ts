import { findAttribute } from './attributes.js';
import { type DirectDataset, openDataset } from './dataset.js';
import { extended } from './extended/load.js';
import { readHeader } from './header.js';
import type { FileImage } from './image.js';
import { layoutOf, type Members, readMembers } from './members.js';
import { ATTRIBUTE_INFO, bodyOf, LINK_INFO, type Messages, SYMBOL_TABLE } from './messages.js';
import { decodeText } from './text.js';
import { type AttributeValue, damaged, type H5Matrix, type H5Object, refused } from './types.js';
import { matrixOf, valuesOf } from './views.js';

/** The HDF5 library's own limit on soft links in a path. */
const MOST_SOFT_LINKS = 16;
/** Announced to a remote source for each member of the root: a sweep's own headers follow its group's. */
const MEMBER_BYTES = 4096;

/** Reads an object's header at once, and its members and values when asked. No name becomes a string unless listed. */
export class DirectObject implements H5Object {
  private readonly image: FileImage;
  private readonly address: number;
  private readonly messages: Messages;
  private members: Members | undefined = undefined;
  /** The attributes that lie outside the header; null if there are none. */
  private dense: Messages | null | undefined = undefined;

  constructor(image: FileImage, address: number) {
    this.image = image;
    this.address = address;
    this.messages = readHeader(image, address);
  }

  private listMembers(): Members {
    if (this.members) return this.members;
    const { image, messages } = this;
    const symbolTable = bodyOf(messages, SYMBOL_TABLE);
    if (symbolTable) this.members = readMembers(image, symbolTable);
    else this.members = bodyOf(messages, LINK_INFO) ? extended().readLinks(image, messages) : [];
    if (this.address === image.root) image.recognise(layoutOf(this.members));
    return this.members;
  }

  private targetOf(name: string): Members[number] | undefined {
    const members = this.listMembers();
    for (let i = 0; i < members.length; i += 3) {
      const start = members[i] as number;
      if (members[i + 1] === start + name.length && this.image.spells(start, name)) return members[i + 2];
    }
    return undefined;
  }

  has(name: string): boolean {
    return this.targetOf(name) !== undefined;
  }

  child(name: string, softLinks?: { left: number }): DirectObject | undefined {
    const target = this.targetOf(name);
    if (typeof target === 'number') return new DirectObject(this.image, target);
    if (target === null) throw refused(`a link to another file for ${name}`);
    return target === undefined ? undefined : this.follow(target, softLinks);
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
    const { bytes, root } = this.image;
    const members = this.listMembers();
    const names: string[] = [];
    for (let i = 0; i < members.length; i += 3) {
      names.push(decodeText(bytes, members[i] as number, members[i + 1] as number));
      const target = members[i + 2];
      if (this.address === root && typeof target === 'number') this.image.expect(target, MEMBER_BYTES);
    }
    return names;
  }

  attribute(name: string): AttributeValue | undefined {
    const { image, messages } = this;
    const value = findAttribute(image, messages, name);
    if (value !== undefined) return value;
    if (this.dense === undefined)
      this.dense = bodyOf(messages, ATTRIBUTE_INFO) ? extended().readDenseAttributes(image, messages) : null;
    return this.dense ? findAttribute(image, this.dense, name) : undefined;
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
