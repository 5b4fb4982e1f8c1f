/** The package's entry. api.d.ts is its contract, and is published as its types. */
import { basename, dirname, resolve } from 'node:path';
import { readingFrom } from '../formats/dataset';
import * as grids from '../formats/grid-source';
import { openSurvey, shotsSource } from '../formats/shots-source';
import * as writers from '../formats/write';
import { readJobFile } from '../jobs/job-file';
import { startSolver } from '../jobs/solver';
import { checked } from '../jobs/validation';
import type * as Api from './api';

export { InputError } from '../data/errors';

const here = (): ReturnType<typeof readingFrom> =>
  readingFrom(process.cwd(), (message) => process.emitWarning(message));

export const readGrid: typeof Api.readGrid = (source) =>
  grids.readGrid(checked(grids.gridSource, source), here());

export const writeGrid: typeof Api.writeGrid = (path, grid, quantity) =>
  writers.writeGrid(path, grid, basename(path), quantity);

export const readShots: typeof Api.readShots = (source) => openSurvey(checked(shotsSource, source), here());

export const writeShots: typeof Api.writeShots = (path, survey) =>
  writers.writeSurvey(path, survey, basename(path));

export const runJob: typeof Api.runJob = async (given, { out, folder, onProgress, signal, ...resources }) => {
  signal?.throwIfAborted();
  const [job, home] = typeof given === 'string' ? [readJobFile(given), dirname(given)] : [given, '.'];
  const solver = startSolver(
    'run',
    { ...resources, job, folder: resolve(folder ?? home), out: resolve(out) },
    { emit: (event) => event.type === 'progress' && onProgress?.(event.fraction, event.activity) },
  );
  signal?.addEventListener('abort', solver.cancel);
  return solver.result.finally(() => signal?.removeEventListener('abort', solver.cancel));
};
