import { escapeText } from '../plots/svg.js';
import { REPORT_STYLE, SHARED_STYLE } from './style.js';

export const GENERATOR = '<meta name="generator" content="sunhit">';

/** One file of a report. */
export interface ReportFile {
  /** Within the report's folder, with `/` between its parts. Radars' names are made safe for any file system. */
  path: string;
  content: string;
}

/** Markup. Any other value that goes into a page is text. */
export class Html {
  readonly markup: string;

  constructor(markup: string) {
    this.markup = markup;
  }
}

export type Content = Html | string | number | null | undefined | false | Content[];

function render(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(render).join('');
  return content || content === 0 ? escapeText(String(content)) : '';
}

/** Values may stand between elements, or in an attribute within double quotes. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.reduce((markup, part, i) => markup + render(values[i - 1]) + part));
}

/** A plot is copied into its page, with a link to its own file. `root` leads from the page to the report's folder. */
export function figure({ path, content }: ReportFile, root: string, caption?: Content): Html {
  // A plot's own links start from the folder of plots.
  const svg = new Html(content.replaceAll(' href="../', ` href="${root}`));
  return html`<figure>${svg}${caption && html`<figcaption>${caption}</figcaption>`}<a class="save" href="${root}${path}">SVG</a></figure>\n`;
}

/** A page that needs no other file, and whose policy lets it load none. */
export function page(title: string, body: Html): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
${new Html(GENERATOR)}
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Html(SHARED_STYLE + REPORT_STYLE)}</style>
</head>
<body>
<main>
${body}
<footer>Made with sunhit. A bias is the radar's reading minus the truth; ± is one standard error; dates are UTC.</footer>
</main>
</body>
</html>
`.markup;
}
