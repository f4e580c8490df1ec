// The direct reader keeps names and short texts from file to file, and reads small tiles together.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { must, PYTHON, scratchFolders, testWith } from '../../../test/support.js';
import { openDirect } from '../src/hdf5/direct.js';
import { bytesSource } from '../src/io/source.js';

const scratch = scratchFolders();
const withH5py = testWith({ h5py: PYTHON });

function made(lines) {
  const file = join(scratch(), 'made.h5');
  must(PYTHON, [
    '-c',
    `import sys, h5py, numpy\nwith h5py.File(sys.argv[1], "w") as f:\n  ${lines.join('\n  ')}`,
    file,
  ]);
  return bytesSource(readFileSync(file));
}

withH5py('names and texts of any length are told apart by any letter, however many there are', () => {
  const names = Array.from({ length: 40 }, (_, length) => 'a'.repeat(length + 1)).flatMap((name) =>
    [...name].map((_, at) => `${name.slice(0, at)}b${name.slice(at + 1)}`),
  );
  const { root, close } = openDirect(
    made([
      `for name in ${JSON.stringify(names)}:`,
      '  f.create_group(name).attrs[name] = numpy.bytes_(name)',
    ]),
  );
  for (let round = 0; round < 2; round++) {
    expect(root.childNames()).toEqual(names.toSorted());
    expect(names.map((name) => root.child(name).attribute(name))).toEqual(names);
    expect(names.filter((name, i) => root.child(name).attribute(names.at(i - 1)) !== undefined)).toEqual([]);
  }
  // The low byte of U+0162 is a b.
  expect(['', 'a', '\u0162', 'b'.repeat(70_000)].filter((name) => root.has(name))).toEqual([]);
  close();
});

withH5py('files that are open at once each keep their own values', () => {
  const sources = [1, 2].map((value) =>
    made([`f.create_group("what").attrs["text"] = numpy.bytes_("file ${value}")`]),
  );
  const files = Array.from({ length: 50 }, (_, i) => openDirect(sources[i % 2]));
  const groups = files.map(({ root }) => root.child('what'));
  expect(groups.map((group) => group.attribute('text'))).toEqual(files.map((_, i) => `file ${1 + (i % 2)}`));
  for (const file of files) file.close();
});

withH5py('a sweep of 450 tiles takes a few reads', () => {
  const gates = 'numpy.arange(360 * 497).reshape(360, 497) % 251';
  const source = made([
    `f.create_dataset("data", data=(${gates}).astype("u1"), chunks=(20, 20), compression="gzip")`,
  ]);
  let reads = 0;
  const read = (...args) => {
    reads++;
    source.read(...args);
  };
  const { root, close } = openDirect({ size: source.size, read });
  const { data } = root.child('data').matrix().read(0, 359);
  expect(data.filter((value, i) => value === i % 251)).toHaveLength(360 * 497);
  expect(reads).toBeLessThan(30);
  close();
});
