/** A project's folder: project.json, the lock of the engine that has it open, and a folder per job. */
import { existsSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { z } from 'zod';
import type { ProjectFile } from '../api/project';
import { InputError } from '../data/errors';
import { readText } from '../formats/text';
import { makeFolder, writeAtomically } from '../system/files';
import { takeLock } from '../system/lock';

const FORMAT = 1;
const FILE = 'project.json';
const LARGEST_BYTES = 200e6;

/** Ids name folders, so they hold no path. */
const id = z.string().regex(/^[\w-]+$/);
const job = z.looseObject({ method: z.string() });
const schema = z.looseObject({
  format: z.literal(FORMAT),
  datasets: z.array(z.looseObject({ id, name: z.string(), kind: z.string(), spec: z.looseObject({}) })),
  jobs: z.array(z.looseObject({ id, name: z.string(), job, status: z.string() })),
  views: z.array(z.looseObject({ id, kind: z.string(), title: z.string(), state: z.looseObject({}) })),
  draft: job.optional(),
});

export interface Project {
  folder: string;
  file: ProjectFile;
  save(): void;
  jobFolder(id: string): string;
  /** A path as the project stores it. */
  stored(path: string): string;
  close(): void;
}

function read(folder: string): ProjectFile {
  const path = join(folder, FILE);
  if (!existsSync(path))
    throw new InputError(`${folder} holds no ${FILE}. Choose a project's folder, or make a new project.`);
  const damaged = (cause: string): InputError =>
    new InputError(`${path} is damaged: ${cause}. Restore it from a copy. Its results are still in jobs/.`);
  let content;
  try {
    content = JSON.parse(readText(path, LARGEST_BYTES));
  } catch (error) {
    throw error instanceof SyntaxError ? damaged('it is not JSON') : error;
  }
  if (content?.format > FORMAT) {
    throw new InputError(
      `${folder} was saved by a newer Echolith (format ${content.format}; this one reads ${FORMAT}). Update Echolith to open it.`,
    );
  }
  const { error } = schema.safeParse(content);
  if (error) throw damaged(`${error.issues[0].path.join('.') || 'its content'} is not as it should be`);
  return content;
}

export function openProject(folder: string): Project {
  const file = read(folder);
  const close = takeLock(
    join(folder, '.project.lock'),
    (holder) => `Another Echolith (${holder}) has ${folder} open. Close it there first.`,
  );
  for (const one of file.jobs) {
    if (one.status === 'running' || one.status === 'queued') one.status = 'stopped';
  }
  return {
    folder,
    file,
    close,
    save: () => writeAtomically(join(folder, FILE), `${JSON.stringify(file, null, 2)}\n`),
    jobFolder: (jobId) => join(folder, 'jobs', jobId),
    stored(path) {
      const full = resolve(folder, path);
      const inside = relative(folder, full);
      return inside.split(sep)[0] === '..' || isAbsolute(inside) ? full : inside.replaceAll(sep, '/');
    },
  };
}

export function createProject(folder: string): void {
  if (existsSync(join(folder, FILE)))
    throw new InputError(`${folder} already holds a project. Open it, or choose another folder.`);
  makeFolder(folder);
  writeAtomically(join(folder, FILE), JSON.stringify({ format: FORMAT, datasets: [], jobs: [], views: [] }));
}

/** `stem`, or `stem-2` and so on: the first that is not taken. */
export function freeName(stem: string, taken: (name: string) => boolean): string {
  let name = stem;
  for (let n = 2; taken(name); n++) name = `${stem}-${n}`;
  return name;
}
