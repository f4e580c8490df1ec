import { expect, test } from 'vitest';
import { PlaceIndex } from '../src/scan/place-index.js';

test('an index finds the places of each hash in order, across its runs and as it grows', () => {
  const hashes = [0, -1, 1, 2 ** 31 - 1, -(2 ** 31), 4096, -4096];
  const index = new PlaceIndex();
  const expected = new Map(hashes.map((hash) => [hash, []]));
  for (let i = 0; i < 10_000; i++) {
    const [hash, place] = [hashes[i % hashes.length], 2 ** 40 + 512 * i];
    index.add(hash, place);
    expected.get(hash).push(place);
    if (![0, 4095, 4096, 9999].includes(i)) continue;
    for (const [each, places] of expected) expect(index.find(each, 10_000)).toEqual(places);
  }
  expect(index.find(2, 10_000)).toEqual([]);
});

test('a hash with too many places has none', () => {
  const index = new PlaceIndex();
  for (const place of [0, 512, 1024]) index.add(7, place);
  expect(index.find(7, 3)).toEqual([0, 512, 1024]);
  expect(index.find(7, 2)).toEqual([]);
});
