import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/** Makes the benchmark's inputs, or takes them from an earlier run. */
export class Kept {
  private readonly root: string;

  constructor(root: string) {
    this.root = root;
  }

  /** A folder that `make` fills. One that was left half-made does not count. */
  async folder(name: string, make: (folder: string) => void | Promise<void>): Promise<string> {
    const [folder, draft] = [join(this.root, name), join(this.root, `${name}.partial`)];
    if (existsSync(folder)) return folder;
    rmSync(draft, { recursive: true, force: true });
    mkdirSync(draft, { recursive: true });
    await make(draft);
    renameSync(draft, folder);
    return folder;
  }
}
