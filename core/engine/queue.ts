/** A project's jobs. They run one at a time, since each takes all the workers. */
import { existsSync, rmSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import type { JobState, OutputEntry, ProjectJob } from '../api/project';
import { InputError, toFailure } from '../data/errors';
import type { Output, StoredOutput } from '../data/outputs';
import { writeJobFile } from '../jobs/job-file';
import type { JobEvent, RunOptions } from '../jobs/protocol';
import { readResults } from '../jobs/results';
import type { Solver } from '../jobs/solver';
import { Cancelled, startSolver } from '../jobs/solver';
import { canResume } from '../jobs/workspace';
import { makeFolder } from '../system/files';
import { withPaths } from './job-paths';
import { entryOf } from './output-entries';
import type { Project } from './project-file';
import { freeName } from './project-file';

const MOST_LOG_LINES = 500;

/** What is known of a job besides what the project file holds. */
interface Live extends Pick<JobState, 'revision' | 'fraction' | 'activity' | 'secondsLeft' | 'log'> {
  previews: Map<string, Output>;
  results?: ReturnType<typeof readResults>;
  /** When progress was first told, and how much it was. */
  pace?: { since: number; from: number };
}

export interface QueueHost {
  options(): RunOptions;
  changed(job: JobState): void;
  /** An example's inputs are ready. */
  prepared(job: ProjectJob): void;
}

export class Queue {
  private readonly lives = new Map<string, Live>();
  private running?: { id: string; solver?: Solver<unknown>; ended?: Promise<void> };

  constructor(
    private readonly project: Project,
    private readonly host: QueueHost,
  ) {}

  find(id: string): ProjectJob {
    const job = this.project.file.jobs.find((one) => one.id === id);
    if (!job) throw new InputError('That job has been deleted.');
    return job;
  }

  stateOf(job: ProjectJob): JobState {
    const { previews, results, pace, ...live } = this.live(job.id);
    const stored = (output: StoredOutput): OutputEntry => entryOf(output, `jobs/${job.id}/${output.file}`);
    const outputs = previews.size
      ? [...previews.values()].map((output) => entryOf(output))
      : (results?.outputs.map(stored) ?? []);
    const { seconds = 0, peakMemoryBytes = 0, metrics = {}, warnings = [] } = results?.report ?? {};
    const report = results && { seconds, peakMemoryBytes, metrics, warnings };
    return { ...job, ...live, outputs, report, resumable: canResume(this.project.jobFolder(job.id)) };
  }

  /** An output as it stands: in memory while its job runs, and in a file afterwards. */
  output(id: string, name: string): Output | StoredOutput {
    const { previews, results } = this.live(this.find(id).id);
    const output = previews.get(name) ?? results?.outputs.find((one) => one.name === name);
    if (!output) throw new InputError('This result is not there yet. Run its job to the end.');
    return output;
  }

  add(entry: Pick<ProjectJob, 'name' | 'job' | 'example'>): string {
    const { jobs } = this.project.file;
    const id = freeName(
      entry.job.method,
      (name) => jobs.some((job) => job.id === name) || existsSync(this.project.jobFolder(name)),
    );
    const name = freeName(entry.name, (taken) => jobs.some((job) => job.name === taken));
    jobs.push({ ...entry, id, name, status: 'queued' });
    this.enqueue(id);
    return id;
  }

  enqueue(id: string): void {
    if (this.running?.id !== id) this.settle(this.find(id), 'queued');
    this.startNext();
  }

  async cancel(id: string, how: 'cancel' | 'detach' = 'cancel'): Promise<void> {
    const job = this.find(id);
    if (job.status === 'queued') this.settle(job, 'stopped');
    if (this.running?.id !== id) return;
    this.running.solver?.[how]();
    await this.running.ended;
  }

  async remove(id: string): Promise<void> {
    await this.cancel(id);
    this.project.file.jobs = this.project.file.jobs.filter((job) => job.id !== id);
    this.lives.delete(id);
    this.project.save();
    rmSync(this.project.jobFolder(id), { recursive: true, force: true });
  }

  async close(): Promise<void> {
    await Promise.all(this.project.file.jobs.map(({ id }) => this.cancel(id, 'detach')));
  }

  private live(id: string): Live {
    const live = this.lives.get(id) ?? {
      revision: 0,
      fraction: 0,
      activity: '',
      log: [],
      previews: new Map(),
      results: readResults(this.project.jobFolder(id)),
    };
    this.lives.set(id, live);
    return live;
  }

  private settle(job: ProjectJob, status: ProjectJob['status'], error?: unknown): void {
    Object.assign(job, { status, failure: error ? toFailure(error) : undefined });
    try {
      this.project.save();
    } catch (cause) {
      this.hear(job, { type: 'warning', message: toFailure(cause).message });
    }
    this.host.changed(this.stateOf(job));
  }

  private hear(job: ProjectJob, event: JobEvent): void {
    const live = this.live(job.id);
    const write = (line: string): void => void (live.log = [...live.log, line].slice(-MOST_LOG_LINES));
    if (event.type === 'progress') {
      const { fraction, activity } = event;
      const { since, from } = (live.pace ??= { since: performance.now(), from: fraction });
      const secondsLeft =
        fraction - from > 0.02
          ? (((performance.now() - since) / 1000) * (1 - fraction)) / (fraction - from)
          : undefined;
      Object.assign(live, { fraction, activity, secondsLeft });
    } else if (event.type === 'preview') {
      for (const output of event.outputs) live.previews.set(output.name, output);
      live.revision++;
    } else if (event.type === 'plan') {
      for (const [name, value] of Object.entries(event.plan.facts)) write(`${name}: ${value}`);
    } else {
      write(event.type === 'warning' ? `Warning: ${event.message}` : event.message);
    }
    this.host.changed(this.stateOf(job));
  }

  private startNext(): void {
    const job = this.project.file.jobs.find(({ status }) => status === 'queued');
    if (this.running || !job) return;
    this.running = { id: job.id };
    this.running.ended = this.run(job)
      .then(
        () => this.settle(job, 'done'),
        (error) =>
          error instanceof Cancelled ? this.settle(job, 'stopped') : this.settle(job, 'failed', error),
      )
      .finally(() => {
        this.running = undefined;
        this.startNext();
      });
  }

  private async run(job: ProjectJob): Promise<void> {
    const { project } = this;
    const live = this.live(job.id);
    const out = project.jobFolder(job.id);
    const listening = { emit: (event: JobEvent) => this.hear(job, event), background: true };
    const watched = <Result>(solver: Solver<Result>): Promise<Result> => {
      Object.assign(live, { fraction: 0, activity: 'Starting', secondsLeft: undefined, pace: undefined });
      if (this.running) this.running.solver = solver;
      this.settle(job, 'running');
      return solver.result;
    };
    if (job.example) {
      const data = join(project.folder, 'data');
      const folder = join(
        data,
        freeName(job.example, (name) => existsSync(join(data, name, 'job.yaml'))),
      );
      const made = await watched(
        startSolver('example', { ...this.host.options(), name: job.example, out: folder }, listening),
      );
      Object.assign(job, {
        job: withPaths(made, (path) => project.stored(join(folder, path))),
        example: undefined,
      });
      this.host.prepared(job);
    }
    makeFolder(out);
    const fromOut = (path: string): string =>
      relative(out, resolve(project.folder, path)).replaceAll(sep, '/');
    writeJobFile(join(out, 'job.yaml'), withPaths(job.job, fromOut));
    await watched(
      startSolver(
        'run',
        { ...this.host.options(), job: job.job, folder: project.folder, out, resume: true, previews: true },
        listening,
      ),
    );
    live.previews.clear();
    live.results = readResults(out);
    live.revision++;
  }
}
