#!/usr/bin/env node
// `scan` is often run once for each file, so it has a bundle without the other commands.
require(process.argv[2] === 'scan' ? '../dist/scan.cjs' : '../dist/main.cjs');
