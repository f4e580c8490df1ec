// The folder of a report. Only files that a report wrote are ever replaced or removed.

import { existsSync, lstatSync, readFileSync, rmdirSync, rmSync } from 'node:fs';
import { extname, join } from 'node:path';
import { GENERATOR, type LongFile, type ReportFile } from '@sunhit/bindings/internal';
import { checkOutput, type OutputKind, writeOutput } from '../files/output.js';
import { type Inputs, writing } from '../files/output-check.js';
import { isSameFile } from '../files/same-file.js';

const KINDS: Record<string, OutputKind> = {
  '.html': { name: 'a sunhit report', matches: (head) => head.includes(GENERATOR) },
  '.svg': { name: 'a plot of a report', matches: (head) => /^<svg [^>]*font-family="system-ui, /.test(head) },
  '.csv': { name: 'a table of a report', matches: (head) => /^radar,(start,end|kind,series),/.test(head) },
};

/** What the first group of `pattern` matches in a page, each once. Users' text cannot match: its quotes are escaped. */
function linksIn(page: string, pattern: RegExp): string[] {
  return [...new Set(Array.from(page.matchAll(pattern), ([, link]) => link))];
}

export class ReportFolder {
  readonly index: string;
  private readonly out: string;

  /** @throws Failure if the report would replace something else. */
  constructor(out: string, inputs: Inputs) {
    this.out = out;
    this.index = join(out, 'index.html');
    for (const name of ['index.html', 'fits.csv', 'alerts.csv'])
      checkOutput(join(out, name), KINDS[extname(name)], inputs);
  }

  write(given: ReportFile | LongFile): void {
    const file = join(this.out, given.path);
    if (existsSync(file)) checkOutput(file, KINDS[extname(given.path)]);
    writeOutput(file, 'pieces' in given ? given.pieces : given.content);
  }

  read(path: string): string {
    return readFileSync(join(this.out, path), 'utf8');
  }

  /**
   * Removes the files of the radars that have gone. The old network page names the radars' pages, and each of
   * those names its plots, so call it before that page is replaced.
   *
   * @param kept The file names of the radars in the new report.
   */
  removeOthers(kept: readonly string[]): void {
    const pageOf = (name: string): string => `radars/${name}.html`;
    for (const name of linksIn(this.readOwn('index.html') ?? '', /href="radars\/([\w-]+)\.html"/g)) {
      // On some file systems, a name in another case is the same file.
      const twin = kept.find((other) => other.toLowerCase() === name.toLowerCase());
      if (twin && isSameFile(join(this.out, pageOf(twin)), join(this.out, pageOf(name)))) continue;
      const page = this.readOwn(pageOf(name));
      if (page === null) continue;
      const plots = linksIn(page, new RegExp(`href="\\.\\./(plots/${name}/\\w+\\.svg)"`, 'g'));
      for (const path of [...plots, `radars/${name}.csv`, pageOf(name)]) {
        const file = join(this.out, path);
        if (this.readOwn(path) !== null) writing(file, () => rmSync(file));
      }
      try {
        rmdirSync(join(this.out, 'plots', name));
      } catch {
        // It holds files of the user's, and stays.
      }
    }
  }

  /** Null unless it is a plain file of the kind that a report writes there. */
  private readOwn(path: string): string | null {
    if (!lstatSync(join(this.out, path), { throwIfNoEntry: false })?.isFile()) return null;
    const content = this.read(path);
    return KINDS[extname(path)].matches(content) ? content : null;
  }
}
