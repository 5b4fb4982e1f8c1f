/** Echolith from a script. Units are metres, seconds and hertz, and z is down. */

/** Sample i lies at origin + i * step. */
export interface Axis {
  label: string;
  unit: string;
  count: number;
  origin: number;
  step: number;
}

/** The value at (ix, iz) is values[ix * z.count + iz]. */
export interface Grid {
  x: Axis;
  z: Axis;
  values: Float32Array;
}

export interface Point {
  x: number;
  z: number;
}

export interface Spread {
  id: number;
  source: Point;
  receivers: Point[];
}

/** Receiver r's sample i is samples[r * time.count + i]. */
export interface Gather extends Spread {
  time: Axis;
  samples: Float32Array;
}

/** Samples stay on disk until their shot is read. */
export interface Survey {
  time: Axis;
  spreads: Spread[];
  read(index: number): Gather;
}

/** A path, or an object with `file` and whatever the file does not say, as in a job. */
export type FileSource = string | string[] | Record<string, unknown>;

export interface JobOptions {
  /** Where the results go. */
  out: string;
  /** What the job's paths are relative to. By default the job file's folder, or the current one. */
  folder?: string;
  workers?: number;
  backend?: 'native' | 'wasm';
  /** In bytes. */
  memory?: number;
  resume?: boolean;
  onProgress?(fraction: number, activity: string): void;
  /** Cancels the run. */
  signal?: AbortSignal;
}

/** The content of report.json. */
export interface Report {
  method: string;
  version: string;
  backend: 'native' | 'wasm';
  seconds: number;
  peakMemoryBytes: number;
  warnings: string[];
  metrics: Record<string, unknown>;
  /** Their files are relative to the output folder. */
  outputs: { name: string; title: string; kind: string; file: string; picture: string }[];
  job: Record<string, unknown>;
  inputs: Record<string, string>;
}

/** A fault that the user can mend. `field` leads to the key of the job that it lies in. */
export declare class InputError extends Error {
  readonly field: readonly (string | number)[];
}

/** Reads a model or image as stored. Warnings go to process.emitWarning. */
export declare function readGrid(source: FileSource): Grid;

/** Writes in the format that the extension names. */
export declare function writeGrid(path: string, grid: Grid, quantity?: { label: string; unit: string }): void;

export declare function readShots(source: FileSource): Survey;

export declare function writeShots(path: string, survey: Survey): void;

/** Runs a job, or the job file at a path, in a process of its own. */
export declare function runJob(job: string | Record<string, unknown>, options: JobOptions): Promise<Report>;
