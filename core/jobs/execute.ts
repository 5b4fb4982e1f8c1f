/** Runs a job in the current thread, from its plan to its report. */
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { availableParallelism } from 'node:os';
import { relative, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Output } from '../data/outputs';
import type { RunContext } from '../methods/method';
import { packageVersion } from '../system/paths';
import { throttled } from '../system/throttle';
import { runFold } from './fold';
import { onLanes } from './lanes';
import { onSlurm } from './slurm/executor';
import { planJob } from './planning';
import type { Emit, Report, RunRequest } from './protocol';
import { writeResults } from './results';
import { openStaging } from './staging';
import type { Lane } from './task-host';
import { devicesOf, localLane } from './task-host';
import { threadLane } from './thread-lane';
import { openWorkspace } from './workspace';

/** A task asks Slurm for this much more than the plan's estimate. */
const SLURM_MEMORY_MARGIN = 1.5;
const PROGRESS_MILLISECONDS = 100;
const PREVIEW_MILLISECONDS = 1000;

async function hashesOf(paths: Iterable<string>, folder: string): Promise<Record<string, string>> {
  const hashes: Record<string, string> = {};
  for (const path of paths) {
    const hash = createHash('sha256');
    await pipeline(createReadStream(path, { highWaterMark: 2 ** 20 }), hash);
    hashes[relative(folder, path).replaceAll(sep, '/')] = hash.digest('hex');
  }
  return hashes;
}

export async function executeJob(request: RunRequest, emit: Emit = () => undefined): Promise<Report> {
  const started = performance.now();
  const { method, parameters, plan, context: planning, inputs, summary } = await planJob(request, emit);
  emit({ type: 'plan', plan: summary });
  const fingerprint = {
    job: JSON.stringify([method.id, method.continuity?.(parameters) ?? parameters]),
    inputs: await hashesOf(inputs, request.folder),
  };
  const workspace = openWorkspace(request.out, fingerprint, request.resume ?? false);
  const { publish, ...writers } = openStaging(workspace.stage);
  const device = devicesOf(planning.backend, Math.min(planning.workers, availableParallelism()));
  const threads: Lane[] = [];
  const lanesFor = (wanted = Infinity, items = Infinity): Lane[] => {
    const count = Math.min(planning.workers, wanted, items);
    if (count === 1) return [localLane(device)];
    while (threads.length < count) threads.push(threadLane(planning.backend));
    return threads.slice(0, count);
  };
  const log = (message: string): void => emit({ type: 'log', message });
  const cluster = request.slurm && {
    ...request.slurm,
    log,
    out: request.out,
    root: workspace.keptFolder('slurm'),
    backend: planning.backend,
  };
  const execute = cluster
    ? onSlurm({ ...cluster, memoryBytes: request.memory ?? SLURM_MEMORY_MARGIN * plan.memoryBytes })
    : onLanes(lanesFor);
  const context: RunContext = {
    ...planning,
    ...writers,
    device,
    save: workspace.save,
    restore: workspace.restore,
    log,
    progress: throttled(PROGRESS_MILLISECONDS, (fraction: number, activity: string = '') =>
      emit({ type: 'progress', fraction, activity }),
    ),
    preview: throttled(PREVIEW_MILLISECONDS, (make: () => Output[]) => {
      if (request.previews) emit({ type: 'preview', outputs: make() });
    }),
    fold: (work) => runFold(work, execute, context),
  };

  let succeeded = false;
  try {
    const metrics = await plan.run(context);
    const outputs = publish(request.out, [...inputs], planning.warn);
    const report: Report = {
      method: method.id,
      version: packageVersion(),
      backend: planning.backend,
      workers: planning.workers,
      seconds: (performance.now() - started) / 1000,
      peakMemoryBytes: 1024 * process.resourceUsage().maxRSS,
      warnings: summary.warnings,
      metrics,
      outputs: outputs.map(({ name, title, kind, file, picture }) => ({ name, title, kind, file, picture })),
      job: { method: method.id, ...parameters, ...plan.chosen },
      inputs: fingerprint.inputs,
    };
    writeResults(request.out, report, outputs);
    succeeded = true;
    return report;
  } finally {
    await Promise.all(threads.map((thread) => thread.close()));
    workspace.close(!succeeded || method.continuity !== undefined);
  }
}
