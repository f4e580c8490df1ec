import { SunhitError } from '@sunhit/analysis';
import { loadRemote } from '@sunhit/bindings/internal';
import type { Found } from '../files/found.js';
import { Failure } from '../terminal.js';

const REQUESTS_AT_ONCE = 32;

/**
 * Asks for the size and version of remote files that no listing gave. One that fails stays without, for its scan to name.
 * @throws Failure for wrong keys or a missing bucket.
 */
export async function addStamps(files: Found[], signal?: AbortSignal): Promise<void> {
  const { Gate, stampOfUrl } = await loadRemote();
  const gate = new Gate(REQUESTS_AT_ONCE);
  async function add(found: Found): Promise<void> {
    try {
      found.stamp = await stampOfUrl(found.url as string, signal);
    } catch (error) {
      if (!(error instanceof SunhitError)) throw error;
      if ('endsRun' in error) throw new Failure(`${found.path}: ${error.message}`);
    }
  }
  await Promise.all(files.map((found) => gate.pass(() => add(found))));
}
