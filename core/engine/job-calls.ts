import { dirname, relative, resolve, sep } from 'node:path';
import type { JobCalls } from '../api/engine';
import { InputError, toFailure } from '../data/errors';
import { readJobFile, writeJobFile } from '../jobs/job-file';
import type { Solver } from '../jobs/solver';
import { Cancelled, startSolver } from '../jobs/solver';
import { methodOf } from '../jobs/validation';
import type { Job } from '../methods/method';
import { findExample, findMethod, METHODS } from '../methods/registry';
import { checkNotInput } from './data-calls';
import { itemOfOutput } from './items';
import { pathsOf, withPaths } from './job-paths';
import { fitToSend } from './sections';
import { filesOf } from './sources';
import type { Workbench } from './workbench';

/** Results that a dataset refers to are the user's data now. */
function checkUnused({ project }: Workbench, id: string): void {
  const inside = (path: string): boolean =>
    resolve(project.folder, path).startsWith(project.jobFolder(id) + sep);
  const { datasets, jobs } = project.file;
  const user =
    datasets.find((dataset) => filesOf(dataset, project.folder).some(inside)) ??
    jobs.find(
      (job) =>
        job.id !== id && job.status !== 'done' && job.status !== 'failed' && pathsOf(job.job).some(inside),
    );
  if (user) throw new InputError(`${user.name} reads this job's results. Remove it first.`);
}

export function jobCalls(bench: () => Workbench): JobCalls {
  let planning: Solver<unknown> | undefined;
  return {
    async plan(job) {
      planning?.cancel();
      const solver = startSolver('plan', {
        ...bench().options(),
        job,
        folder: bench().project.folder,
        previews: true,
      });
      planning = solver;
      try {
        const { sketch = [], ...plan } = await solver.result;
        return {
          plan,
          sketch: sketch
            .map((output) => itemOfOutput(output))
            .map((item) => (item.kind === 'section' ? fitToSend(item) : item)),
        };
      } catch (error) {
        return error instanceof Cancelled ? undefined : { failure: toFailure(error) };
      }
    },
    runJob: (job, name) =>
      bench().queue.add({
        name: name ?? findMethod(job.method).title,
        job: withPaths(job, bench().project.stored),
      }),
    runExample(name) {
      const example = findExample(name);
      const method = METHODS.find(({ examples }) => examples.includes(example))?.id ?? '';
      return bench().queue.add({ name: example.title, job: { method }, example: example.name });
    },
    cancelJob: (id) => bench().queue.cancel(id),
    resumeJob(id, job) {
      if (job) bench().queue.find(id).job = withPaths(job, bench().project.stored);
      bench().queue.enqueue(id);
    },
    renameJob(id, name) {
      bench().queue.find(id).name = name;
      bench().commit();
    },
    async deleteJob(id) {
      checkUnused(bench(), id);
      await bench().queue.remove(id);
      bench().commit();
    },
    loadJobFile(path) {
      const job = readJobFile(path);
      methodOf(job);
      return withPaths(job as Job, (input) =>
        bench().project.stored(resolve(dirname(path), input.replaceAll('\\', '/'))),
      );
    },
    saveJobFile(path, job) {
      checkNotInput(bench(), path);
      writeJobFile(
        path,
        withPaths(job, (input) =>
          relative(dirname(path), resolve(bench().project.folder, input)).replaceAll(sep, '/'),
        ),
      );
    },
  };
}
