import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashOf, openPath, siblingKey } from '@sunhit/bindings/internal';
import { expect, test } from 'vitest';
import { must, scratchFolders } from '../../../test/support.js';
import { OpenArchive } from '../src/scan/open-archive.js';

const scratch = scratchFolders();

function stemsOfOneHash() {
  const seen = new Map();
  for (let i = 0; ; i++) {
    const stem = `r${Math.imul(i, 0x9e3779b1) >>> 0}`;
    const hash = hashOf(siblingKey(`a.tar/${stem}_th.h5`));
    if (seen.has(hash)) return [seen.get(hash), stem];
    seen.set(hash, stem);
  }
}

test('files whose keys only hash alike are no siblings', async () => {
  const [own, other] = stemsOfOneHash();
  const names = [`${own}_th.h5`, `${other}_zdr.h5`, `${own}_zdr.h5`];
  const folder = scratch();
  for (const name of names) writeFileSync(join(folder, name), 'x');
  must('tar', ['cf', 'a.tar', ...names], { cwd: folder });
  const source = openPath(join(folder, 'a.tar'));
  const archive = new OpenArchive({ path: 'a.tar', type: 'tar', size: source.size }, source);
  const { value: files } = await archive.batches().next();
  const { group } = await archive.siblingsOf(files[0], false);
  source.close();
  expect(group.map(({ path }) => path)).toEqual([`a.tar/${names[0]}`, `a.tar/${names[2]}`]);
});
