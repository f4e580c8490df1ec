import { NOWHERE } from '@sunhit/core-wasm/headers';
import { readAttribute } from './attributes.js';
import { type DirectDataset, openDataset } from './dataset.js';
import type { Messages } from './header.js';
import type { FileImage } from './image.js';
import { END } from './keys.js';
import { layoutOf } from './members.js';
import { type AttributeValue, damaged, type H5Matrix, type H5Object, refused } from './types.js';
import { matrixOf, valuesOf } from './views.js';

/** The HDF5 library's own limit on soft links in a path. */
const MOST_SOFT_LINKS = 16;
/** Announced to a remote source for each member of the root: a sweep's own headers follow its group's. */
const MEMBER_BYTES = 4096;

/** Reads an object's header at once, and its members and values when asked. No name becomes a string unless listed. */
export class DirectObject implements H5Object {
  private readonly image: FileImage;
  private readonly isRoot: boolean;
  private readonly messages: Messages;

  constructor(image: FileImage, address: number) {
    this.image = image;
    this.isRoot = address === image.root;
    this.messages = image.kernel.openObject(Math.min(address, NOWHERE));
  }

  /** The member's place in the image's table, or 0. */
  private find(name: string): number {
    const { image } = this;
    if (this.isRoot && !image.isRecognised) this.recognise();
    return image.kernel.findMember(this.messages, image.walker.names.addressOf(name));
  }

  private recognise(): void {
    const { image } = this;
    image.recognise(layoutOf(image, image.kernel.listMembers(this.messages)));
  }

  has(name: string): boolean {
    return this.find(name) !== 0;
  }

  child(name: string, softLinks?: { left: number }): DirectObject | undefined {
    const place = this.find(name);
    if (place === 0) return undefined;
    const { image } = this;
    const target = image.cells[place + 2];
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
    const members = image.kernel.listMembers(this.messages);
    const { cells } = image;
    const isAnnounced = this.isRoot && image.source.expect !== undefined;
    const names: string[] = [];
    for (let i = members; cells[i] !== END; i += 3) {
      names.push(image.text(cells[i], cells[i] + cells[i + 1]));
      if (isAnnounced && cells[i + 2] >= 0) image.expect(cells[i + 2], MEMBER_BYTES);
    }
    return names;
  }

  attribute(name: string): AttributeValue | undefined {
    const { image } = this;
    const place = image.kernel.findAttribute(this.messages, image.walker.names.addressOf(name));
    return place === 0 ? undefined : readAttribute(image, image.cells[place + 1], image.cells[place + 2]);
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
