// The command line. A command's code loads only when it runs.

import { Command } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { addCheck } from './program/check.js';
import { addExport } from './program/export.js';
import { addFit } from './program/fit.js';
import { addInspect } from './program/inspect.js';
import { addMerge } from './program/merge.js';
import { addReport } from './program/report.js';
import { addScan } from './program/scan.js';
import { addSimulate } from './program/simulate.js';
import { addTilt } from './program/tilt.js';
import { refuseRemoteOutputs } from './remote/arguments.js';
import { aliased } from './terminal.js';

const OVERVIEW = `
Start here:
  sunhit simulate --out demo         a small network with known faults
  sunhit fit demo                    how each antenna points
  sunhit report demo --out report    the same with plots; open report/index.html

Exit status:
  0  done
  1  some input was unreadable, and the rest was done
  2  a wrong call, or nothing usable
  3  check found an alert`;

export function buildProgram(): Command {
  const program = new Command('sunhit')
    .description(
      'Finds the sun in weather radar scans, and from it the antenna pointing, beam width, receiver level and ZDR.',
    )
    .version(manifest.version)
    .exitOverride()
    .configureOutput({ outputError: (message, write) => write(aliased(message)) })
    .hook('preAction', (_program, command) => refuseRemoteOutputs(command.opts()))
    .showHelpAfterError('Add --help for the options and examples.')
    .addHelpText('after', OVERVIEW);
  for (const add of [
    addScan,
    addFit,
    addReport,
    addCheck,
    addTilt,
    addMerge,
    addExport,
    addInspect,
    addSimulate,
  ])
    add(program);
  return program;
}
