import { wrap180 } from '@sunhit/analysis';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseSequence } from '../src/formats/odim/sequence.js';

function plainly(text) {
  return text.split(',').map((entry) => {
    const numbers = entry.split(':').map(Number.parseFloat);
    return numbers.length > 1 ? numbers[0] + wrap180(numbers.at(-1) - numbers[0]) / 2 : numbers[0];
  });
}

test('a text of angles gives what splitting it gives', () => {
  const numbers = fc.constantFrom('0', '7', '359.989', '-0.25', '.5', '3.', '1e1', ' 2.5', '1.2.3', 'x', '');
  const entries = fc.array(numbers, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(':'));
  const texts = fc.array(entries, { minLength: 1 }).map((all) => all.join(','));
  const property = fc.property(texts, (text) => {
    fc.pre(text !== '' && !text.endsWith(','));
    expect(parseSequence(text)).toEqual(plainly(text));
    expect(parseSequence(`${text},`)).toEqual(plainly(text));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
