#!/usr/bin/env node
/** The echolith command. It exits with 0 for success, 2 for bad input and 1 for a failed run. */
import { Command, CommanderError } from 'commander';
import { failureText, toFailure } from '../data/errors';
import { Cancelled } from '../jobs/solver';
import { errorCode } from '../system/files';
import { packageVersion } from '../system/paths';
import { addBenchCommand } from './bench-command';
import { addFileCommands } from './file-commands';
import { addJobCommands } from './job-commands';
import { addServeCommand } from './serve-command';
import { tell } from './terminal';

const program = new Command('echolith')
  .description('Seismic imaging and velocity building')
  .version(packageVersion())
  .exitOverride();
addJobCommands(program);
addFileCommands(program);
addServeCommand(program);
addBenchCommand(program);

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error) => process.exit(errorCode(error) === 'EPIPE' ? 0 : 1));

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode && 2;
  } else {
    const failure = toFailure(error);
    tell(
      error instanceof Cancelled
        ? 'Cancelled. Run it again with --resume to continue.'
        : `Error: ${failureText(failure)}`,
    );
    process.exitCode = failure.kind === 'input' ? 2 : 1;
  }
}
