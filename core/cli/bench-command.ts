import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { Option } from 'commander';
import type { Figure } from '../bench/benchmark';
import { InputError } from '../data/errors';
import { formatDuration, formatNumber } from '../data/quantities';
import type { BackendName } from '../stencil/backend';
import { fileSize } from '../system/files';
import { print, printJson, tabulated, tell } from './terminal';

function rowOf({ title, value, unit, seconds, target }: Figure): string[] {
  const met = target && ('atMost' in target ? value <= target.atMost : value >= target.atLeast);
  const limit = target && ('atMost' in target ? `at most ${target.atMost}` : `at least ${target.atLeast}`);
  return [
    `  ${title}`,
    `${formatNumber(value, 3)} ${unit}`,
    seconds ? formatDuration(seconds) : '',
    target ? `${met ? 'met' : 'MISSED'}: ${limit}` : '',
  ];
}

/** The reference data's own loop, where that data is at hand. */
function usualBaseline(): string | undefined {
  const { ECHOLITH_DATA } = process.env;
  return [ECHOLITH_DATA ?? join('..', 'shared', 'data')]
    .map((data) => join(data, '..', 'tools', 'baseline.c'))
    .find(existsSync);
}

async function bench(
  ids: string[],
  options: { baseline?: string; backend?: BackendName; json?: boolean },
): Promise<void> {
  const [{ BENCHMARKS }, { chooseBackend }, { installDenseKernel }] = await Promise.all([
    import('../bench'),
    import('../stencil/device'),
    import('../stencil/dense-kernel'),
  ]);
  const known = BENCHMARKS.map(({ id }) => id);
  const unknown = ids.find((id) => id !== 'all' && !known.includes(id));
  if (unknown)
    throw new InputError(`There is no benchmark "${unknown}". Choose from all, ${known.join(', ')}.`);
  if (options.baseline) fileSize(options.baseline);
  const { backend, note } = await chooseBackend(options.backend);
  await installDenseKernel(backend);
  tell(note ?? `${cpus()[0]?.model}, ${backend}`);
  const results: Record<string, Figure[]> = {};
  for (const benchmark of BENCHMARKS.filter(({ id }, i) =>
    ids.length ? ids.includes(id) || ids.includes('all') : i === 0,
  )) {
    const figures: Figure[] = (results[benchmark.id] = []);
    const scratch = mkdtempSync(join(tmpdir(), 'echolith-bench-'));
    try {
      await benchmark.run({
        backend,
        scratch,
        baseline: note ? undefined : (options.baseline ?? usualBaseline()),
        note: tell,
        report: (figure) => void figures.push(figure),
      });
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
    if (!options.json) print(`${benchmark.title}\n${tabulated(figures.map(rowOf))}`);
  }
  if (options.json) printJson(results);
  if (!ids.length) tell(`Name others to run them: all, ${known.slice(1).join(', ')}.`);
}

export function addBenchCommand(program: Command): void {
  program
    .command('bench')
    .description('run the benchmarks: by default rtm')
    .argument('[ids...]', 'or "all"')
    .option('--baseline <file.c>', 'a C loop to measure against (see docs/performance.md)')
    .addOption(new Option('--backend <name>').choices(['native', 'wasm']))
    .option('--json', 'print JSON')
    .action(bench);
}
