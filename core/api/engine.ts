/** The calls between window and engine. */
import type { Failure } from '../data/errors';
import type { FormSchema } from '../data/form';
import type { Page } from '../figure/export/write';
import type { Figure } from '../figure/figure';
import type { RunOptions } from '../jobs/protocol';
import type { ImportCalls } from './import';
import type { HeaderValue, Item, ItemQuery } from './items';
import type { Dataset, Desk, ItemRef, Job, JobState, PlanSummary, ProjectState, Source } from './project';

export interface MethodInfo {
  id: string;
  title: string;
  summary: string;
  family: string;
  schema: FormSchema;
  examples: { name: string; title: string; summary: string }[];
}

export interface Settings extends Pick<RunOptions, 'workers' | 'backend' | 'memory' | 'slurm'> {
  theme: 'system' | 'light' | 'dark';
  recent: string[];
  /** Where the file picker was last. */
  lastFolder?: string;
}

/** Null gives a setting its default again. */
export type SettingsChanges = { [Key in keyof Settings]?: Settings[Key] | null };

export interface Welcome {
  version: string;
  methods: MethodInfo[];
  settings: Settings;
  /** Where new projects go by default. */
  projectsFolder: string;
  project?: ProjectState;
  desk?: Desk;
}

export interface FolderListing {
  path: string;
  parent?: string;
  separator: string;
  entries: { name: string; path: string; folder: boolean; bytes: number }[];
}

export interface Headers {
  text: string[];
  binary: HeaderValue[];
  trace: HeaderValue[];
  traces: number;
}

export type PlanAnswer = { plan: PlanSummary; sketch: Item[] } | { failure: Failure };

export interface SessionCalls {
  welcome(): Welcome;
  changeSettings(changes: SettingsChanges): Settings;
  listFolder(path?: string): FolderListing;
  /** Makes a folder of that name. Like the next two, it stops the jobs of the project that was open. */
  createProject(name: string, parent?: string): Promise<Welcome>;
  openProject(folder: string): Promise<Welcome>;
  closeProject(): Promise<Welcome>;
  saveDesk(folder: string, desk: Desk): void;
}

export interface DataCalls {
  addDataset(name: string, source: Source): Dataset;
  renameDataset(id: string, name: string): void;
  /** Points a dataset, and the jobs that use it, at a file that has moved. */
  relinkDataset(id: string, path: string): void;
  /** Takes it off the list, and leaves its file. */
  removeDataset(id: string): void;
  item(ref: ItemRef, query?: ItemQuery): Item;
  headers(ref: ItemRef, trace: number): Headers | undefined;
  /** Of the middle shot, in hertz. */
  dominantFrequency(shots: Source['spec']): number;
  exportFigure(path: string, figure: Figure, page: Page): Promise<void>;
  exportData(path: string, ref: ItemRef, query?: ItemQuery): void;
}

export interface JobCalls {
  /** Answers nothing where a later plan has overtaken this one. */
  plan(job: Job): Promise<PlanAnswer | undefined>;
  /** Each returns the new job's id. */
  runJob(job: Job, name?: string): string;
  runExample(name: string): string;
  cancelJob(id: string): Promise<void>;
  /** Continues a job from its checkpoints, with changed keys where a finished run is being extended. */
  resumeJob(id: string, job?: Job): void;
  renameJob(id: string, name: string): void;
  /** Deletes its results. */
  deleteJob(id: string): Promise<void>;
  loadJobFile(path: string): Job;
  saveJobFile(path: string, job: Job): void;
}

export type EngineCalls = SessionCalls & DataCalls & JobCalls & ImportCalls;

/** What the engine tells every window. */
export interface WindowCalls {
  projectChanged(project: ProjectState | undefined): void;
  jobChanged(job: JobState): void;
}
