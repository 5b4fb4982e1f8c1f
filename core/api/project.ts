/** What a project holds. Paths inside its folder are relative to it, and others absolute. */
import type { Failure } from '../data/errors';
import type { StoredOutput } from '../data/outputs';
import type { PlanSummary, Report } from '../jobs/protocol';
import type { Job } from '../methods/method';

export type { Job, PlanSummary };

/** A file, with what a job must say of it. */
export interface Source {
  /** A `section` is any other set of traces: it can be viewed, but has no geometry for a job. */
  kind: 'grid' | 'shots' | 'table' | 'section';
  /** As it stands in a job file. */
  spec: { file?: string | string[] } & Record<string, unknown>;
}

export interface Dataset extends Source {
  id: string;
  name: string;
}

export type JobStatus = 'queued' | 'running' | 'done' | 'failed' | 'stopped';

export interface ProjectJob {
  /** Also the name of its folder under jobs/. */
  id: string;
  name: string;
  job: Job;
  status: JobStatus;
  /** The example whose inputs are still to be made. */
  example?: string;
  failure?: Failure;
}

/** Something that a viewer can show. */
export type ItemRef = { dataset: string } | { job: string; output: string } | { source: Source };

/** An open tab. `state` is the viewer's own: its zoom, colours and so on. */
export type View = { id: string; title: string; state: Record<string, unknown> } & (
  | { kind: 'item'; item: ItemRef }
  | { kind: 'compare'; items: ItemRef[] }
  | { kind: 'job'; job: string }
  | { kind: 'sketch' }
);

/** What the window keeps of itself in the project. */
export interface Desk {
  views: View[];
  activeView?: string;
  /** The job in the parameter panel. */
  draft?: Job;
}

export interface ProjectFile extends Desk {
  format: number;
  datasets: Dataset[];
  jobs: ProjectJob[];
}

export interface OutputEntry extends Pick<StoredOutput, 'name' | 'title' | 'kind'> {
  /** What a job names it by. A preview has none. */
  source?: Source;
  /** Outputs that share this can be compared. */
  shape?: string;
  isVelocity?: boolean;
  /** Whether it lies under a ground surface, with air above. */
  hasSurface?: boolean;
}

export interface JobState extends ProjectJob {
  outputs: OutputEntry[];
  /** Grows whenever the outputs change. */
  revision: number;
  fraction: number;
  activity: string;
  secondsLeft?: number;
  resumable: boolean;
  log: string[];
  report?: Pick<Report, 'seconds' | 'peakMemoryBytes' | 'metrics' | 'warnings'>;
}

export interface ProjectState {
  folder: string;
  name: string;
  datasets: (Dataset & { missing: boolean })[];
  jobs: JobState[];
}
