#!/usr/bin/env node
// Commands that are run often, such as once for each file, have bundles that start with all they need.
const BUNDLES = { scan: 'scan', fit: 'fit', check: 'fit', tilt: 'fit' };
require(`../dist/${Object.hasOwn(BUNDLES, process.argv[2]) ? BUNDLES[process.argv[2]] : 'main'}.cjs`);
