/** What a method declares, and what it is given to run with. See docs/adding-a-method.md. */
import type { z } from 'zod';
import type { Axis, Grid } from '../data/grid';
import type { Output, Quantity } from '../data/outputs';
import type { Gather } from '../data/survey';
import type { Figure } from '../figure/figure';
import type { ReadContext } from '../formats/trace-file';
import type { BackendName } from '../stencil/backend';
import type { Device } from '../stencil/device';
import type { Precision } from '../stencil/lowering';

export const FAMILIES = [
  'Modelling and processing',
  'Imaging',
  'Velocity inversion',
  'Data-driven ROMs',
  'Traveltimes',
  'Model reduction',
  'Electromagnetic and borehole',
] as const;

export type Family = (typeof FAMILIES)[number];

/** A job file's content. */
export type Job = { method: string } & Record<string, unknown>;

export type Metrics = Record<string, unknown>;

export interface Resources {
  workers: number;
  backend: BackendName;
  /** What the whole run may use, in bytes. */
  memoryBudget: number;
}

export interface PlanContext extends ReadContext, Resources {}

export interface TaskTools {
  /** This thread's device, the same at every call. */
  device(precision?: Precision): Promise<Device>;
  /** Tells how much of the current item is done, from 0 to 1. */
  progress(fraction: number): void;
}

/** Work on one item, such as a shot, that any thread can do. Setup, items and results are plain data. */
export interface Task<Setup = never, Item = never, Result = unknown> {
  id: string;
  start(setup: Setup, tools: TaskTools): Promise<(item: Item, index: number) => Result>;
}

/** A task over many items, whose results are absorbed in order: so sums do not depend on the workers. */
export interface Fold<Setup, Item, Result, State> {
  task: Task<Setup, Item, Result>;
  setup: Setup;
  count: number;
  item(index: number): Item;
  initial: State;
  /** Changes the state in place. */
  absorb(state: State, result: Result, index: number): void;
  /** The state is saved under this name as it grows, and a resumed run continues from it. */
  checkpoint?: string;
  /** Fewer than the run has, where memory allows no more. */
  workers?: number;
  /** Told the share done and the items absorbed. By default the fold is the whole run's progress. */
  progress?(fraction: number, absorbed: number): void;
}

export interface RunContext extends PlanContext {
  device: TaskTools['device'];
  /** The share of the whole run that is done, and what is being done. Cheap to call often. */
  progress(fraction: number, activity?: string): void;
  log(message: string): void;
  fold<Setup, Item, Result, State>(work: Fold<Setup, Item, Result, State>): Promise<State>;
  /** Saves plain data atomically. After a stop, a resumed run can restore it. */
  save(name: string, state: unknown): void;
  restore<State>(name: string): State | undefined;
  /** Shows partial results in the window. `make` is called only when one is due. */
  preview(make: () => Output[]): void;
  /** Writes a data file and its picture. All outputs appear together when the run has succeeded. */
  output(output: Output): Promise<void>;
  /** Writes a picture alone, such as a comparison. */
  figure(name: string, title: string, figure: Figure): Promise<void>;
  /** Writes a file of the method's own format, such as picks. */
  file(fileName: string, title: string, content: string | Uint8Array): void;
  /** Writes shots to SEG-Y as they come. */
  gathers(name: string, title: string, time: Axis): GatherWriter;
}

export interface GatherWriter {
  /** `firstTrace` counts the traces of the shots before it, so that a resumed run writes in the same place. */
  write(gather: Gather, firstTrace: number): void;
  finish(): Promise<void>;
}

/** A checked job, ready to run. */
export interface Plan {
  /** Estimates. */
  seconds: number;
  memoryBytes: number;
  /** What the user sees before running, with units: { 'Time step': '1.2 ms' }. */
  facts: Record<string, string>;
  /** Values chosen for keys that the job left out. The report records them. */
  chosen?: Record<string, unknown>;
  /** Quick pictures of the job as it stands, which the window shows while the form is filled in. */
  sketch?(): Output[];
  run(context: RunContext): Promise<Metrics>;
}

/** Where an example puts its inputs. Each function returns what a job names the file by. */
export interface ExampleFolder {
  grid(fileName: string, grid: Grid, quantity?: Quantity): string;
  text(fileName: string, content: string): string;
  /** The full path of a file, for other writers. */
  path(fileName: string): string;
  /** Runs a job on the files written so far, and keeps one of its output files, by default under its own name. */
  run(job: Job, output: string, keepAs?: string): Promise<string>;
}

export interface Example {
  /** Unique among all methods. */
  name: string;
  title: string;
  summary: string;
  prepare(folder: ExampleFolder): Job | Promise<Job>;
}

export interface Method<Schema extends z.ZodType = z.ZodType> {
  id: string;
  title: string;
  /** One sentence on what it is for. */
  summary: string;
  family: Family;
  /** A strict object of the job's keys, without `method`. */
  parameters: Schema;
  examples: Example[];
  /** Every task that its runs fold over. */
  tasks?: Task[];
  /**
   * The parameters that checkpoints depend on, where that is not all of them. A method that gives this keeps
   * its checkpoints after success, so that a run with more iterations can continue from them.
   */
  continuity?(parameters: z.output<Schema>): unknown;
  /** Reads and checks the inputs, and does no long work. Bad input throws an InputError. */
  plan(parameters: z.output<Schema>, context: PlanContext): Plan | Promise<Plan>;
}

export function defineMethod<Schema extends z.ZodType>(method: Method<Schema>): Method {
  return method;
}
