// A peer of our own: the same scan with every file read by h5wasm. Takes files as arguments.

import { DETECTION_THRESHOLDS, resolveSettings } from '@sunhit/analysis';
import { openPath, readVolume, scanVolume } from '@sunhit/bindings/internal';

const settings = resolveSettings(DETECTION_THRESHOLDS);
for (const file of process.argv.slice(2)) {
  const source = openPath(file);
  const { hits } = await readVolume(
    { source, name: file },
    (opened) => scanVolume(opened, settings, file),
    'h5wasm',
  );
  source.close();
  for (const hit of hits) console.log(JSON.stringify(hit));
}
