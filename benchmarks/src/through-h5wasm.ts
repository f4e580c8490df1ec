// A peer of our own: the same scan with every file read by h5wasm. Takes files as arguments.

import { DETECTION_THRESHOLDS, resolveSettings } from '@sunhit/analysis';
import { openPath, readWithLibrary, scanVolume } from '@sunhit/bindings/internal';

const settings = resolveSettings(DETECTION_THRESHOLDS);
for (const file of process.argv.slice(2)) {
  const source = openPath(file);
  const { hits } = await readWithLibrary(source, (volume, reader) =>
    scanVolume(volume, reader, settings, file),
  );
  source.close();
  for (const hit of hits) console.log(JSON.stringify(hit));
}
