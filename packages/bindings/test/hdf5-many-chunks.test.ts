// An extensible array reaches its later super blocks only with many hundreds of chunks.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scanFile } from '@sunhit/bindings';
import { expect } from 'vitest';
import { must, PYTHON, scratchFolders, testWith } from '../../../test/support.js';
import { sunnyVolume } from './samples.js';

const scratch = scratchFolders();

const RECHUNK = `
import sys, h5py
with h5py.File(sys.argv[1], "r+", libver="latest") as file:
    names = []
    file.visit(names.append)
    for name in [name for name in names if name.endswith("/data")]:
        gates = file[name][...]
        del file[name]
        file.create_dataset(name, data=gates, chunks=(1, 8), maxshape=(None, gates.shape[1]))
`;

testWith({ h5py: PYTHON })('gates in thousands of chunks give the same hits', async () => {
  const { bytes, hits } = await sunnyVolume();
  const file = join(scratch(), 'sunny.h5');
  writeFileSync(file, bytes);
  must(PYTHON, ['-c', RECHUNK, file]);
  expect(await scanFile(file)).toMatchObject({
    reader: 'direct',
    warnings: [],
    hits: hits.map((hit) => ({ ...hit, file })),
  });
});
