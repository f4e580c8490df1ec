import type { Html } from './html.js';

/** A report's plots. Each is a file, for papers, and is copied from there into its page. */
export interface PlotFolder {
  /** Returns the plot's path within the report. */
  save(name: string, svg: string): string;
  /** `root` leads from the page to the report's folder. */
  figure(path: string, root: string, caption?: string): Html;
}
