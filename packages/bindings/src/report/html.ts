import { STYLE } from './style.js';

export const GENERATOR = '<meta name="generator" content="sunhit">';

/** Markup. Any other value that goes into a page is text. */
export class Html {
  readonly markup: string;

  constructor(markup: string) {
    this.markup = markup;
  }
}

type Content = Html | string | number | null | undefined | false | Content[];

function render(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(render).join('');
  return content || content === 0
    ? String(content).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`)
    : '';
}

export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.reduce((markup, part, i) => markup + render(values[i - 1]) + part));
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
<style>${new Html(STYLE)}</style>
</head>
<body>
${body}
<footer>Made with sunhit. Biases are reading minus truth; ± is one standard error; dates are UTC.</footer>
</body>
</html>
`.markup;
}
