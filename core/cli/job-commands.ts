/** run, example and methods. */
import { dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { Option } from 'commander';
import { InputError } from '../data/errors';
import { formatBytes, formatDuration } from '../data/quantities';
import { readJobFile } from '../jobs/job-file';
import type { PlanSummary, RunOptions, SlurmSettings } from '../jobs/protocol';
import type { Solver } from '../jobs/solver';
import { startSolver } from '../jobs/solver';
import { byteCount, wholeNumber } from './options';
import { print, printJson, progressPrinter, tabulated, tell } from './terminal';

const registry = (): Promise<typeof import('../methods/registry')> => import('../methods/registry');

function planText({ method, backend, workers, seconds, memoryBytes, facts }: PlanSummary): string {
  return tabulated([
    ['Method', method],
    ...Object.entries(facts),
    ['Back end', `${backend}, up to ${workers} at once`],
    ['Estimated time', formatDuration(Math.max(1, seconds))],
    ['Estimated memory', formatBytes(memoryBytes)],
  ]);
}

function untilInterrupted<Result>(solver: Solver<Result>): Promise<Result> {
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, solver.cancel);
  return solver.result;
}

interface RunFlags extends Omit<RunOptions, 'slurm'>, SlurmSettings {
  out?: string;
  dryRun?: boolean;
  slurm?: boolean;
}

async function run(
  path: string,
  { out, dryRun, slurm, partition, account, time, ...local }: RunFlags,
): Promise<void> {
  if (!slurm && (partition ?? account ?? time))
    throw new InputError('--partition, --account and --time are for Slurm. Add --slurm.');
  const options = { ...local, slurm: slurm ? { partition, account, time } : undefined };
  const request = { ...options, job: readJobFile(path), folder: dirname(resolve(path)) };
  const progress = progressPrinter();
  if (dryRun)
    return print(planText(await untilInterrupted(startSolver('plan', request, { emit: progress }))));
  if (!out) throw new InputError('There is nowhere to write the results. Add --out DIR.');
  const report = await untilInterrupted(
    startSolver(
      'run',
      { ...request, out: resolve(out) },
      { emit: (event) => (event.type === 'plan' ? tell(planText(event.plan)) : progress(event)) },
    ),
  );
  tell(
    `Finished in ${formatDuration(report.seconds)}, with ${formatBytes(report.peakMemoryBytes)} of memory.`,
  );
  for (const file of [...report.outputs.map((output) => output.file), 'report.json']) print(join(out, file));
}

async function example(
  name: string | undefined,
  { out, ...options }: RunOptions & { out?: string },
): Promise<void> {
  if (!name) {
    const { METHODS } = await registry();
    return print(
      tabulated(METHODS.flatMap(({ id, examples }) => examples.map((one) => [one.name, id, one.summary]))),
    );
  }
  const folder = out ?? name;
  await untilInterrupted(
    startSolver('example', { ...options, name, out: resolve(folder) }, { emit: progressPrinter() }),
  );
  print(join(folder, 'job.yaml'));
}

async function methods(
  id: string | undefined,
  { json, keys }: { json?: boolean; keys?: boolean },
): Promise<void> {
  const [{ METHODS, findMethod }, { keyRows }] = await Promise.all([registry(), import('../jobs/reference')]);
  const listed = (id ? [findMethod(id)] : METHODS).map((method) => ({
    id: method.id,
    title: method.title,
    family: method.family,
    summary: method.summary,
    examples: method.examples.map(({ name }) => name),
    keys: id || keys ? keyRows(method) : undefined,
  }));
  if (json) printJson(listed);
  else if (id || keys)
    print(listed.map((one) => `${one.title}. ${one.summary}\n\n${tabulated(one.keys ?? [])}`).join('\n\n'));
  else print(tabulated(listed.map((method) => [method.id, method.family, method.summary])));
}

function withResources(command: Command): Command {
  return command
    .option('--workers <n>', 'shots run at once (default: all cores)', wholeNumber(1, 1024))
    .addOption(
      new Option('--backend <name>', 'default: native where a C compiler is found').choices([
        'native',
        'wasm',
      ]),
    )
    .option('--memory <size>', "the memory budget, such as 4G (default: 60% of the machine's)", byteCount);
}

export function addJobCommands(program: Command): void {
  withResources(program.command('run'))
    .description('run a YAML or JSON job')
    .argument('<job>')
    .option('--out <dir>', 'where the results go')
    .option('--dry-run', 'check the job and print its plan')
    .option('--resume', 'continue a stopped run in the same folder')
    .option('--slurm', 'spread the shots over a Slurm job array; --memory is then per task')
    .option('--partition <name>', "Slurm's")
    .option('--account <name>', "Slurm's")
    .option('--time <limit>', 'of one Slurm task, such as 30 or 2:00:00')
    .action(run);
  withResources(program.command('example'))
    .description('write a ready job and its inputs, or list the examples')
    .argument('[name]')
    .option('--out <dir>', 'where they go (default: a folder of that name)')
    .action(example);
  program
    .command('methods')
    .description("list the methods, or one method's job keys")
    .argument('[id]')
    .option('--json', 'print JSON')
    .option('--keys', "with every method's job keys")
    .action(methods);
}
