/** What passes between a solver process and whoever started it. */
import type { Failure } from '../data/errors';
import type { Output } from '../data/outputs';
import type { Job, Metrics, Plan } from '../methods/method';
import type { BackendName } from '../stencil/backend';

export interface SlurmSettings {
  partition?: string;
  account?: string;
  /** Of one task, as sbatch takes it. */
  time?: string;
}

export interface RunOptions {
  /** Spreads shots over a Slurm job array. */
  slurm?: SlurmSettings;
  workers?: number;
  backend?: BackendName;
  /** In bytes. */
  memory?: number;
  /** Continues from the checkpoints in the output folder. */
  resume?: boolean;
  /** Sends partial results. */
  previews?: boolean;
}

export interface PlanRequest extends RunOptions {
  /** As it was read from the job file, not yet checked. */
  job: unknown;
  /** What its paths are relative to. */
  folder: string;
}

export interface RunRequest extends PlanRequest {
  out: string;
}

export interface ExampleRequest extends RunOptions {
  name: string;
  out: string;
}

export interface PlanSummary extends Pick<Plan, 'seconds' | 'memoryBytes' | 'facts'> {
  method: string;
  backend: BackendName;
  workers: number;
  warnings: string[];
}

export interface Report {
  method: string;
  version: string;
  backend: BackendName;
  workers: number;
  seconds: number;
  peakMemoryBytes: number;
  warnings: string[];
  metrics: Metrics;
  outputs: { name: string; title: string; kind: string; file: string; picture: string }[];
  /** With all defaults filled in. */
  job: Job;
  /** SHA-256, by path relative to the job file. */
  inputs: Record<string, string>;
}

export type JobEvent =
  | { type: 'plan'; plan: PlanSummary }
  | { type: 'progress'; fraction: number; activity: string }
  | { type: 'log' | 'warning'; message: string }
  | { type: 'preview'; outputs: Output[] };

export type Emit = (event: JobEvent) => void;

/** What a solver process can be asked, and what it answers. */
export interface Orders {
  plan: { request: PlanRequest; result: PlanSummary & { sketch?: Output[] } };
  run: { request: RunRequest; result: Report };
  example: { request: ExampleRequest; result: Job };
}

export type Order = {
  [Kind in keyof Orders]: { kind: Kind; request: Orders[Kind]['request'] };
}[keyof Orders];

export type SolverMessage =
  JobEvent | { type: 'done'; result: unknown } | { type: 'failed'; failure: Failure };
