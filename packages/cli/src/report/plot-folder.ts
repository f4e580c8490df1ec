import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Html, html } from '@sunhit/bindings/internal';
import { writeOutput } from '../files/output.js';

/** A report's plots. Each is a file, for papers, and is copied from there into its page. */
export class PlotFolder {
  private readonly out: string;

  constructor(out: string) {
    this.out = out;
  }

  /** Returns the plot's path within the report. */
  save(name: string, svg: string): string {
    const path = `plots/${name}.svg`;
    writeOutput(join(this.out, path), svg);
    return path;
  }

  /** `root` leads from the page to the report's folder. */
  figure(path: string, root: string, caption?: string): Html {
    const svg = new Html(readFileSync(join(this.out, path), 'utf8'));
    return html`<figure>${svg}${caption && html`<figcaption>${caption}</figcaption>`}<a class="save" href="${root}${path}">SVG</a></figure>\n`;
  }
}
