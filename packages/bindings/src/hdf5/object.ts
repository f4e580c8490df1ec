// Version 1 object headers (HDF5 format, section IV.A.1.a).

import { checkAttribute, isNamed, readAttribute } from './attributes.js';
import { openMatrix, readValues } from './dataset.js';
import type { FileImage } from './image.js';
import { readMembers } from './members.js';
import { unusableGates } from './shape.js';
import { decodeText } from './text.js';
import { type AttributeValue, damaged, type H5Matrix, type H5Object, Unsupported } from './types.js';

const DATASPACE = 0x01;
const LINK_INFO = 0x02;
const DATATYPE = 0x03;
const EXTERNAL_FILES = 0x07;
const LAYOUT = 0x08;
const FILTERS = 0x0b;
const ATTRIBUTE = 0x0c;
const CONTINUATION = 0x10;
const SYMBOL_TABLE = 0x11;
const SHARED_FLAG = 2;

/** Reads an object's header at once, and its members and values when asked. No name becomes a string unless listed. */
export class DirectObject implements H5Object {
  private readonly image: FileImage;
  // Where the bodies of the messages start; 0 for none.
  private readonly attributes: number[] = [];
  private symbolTable = 0;
  private dataspace = 0;
  private datatype = 0;
  private layout = 0;
  private filters = 0;
  private members: number[] | undefined = undefined;

  constructor(image: FileImage, address: number) {
    this.image = image;
    image.need(address, 16, 'an object header');
    if (image.bytes[address] !== 1) {
      throw image.spells(address, 'OHDR')
        ? new Unsupported('newer object headers')
        : damaged('an object header is malformed');
    }
    const blocks = [address + 16, image.u32(address + 8)];
    for (let i = 0; i < blocks.length; i += 2) this.readMessages(blocks[i], blocks[i + 1], blocks);
  }

  private readMessages(start: number, length: number, blocks: number[]): void {
    const { image } = this;
    image.need(start, length, 'an object header');
    for (let at = start + 8, size = 0; at <= start + length; at += size + 8) {
      const type = image.u16(at - 8);
      size = image.u16(at - 6);
      if (at + size > start + length) throw damaged('a message overruns its header');
      if (type === 0) continue;
      if (image.bytes[at - 4] & SHARED_FLAG) throw new Unsupported('shared messages');
      if (type === ATTRIBUTE) {
        checkAttribute(image, at, size);
        this.attributes.push(at);
      } else if (type === CONTINUATION || type === SYMBOL_TABLE) {
        const secondSize = type === CONTINUATION ? image.lengthSize : image.offsetSize;
        if (size < image.offsetSize + secondSize) throw damaged('a message is cut short');
        if (type === SYMBOL_TABLE) this.symbolTable = at;
        else blocks.push(image.offset(at), image.length(at + image.offsetSize));
      } else if (size < 8) throw damaged('a message is cut short');
      else if (type === DATASPACE) this.dataspace = at;
      else if (type === DATATYPE) this.datatype = at;
      else if (type === LAYOUT) this.layout = at;
      else if (type === FILTERS) this.filters = at;
      else if (type === LINK_INFO || type === EXTERNAL_FILES)
        throw new Unsupported('newer groups or external data');
    }
  }

  private listMembers(): number[] {
    this.members ??= this.symbolTable ? readMembers(this.image, this.symbolTable) : [];
    return this.members;
  }

  child(name: string): H5Object | undefined {
    const members = this.listMembers();
    for (let i = 0; i < members.length; i += 3) {
      const isMatch = members[i + 1] - members[i] === name.length && this.image.spells(members[i], name);
      if (isMatch) return new DirectObject(this.image, members[i + 2]);
    }
    return undefined;
  }

  childNames(): string[] {
    const members = this.listMembers();
    const names: string[] = [];
    for (let i = 0; i < members.length; i += 3)
      names.push(decodeText(this.image.bytes, members[i], members[i + 1]));
    return names;
  }

  attribute(name: string): AttributeValue | undefined {
    const { image, attributes } = this;
    for (let i = 0; i < attributes.length; i++)
      if (isNamed(image, attributes[i], name)) return readAttribute(image, attributes[i]);
    return undefined;
  }

  matrix(): H5Matrix {
    const { dataspace, datatype, layout, filters } = this;
    if (!dataspace || !datatype || !layout) throw unusableGates('is no dataset');
    return openMatrix(this.image, { dataspace, datatype, layout, filters: filters || undefined });
  }

  values(): Float64Array | undefined {
    const { dataspace, datatype, layout, filters } = this;
    if (!dataspace || !datatype || !layout) return undefined;
    return readValues(this.image, { dataspace, datatype, layout, filters: filters || undefined });
  }
}
