/** An open project, with the services that work on it. */
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { isDynamicPattern } from 'tinyglobby';
import type { WindowCalls } from '../api/engine';
import type { Dataset, ProjectJob, ProjectState, Source } from '../api/project';
import { formSchemaOf } from '../jobs/reference';
import type { RunOptions } from '../jobs/protocol';
import { findMethod } from '../methods/registry';
import { Items } from './items';
import type { Project } from './project-file';
import { freeName, openProject } from './project-file';
import { Queue } from './queue';
import { filesOf } from './sources';

export class Workbench {
  readonly project: Project;
  readonly queue: Queue;
  readonly items: Items;

  constructor(
    folder: string,
    readonly options: () => RunOptions,
    private readonly windows: WindowCalls,
  ) {
    this.project = openProject(folder);
    this.queue = new Queue(this.project, {
      options,
      changed: windows.jobChanged,
      prepared: (job) => this.listInputs(job),
    });
    this.items = new Items(this.project, this.queue);
  }

  get state(): ProjectState {
    const { folder, file } = this.project;
    const absent = (path: string): boolean => !existsSync(path) && !isDynamicPattern(basename(path));
    return {
      folder,
      name: basename(folder),
      datasets: file.datasets.map((dataset) => ({
        ...dataset,
        missing: filesOf(dataset, folder).some(absent),
      })),
      jobs: file.jobs.map((job) => this.queue.stateOf(job)),
    };
  }

  /** Saves the project, and tells the windows. */
  commit(): void {
    this.project.save();
    this.windows.projectChanged(this.state);
  }

  addDataset(name: string, { kind, spec }: Source): Dataset {
    const { datasets } = this.project.file;
    const files = filesOf({ kind, spec }, this.project.folder).map(this.project.stored);
    const dataset = {
      id: freeName(`data-${Date.now().toString(36)}`, (id) => datasets.some((one) => one.id === id)),
      name: freeName(name, (taken) => datasets.some((one) => one.name === taken)),
      kind,
      spec: { ...spec, file: files.length > 1 ? files : files[0] },
    };
    datasets.push(dataset);
    this.commit();
    return dataset;
  }

  async close(): Promise<void> {
    await this.queue.close();
    this.project.close();
  }

  /** Makes datasets of the files that a job names. */
  private listInputs({ job }: ProjectJob): void {
    for (const [key, { file: kind }] of Object.entries(
      formSchemaOf(findMethod(job.method)).properties ?? {},
    )) {
      const spec = (typeof job[key] === 'string' ? { file: job[key] } : Object(job[key])) as Source['spec'];
      if (kind && typeof spec.file === 'string')
        this.addDataset(basename(spec.file), { kind: kind === 'other' ? 'table' : kind, spec });
    }
  }
}
