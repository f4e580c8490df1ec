// As assembly/headers/name.ts has them.
const AREA_BYTES = 8192;
const LENGTH_BYTES = 2;
const LONGEST_NAME = 1024;

/** The names that the module is asked for. Each is written to its memory once. */
export class Names {
  private readonly area: Uint8Array;
  private readonly addresses = new Map<string, number>();
  private end = 0;
  /** A value is mostly looked for at several levels, one after another. */
  private last = '\0';
  private lastAddress: number;

  constructor(buffer: ArrayBuffer, start: number) {
    this.area = new Uint8Array(buffer, start, AREA_BYTES);
    this.lastAddress = this.add(this.last);
  }

  /** Valid until the next call. */
  addressOf(name: string): number {
    if (name !== this.last) {
      this.lastAddress = this.addresses.get(name) ?? this.add(name);
      this.last = name;
    }
    return this.lastAddress;
  }

  /** A name that no file can have, because it is too long or no Latin-1, becomes one NUL. */
  private add(name: string): number {
    const { area, addresses } = this;
    const letters = name.length > LONGEST_NAME || /[\u0100-\uffff]/.test(name) ? '\0' : name;
    if (this.end + LENGTH_BYTES + letters.length > AREA_BYTES) {
      addresses.clear();
      this.end = 0;
    }
    const at = this.end;
    area[at] = letters.length;
    area[at + 1] = letters.length >> 8;
    for (let i = 0; i < letters.length; i++) area[at + LENGTH_BYTES + i] = letters.charCodeAt(i);
    this.end = at + LENGTH_BYTES + letters.length;
    addresses.set(name, area.byteOffset + at);
    return area.byteOffset + at;
  }
}
