import { SunhitError } from '@sunhit/analysis';
import { CommanderError } from 'commander';
import { buildProgram } from './program.js';
import { hideSecretsOf } from './remote/arguments.js';
import { EXIT, Failure, guardStreams, warn } from './terminal.js';

function exitStatusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.unusable;
  const isExpected =
    error instanceof Failure ||
    error instanceof SunhitError ||
    (error instanceof Error && 'syscall' in error);
  if (isExpected) warn(error.message);
  else console.error('sunhit: an internal error; please report it.\n', error);
  return EXIT.unusable;
}

guardStreams();
hideSecretsOf(process.argv);
buildProgram()
  .parseAsync()
  .catch((error) => {
    process.exitCode = exitStatusOf(error);
  });
