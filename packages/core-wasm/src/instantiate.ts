/** What the modules export for their memory, which JavaScript lays out. */
export interface Heap {
  memory: WebAssembly.Memory;
  reserve(bytes: number): number;
}

const PAGE_BYTES = 1 << 16;
/**
 * Enough for most sweeps, and free until it is used. Growing detaches a buffer, and after the first of those V8
 * checks at every access to any typed array, which slows loops over bytes by a third.
 */
const FIRST_BYTES = 4 << 20;

const modules = new Map<string, WebAssembly.Module>();

/** Compiles an inlined module, once. Ours are a few kilobytes, so doing it synchronously is the fast way. */
export function compile(base64: string): WebAssembly.Module {
  const known = modules.get(base64);
  if (known) return known;
  const text = atob(base64);
  const binary = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) binary[i] = text.charCodeAt(i);
  const module = new WebAssembly.Module(binary);
  modules.set(base64, module);
  return module;
}

export function memoryOf(bytes: number): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
}

export function instantiate<Exports extends Heap>(base64: string, bytes = FIRST_BYTES): Exports {
  const env = { memory: memoryOf(bytes) };
  return new WebAssembly.Instance(compile(base64), { env }).exports as unknown as Exports;
}

/** Makes room for `bytes` and returns their address. Views of the memory made earlier may go stale. */
export function reserve(heap: Heap, bytes: number): number {
  const address = bytes < 2 ** 31 ? heap.reserve(bytes) : 0;
  if (address === 0) throw new RangeError(`Cannot reserve ${bytes} bytes of WebAssembly memory.`);
  return address;
}

/** `bytes` and at least `slack` more, rounded up to whole vectors. */
export function padded(bytes: number, slack: number): number {
  return Math.ceil((bytes + slack) / 16) * 16;
}
