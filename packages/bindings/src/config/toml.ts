// Parses TOML, and explains the mistakes that people make in it, which the parser only calls invalid.

import { SunhitError } from '@sunhit/analysis';
import { parse, TomlError } from 'smol-toml';
import { decodeFile } from '../tables/lines.js';

type Explain = (key: string, value: string) => string;

/** What a line's value may look like, with the cause and the cure. The first that matches counts. */
const VALUE_MISTAKES: [RegExp, Explain][] = [
  [/^$/, (key) => `${key} has no value; give it one, or remove the line`],
  [
    /[“”„‘’«»]/,
    (key, value) => `${value} has typographic quotes; write ${key} = ${value.replace(/[“”„‘’«»]/g, '"')}`,
  ],
  [
    /^[−–—]/,
    (key, value) =>
      `${value} starts with a dash that is no minus sign; write ${key} = -${value.slice(1).replace(',', '.')}`,
  ],
  [
    /^\d{1,3}([, '’_]\d{3}){2,}$|^\d{1,3}[ '’]\d{3}$/,
    (key, value) =>
      `${value} has separators between its thousands; write ${key} = ${value.replace(/\D/g, '')}`,
  ],
  [
    /^[1-9]\d{0,2},\d{3}$/,
    (key, value) =>
      `${value} has a comma; write ${key} = ${value.replace(',', '.')} or ${value.replace(',', '')}, whichever you mean`,
  ],
  [
    /^[-+]?\d+,\d+$/,
    (key, value) =>
      `${value} has a decimal comma; write it with a point: ${key} = ${value.replace(',', '.')}`,
  ],
  [
    /^[-+]?([.,]\d+|\d+\.)$/,
    (key, value) =>
      `${value} needs a digit on both sides of a decimal point; write ${key} = ${Number(value.replace(',', '.'))}`,
  ],
  [
    /^\d{1,4}([-./])\d\d?\1\d{1,4}\.?(?!\d)|^\d{4}-\d\d$/,
    (key, value) => `${value} is no date in TOML; write it as year-month-day: ${key} = 2024-03-31`,
  ],
  [/^0\d+$/, (key, value) => `${value} starts with a zero; if it is a name, write ${key} = "${value}"`],
  [/[,;]$/, (_, value) => `the line ends with "${value.at(-1)}"; remove that`],
  [/\s(;|\/\/)/, () => 'a comment must start with #'],
  [
    /^[-+]?\d+([.,]\d+)?\s*[^\d\s.,"][^"]*$/,
    (key, value) =>
      `${value} has a unit or other text after the number; write ${key} = ${Number.parseFloat(value.replace(',', '.'))}`,
  ],
  [/^\[[^"']*\]$/, (key) => `names in a list need quotes, as in ${key} = ["NL51", "06234"]`],
  [
    /^".*\\/,
    (key) => `a backslash between double quotes starts an escape; write ${key} = '…' with single quotes`,
  ],
  [/^\p{L}[^"']*$/u, (key, value) => `text needs quotes; write ${key} = "${value}"`],
];

function explain(line: string): string | undefined {
  const text = line.replace(/#.*/, '').trim();
  if (/^(;|\/\/|%)/.test(text)) return 'a comment must start with #';
  if (text.startsWith('```')) return 'the ``` around an example is no part of TOML; remove it';
  const [, key, sign, value] = /^([\w.-]+)\s*([=:])\s*(.*)$/.exec(text) ?? [];
  if (sign === ':') return `a key takes "=" and not ":"; write ${key} = ${value}`;
  return key && VALUE_MISTAKES.find(([pattern]) => pattern.test(value))?.[1](key, value);
}

function explainRepeat(line: string): string {
  const list = /^\s*\[+\s*(radar|accept)\s*\]/.exec(line)?.[1];
  if (list) return `each entry starts with [[${list}]], in double brackets`;
  return `${line.split(/[=#]/)[0].trim()} is given twice; keep one, or start a new entry before it`;
}

/** Blanks that web pages and word processors put in, and the end mark of DOS. Those between quotes are kept. */
function withPlainBlanks(text: string): string {
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/\p{Cc}+$/u, '\n')
    .replace(/("[^"\n]*"|'[^'\n]*')|[\p{Zs}\ufeff\u200b]/gu, (_, quoted) => quoted ?? ' ');
}

/** @throws SunhitError `invalid-argument`, which names the line. */
export function parseToml(content: Uint8Array | string): unknown {
  const text = withPlainBlanks(decodeFile(content));
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const line = text.split('\n')[error.line - 1] ?? '';
    const fault = error.message.split('\n')[0].replace('Invalid TOML document', 'not TOML');
    const cause = fault.includes('redefine') ? explainRepeat(line) : (explain(line) ?? fault);
    throw new SunhitError('invalid-argument', `line ${error.line}: ${cause}`);
  }
}
