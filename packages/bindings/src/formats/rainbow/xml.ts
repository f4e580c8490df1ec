// Picks values out of Rainbow's XML by text search. The header is up to 70 kB, of which a few dozen values are
// needed, and an XML parser takes longer to build its tree than the scan of a whole file does.

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const LAST_CODE_POINT = 0x10ffff;

export interface Element {
  /** The start tag. */
  tag: string;
  content: string;
  /** Where it starts and ends in the text that was searched. */
  start: number;
  end: number;
}

function decodeEntities(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);/g, (entity, name: string) => {
    if (name[0] !== '#') return ENTITIES[name];
    const code = Number(`0${name.slice(1)}`);
    return code <= LAST_CODE_POINT ? String.fromCodePoint(code) : entity;
  });
}

/** The first element of this name at or after `from`. It must not hold another of the same name. */
export function findElement(xml: string, name: string, from = 0): Element | undefined {
  const opening = `<${name}`;
  let start = xml.indexOf(opening, from);
  while (start >= 0 && !' \t\r\n/>'.includes(xml[start + opening.length]))
    start = xml.indexOf(opening, start + 1);
  const tagEnd = start < 0 ? 0 : xml.indexOf('>', start) + 1;
  if (tagEnd === 0) return undefined;
  const tag = xml.slice(start, tagEnd);
  if (xml[tagEnd - 2] === '/') return { tag, content: '', start, end: tagEnd };
  const close = xml.indexOf(`</${name}>`, tagEnd);
  if (close < 0) return undefined;
  return { tag, content: xml.slice(tagEnd, close), start, end: close + name.length + 3 };
}

/** The elements of this name, but no more than `most`. */
export function findElements(xml: string, name: string, most: number): Element[] {
  const elements: Element[] = [];
  for (let found = findElement(xml, name); found && elements.length < most; ) {
    elements.push(found);
    found = findElement(xml, name, found.end);
  }
  return elements;
}

/** The text of the first element of this name, unless it is empty. */
export function textOf(xml: string, name: string): string | undefined {
  return decodeEntities(findElement(xml, name)?.content.trim() ?? '') || undefined;
}

const attributePatterns = new Map<string, RegExp>();

export function attributeOf(tag: string, name: string): string | undefined {
  let pattern = attributePatterns.get(name);
  if (!pattern) {
    pattern = new RegExp(`\\s${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`);
    attributePatterns.set(name, pattern);
  }
  const match = pattern.exec(tag);
  return (match && decodeEntities(match[1] ?? match[2]).trim()) || undefined;
}
