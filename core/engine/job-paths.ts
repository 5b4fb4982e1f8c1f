import { mapPaths } from '../data/form';
import { formSchemaOf } from '../jobs/reference';
import type { Job } from '../methods/method';
import { findMethod } from '../methods/registry';

/** A copy of a job with the path of each of its files replaced. */
export function withPaths(job: Job, replace: (path: string) => string): Job {
  return mapPaths(formSchemaOf(findMethod(job.method)), job, replace) as Job;
}

export function pathsOf(job: Job): string[] {
  const paths: string[] = [];
  withPaths(job, (path) => {
    paths.push(path);
    return path;
  });
  return paths;
}
