// S3's answers are flat, regular XML. Picking their elements out takes a fifteenth of the CPU that
// fast-xml-parser takes for a listing, and every shard of a scan reads the whole listing.

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function characterOf(reference: string, name: string): string {
  if (name[0] !== '#') return ENTITIES[name] ?? reference;
  // "#x41" becomes "0x41", and "#65" becomes "065".
  const codePoint = Number(name.replace('#', '0'));
  return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : reference;
}

/** The text of the first element with this name. */
export function elementOf(xml: string, name: string): string | undefined {
  const start = xml.indexOf(`<${name}>`);
  if (start < 0) return undefined;
  const from = start + name.length + 2;
  return xml.slice(from, xml.indexOf('<', from)).replace(/&(#?\w+);/g, characterOf);
}
