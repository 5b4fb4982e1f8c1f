import { availableParallelism, totalmem } from 'node:os';
import { resolve } from 'node:path';
import { InputError } from '../data/errors';
import { formatBytes } from '../data/quantities';
import type { Method, Plan, PlanContext } from '../methods/method';
import { installDenseKernel } from '../stencil/dense-kernel';
import { chooseBackend } from '../stencil/device';
import type { Emit, PlanRequest, PlanSummary } from './protocol';
import { checkJob } from './validation';

/** The share of the machine's memory that a run may use by default. */
const MEMORY_SHARE = 0.6;
/** Starting a run's process and threads, and drawing its pictures. No method counts these. */
const OVERHEAD_SECONDS = 2;

export interface PlannedJob {
  method: Method;
  parameters: Record<string, unknown>;
  plan: Plan;
  context: PlanContext;
  /** The files read. */
  inputs: Set<string>;
  summary: PlanSummary;
}

function machineMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** Checks a job and reads its inputs. All that is wrong with them shows here, before any long work. */
export async function planJob(request: PlanRequest, emit: Emit): Promise<PlannedJob> {
  const { method, parameters } = checkJob(request.job);
  const { backend, note } = await chooseBackend(request.backend);
  if (note) emit({ type: 'log', message: note });
  await installDenseKernel(backend);
  const inputs = new Set<string>();
  const warnings: string[] = [];
  const context: PlanContext = {
    folder: request.folder,
    backend,
    // Under Slurm each task is a worker with a memory budget of its own.
    workers: request.slurm ? 1 : (request.workers ?? availableParallelism()),
    memoryBudget: request.memory ?? MEMORY_SHARE * machineMemory(),
    input(path) {
      // A job written on Windows runs elsewhere too.
      const full = resolve(request.folder, path.replaceAll('\\', '/'));
      inputs.add(full);
      return full;
    },
    warn(message) {
      if (warnings.includes(message)) return;
      warnings.push(message);
      emit({ type: 'warning', message });
    },
  };
  const plan = await method.plan(parameters, context);
  const { seconds, memoryBytes, facts } = plan;
  if (memoryBytes > context.memoryBudget + 1) {
    throw new InputError(
      `This job needs about ${formatBytes(memoryBytes)} of memory, and may use ${formatBytes(context.memoryBudget)}. Raise --memory, or make the problem smaller.`,
    );
  }
  const summary = {
    method: method.id,
    backend,
    workers: context.workers,
    seconds: OVERHEAD_SECONDS + seconds,
    memoryBytes,
    facts,
    warnings,
  };
  return { method, parameters, plan, context, inputs, summary };
}
