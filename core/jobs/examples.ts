import { existsSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../data/errors';
import { writeGrid } from '../formats/write';
import type { Job } from '../methods/method';
import { findExample } from '../methods/registry';
import { accessing, makeFolder, writeAtomically } from '../system/files';
import { executeJob } from './execute';
import { writeJobFile } from './job-file';
import type { Emit, ExampleRequest } from './protocol';

const JOB_FILE = 'job.yaml';

/** Writes an example's job.yaml and inputs, and overwrites nothing. */
export async function writeExample(
  { name, out, ...options }: ExampleRequest,
  emit: Emit = () => undefined,
): Promise<Job> {
  const example = findExample(name);
  const refuseExisting = (files: string[]): void => {
    const taken = files.find((file) => existsSync(join(out, file)));
    if (taken)
      throw new InputError(`${join(out, taken)} already exists. Choose another folder, or move that file.`);
  };
  refuseExisting([JOB_FILE]);
  makeFolder(out);
  const draft = accessing('write', out, () => mkdtempSync(resolve(out, '.example-')));
  const path = (file: string): string => join(draft, file);
  try {
    const job = await example.prepare({
      path,
      grid(file, grid, quantity) {
        writeGrid(path(file), grid, example.title, quantity);
        return file;
      },
      text(file, content) {
        writeAtomically(path(file), content);
        return file;
      },
      async run(inner, output, keepAs = output) {
        await executeJob(
          { ...options, slurm: undefined, job: inner, folder: draft, out: path('.run') },
          (event) => {
            if (event.type === 'progress') emit({ ...event, activity: 'Making the inputs' });
          },
        );
        renameSync(join(path('.run'), output), path(keepAs));
        rmSync(path('.run'), { recursive: true });
        return keepAs;
      },
    });
    const files = readdirSync(draft);
    refuseExisting(files);
    for (const file of files) renameSync(path(file), join(out, file));
    writeJobFile(join(out, JOB_FILE), job);
    return job;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
