import { join } from 'node:path';
import type { Grid } from '../../core/data/grid';
import type { Output } from '../../core/data/outputs';
import { VELOCITY } from '../../core/data/outputs';
import { writeGrid } from '../../core/formats/write';
import { runFold } from '../../core/jobs/fold';
import { onLanes } from '../../core/jobs/lanes';
import { planJob } from '../../core/jobs/planning';
import { devicesOf, localLane } from '../../core/jobs/task-host';
import type { RunContext } from '../../core/methods/method';
import { chooseBackend } from '../../core/stencil/device';
import { runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';

const device = devicesOf((await chooseBackend()).backend);

export interface Options {
  /** Where the job's paths start. */
  folder?: string;
  /** The checkpoints, which a second run can be given. */
  saved?: Map<string, unknown>;
  /** The run is cut off at this preview. */
  atPreview?: number;
}

/** Runs a job without writing files or drawing pictures, which take longer than these small inversions. */
export async function runInMemory(job: object, { folder = '.', saved = new Map(), atPreview }: Options = {}) {
  const { plan, context: planning, summary } = await planJob({ job, folder, workers: 1 }, () => undefined);
  const outputs = new Map<string, Output>();
  const previews: Output[][] = [];
  const fractions: number[] = [];
  const context = {
    ...planning,
    device,
    log: () => undefined,
    progress: (fraction) => void fractions.push(fraction),
    save: (name, state) => void saved.set(name, structuredClone(state)),
    restore: (name) => structuredClone(saved.get(name)) as never,
    preview(make) {
      if (previews.push(make()) === atPreview) throw new Error('Stopped.');
    },
    output: async (output) => void outputs.set(output.name, output),
    figure: async () => undefined,
    file: () => undefined,
    fold: (work) =>
      runFold(
        work,
        onLanes(() => [localLane(device)]),
        context,
      ),
  } as Partial<RunContext> as RunContext;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  const metrics = (await plan.run(context)) as Record<string, any>;
  const grid = (name: string) => (outputs.get(name) as { grid: Grid }).grid;
  return {
    metrics,
    outputs,
    previews,
    fractions,
    grid,
    warnings: summary.warnings.join('\n'),
    facts: plan.facts,
  };
}

/** The path of a new file that holds a grid. */
export function gridFile(grid: Grid, quantity = VELOCITY): string {
  const path = join(scratchFolder(), 'grid.sgy');
  writeGrid(path, grid, 'Test', quantity);
  return path;
}

/** The path of the shots that a `model` job makes. */
export async function shotsFile(job: object): Promise<string> {
  return join((await runJob({ method: 'model', ...job })).out, 'shots.sgy');
}
