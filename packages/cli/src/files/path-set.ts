/** Two 32-bit multiplicative hashes, as a whole number of 52 bits that is never 0. */
function longHash(path: string): number {
  let [a, b] = [0x811c9dc5, 0x9e3779b9];
  for (let i = 0; i < path.length; i++) {
    a = Math.imul(a ^ path.charCodeAt(i), 0x01000193);
    b = Math.imul((b ^ (b >>> 15)) + path.charCodeAt(i), 0x85ebca6b);
  }
  return (b >>> 12) * 2 ** 32 + (a >>> 0) + 1;
}

/** A set of millions of paths, at about 16 bytes each: a table of their hashes, with linear probing. */
export class PathSet {
  private slots = new Float64Array(1024);
  private count = 0;

  add(path: string): void {
    this.insert(longHash(path));
    if (this.count < 0.75 * this.slots.length) return;
    const old = this.slots;
    [this.slots, this.count] = [new Float64Array(2 * old.length), 0];
    for (const hash of old) if (hash !== 0) this.insert(hash);
  }

  has(path: string): boolean {
    return this.count > 0 && this.slots[this.slotOf(longHash(path))] !== 0;
  }

  private insert(hash: number): void {
    const slot = this.slotOf(hash);
    if (this.slots[slot] === 0) this.count++;
    this.slots[slot] = hash;
  }

  private slotOf(hash: number): number {
    let slot = hash % this.slots.length;
    while (this.slots[slot] !== 0 && this.slots[slot] !== hash) slot = (slot + 1) % this.slots.length;
    return slot;
  }
}
