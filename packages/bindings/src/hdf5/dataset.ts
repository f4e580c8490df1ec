import type { GateArray } from '@sunhit/analysis';
import { viewOf } from '../io/source.js';
import { ChunkedStorage } from './chunks.js';
import { readShape } from './dataspace.js';
import { COMPOUND, classAt, FLOAT, isVariableText, readNumberType, STRING } from './datatype.js';
import { readHeapText } from './global-heap.js';
import type { Messages } from './header.js';
import { findMessage } from './header.js';
import type { FileImage } from './image.js';
import { DATASPACE, DATATYPE } from './keys.js';
import { filledBytes, readLayout } from './layout.js';
import { asNumbers, isNative, type NumberType, readStrided } from './numbers.js';
import { checkRead } from './shape.js';
import { decodeTexts } from './text.js';
import { damaged, type H5Dataset } from './types.js';

type Body = { at: number; size: number };

/** Opening one reads its shape and type. How it is stored is looked at when it is first read. */
export class DirectDataset implements H5Dataset {
  readonly shape: number[];
  readonly holds: H5Dataset['holds'];
  private readonly image: FileImage;
  private readonly messages: Messages;
  private readonly type: Body;
  private readonly elementSize: number;
  /** The chunks, or the address of data in one piece: Infinity if that was never written. */
  private storage: ChunkedStorage | number | undefined = undefined;

  constructor(image: FileImage, messages: Messages, space: Body, type: Body) {
    if (type.size < 8) throw damaged('a datatype is cut short');
    this.image = image;
    this.messages = messages;
    this.type = type;
    this.shape = readShape(image, space.at, space.size);
    const kind = classAt(image, type.at);
    const isInHeap = isVariableText(image, type.at);
    this.elementSize = isInHeap ? 8 + image.offsetSize : image.u32(type.at + 4);
    if (this.elementSize === 0) throw damaged('a datatype has no size');
    if (kind <= FLOAT) this.holds = 'numbers';
    else if (kind === STRING || isInHeap) this.holds = 'text';
    else this.holds = kind === COMPOUND ? 'records' : 'other';
  }

  /** @throws SunhitError for storage that no reader can use, such as a virtual dataset's. */
  stored(): ChunkedStorage | number {
    if (this.storage === undefined) {
      const layout = readLayout(this.image, this.messages, this.shape, this.elementSize);
      this.storage =
        typeof layout === 'number' ? layout : new ChunkedStorage(this.image, this.messages, layout);
    }
    return this.storage;
  }

  get chunkRows(): number {
    const storage = this.stored();
    return typeof storage === 'number' ? 1 : storage.layout.chunk[0];
  }

  numberType(): NumberType {
    return readNumberType(this.image, this.type.at, this.type.size);
  }

  private rows(first: number, last: number, isVerified: boolean): Uint8Array {
    const { image, shape, elementSize } = this;
    if (shape.includes(0)) return new Uint8Array();
    const storage = this.stored();
    checkRead(shape, typeof storage === 'number' ? [] : storage.layout.chunk, elementSize, first, last);
    if (typeof storage !== 'number') return storage.read(first, last, isVerified);
    const rowBytes = (shape[1] ?? 1) * elementSize;
    const size = (last + 1 - first) * rowBytes;
    if (storage === Number.POSITIVE_INFINITY) return filledBytes(image, this.messages, size, elementSize);
    return image.copy(storage + first * rowBytes, size, 'a dataset');
  }

  private all(): Uint8Array {
    return this.rows(0, (this.shape[0] ?? 1) - 1, true);
  }

  numbers(first: number, last: number, isVerified: boolean): GateArray {
    const type = this.numberType();
    const bytes = this.rows(first, last, isVerified);
    // A chunk's later rows may be inflated from these bytes.
    return asNumbers(isVerified || isNative(type) ? bytes : bytes.slice(), type);
  }

  texts(): string[] {
    const { image, elementSize } = this;
    const bytes = this.all();
    if (!isVariableText(image, this.type.at)) return decodeTexts(bytes, elementSize, this.shape);
    const references = viewOf(bytes);
    return Array.from({ length: bytes.length / elementSize }, (_, i) =>
      readHeapText(image, references, i * elementSize),
    );
  }

  columns(names: string[]): (Float64Array | undefined)[] {
    const fields = this.image.extended().findFields(this.image, this.type.at, this.type.size, names);
    const bytes = this.all();
    return fields.map((field) => field && readStrided(bytes, field.offset, this.elementSize, field.type));
  }
}

export function openDataset(image: FileImage, messages: Messages): DirectDataset | undefined {
  const space = findMessage(image, messages, DATASPACE);
  const type = findMessage(image, messages, DATATYPE);
  return space && type && new DirectDataset(image, messages, space, type);
}
