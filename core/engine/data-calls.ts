import { copyFileSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import type { DataCalls } from '../api/engine';
import type { ItemQuery } from '../api/items';
import type { Dataset, ItemRef } from '../api/project';
import { InputError } from '../data/errors';
import { csvOf, tableOfCurves } from '../formats/csv';
import { readingFrom } from '../formats/dataset';
import { indexSurvey, shotsSource } from '../formats/shots-source';
import { writeGrid, writeSurvey } from '../formats/write';
import { checked } from '../jobs/validation';
import { dominantFrequency } from '../processing/spectra';
import { createAtomically, fileSize, sameFile, writeAtomically } from '../system/files';
import { pathsOf, withPaths } from './job-paths';
import { fitToSend } from './sections';
import { filesOf, traceFileOf } from './sources';
import type { Workbench } from './workbench';

/** An export never replaces a file that the project reads. */
export function checkNotInput({ project }: Workbench, path: string): void {
  const { folder, file } = project;
  const inputs = [
    join(folder, 'project.json'),
    ...file.datasets.flatMap((dataset) => filesOf(dataset, folder)),
    ...file.jobs.flatMap(({ job }) => pathsOf(job).map((input) => resolve(folder, input))),
  ];
  if (inputs.some((input) => sameFile(input, path)))
    throw new InputError(`${path} is an input of this project. Choose another name.`);
}

function exportData(bench: Workbench, path: string, ref: ItemRef, query: ItemQuery): void {
  const extension = extname(path).toLowerCase();
  const output = 'job' in ref ? bench.queue.output(ref.job, ref.output) : undefined;
  if ('job' in ref && output && 'file' in output && extname(output.file) === extension) {
    const stored = join(bench.project.jobFolder(ref.job), output.file);
    return createAtomically(path, (temporary) => copyFileSync(stored, temporary));
  }
  const item = bench.items.load(ref, query);
  const source = bench.items.sourceOf(ref);
  const opened = source?.kind === 'shots' && bench.items.open(source);
  if (opened && 'survey' in opened && /^\.(se?gy|su)$/.test(extension))
    return writeSurvey(path, opened.survey, item.title);
  if (item.kind === 'section') return writeGrid(path, item.grid, item.title, item.quantity);
  if ((item.kind !== 'table' && item.kind !== 'curves') || extension !== '.csv') {
    throw new InputError(
      `${item.title} cannot be written as ${extension || 'that'}. Choose one of the formats listed.`,
    );
  }
  writeAtomically(path, csvOf(item.kind === 'table' ? item : tableOfCurves(item)));
}

function relink(bench: Workbench, dataset: Dataset, path: string): void {
  const { folder, file, stored } = bench.project;
  fileSize(path);
  const before = filesOf(dataset, folder);
  // The files of one survey move together.
  const after = before.map((old) => stored(before.length > 1 ? join(dirname(path), basename(old)) : path));
  dataset.spec.file = after.length > 1 ? after : after[0];
  const moved = (input: string): string => after[before.indexOf(resolve(folder, input))] ?? input;
  for (const job of file.jobs) job.job = withPaths(job.job, moved);
  if (file.draft) file.draft = withPaths(file.draft, moved);
  bench.commit();
}

export function dataCalls(bench: () => Workbench): DataCalls {
  const dataset = (id: string): Dataset => bench().items.sourceOf({ dataset: id }) as Dataset;
  return {
    addDataset(name, source) {
      bench().items.open(source);
      return bench().addDataset(name, source);
    },
    renameDataset(id, name) {
      dataset(id).name = name;
      bench().commit();
    },
    relinkDataset: (id, path) => relink(bench(), dataset(id), path),
    removeDataset(id) {
      const { file } = bench().project;
      file.datasets = file.datasets.filter((one) => one.id !== id);
      bench().commit();
    },
    item(ref, query = {}) {
      const item = bench().items.load(ref, query);
      return item.kind === 'section' ? fitToSend(item, query) : item;
    },
    headers(ref, trace) {
      const source = bench().items.sourceOf(ref);
      if (!source?.spec.file || source.kind === 'table') return undefined;
      const { headers, traces } = traceFileOf(source, bench().project.folder);
      return (
        headers && {
          text: headers.text,
          binary: headers.binary,
          trace: headers.trace(Math.min(trace, traces - 1)),
          traces,
        }
      );
    },
    dominantFrequency(spec) {
      const survey = indexSurvey(checked(shotsSource, spec), readingFrom(bench().project.folder));
      return dominantFrequency(survey.read(survey.spreads.length >> 1));
    },
    async exportFigure(path, figure, page) {
      checkNotInput(bench(), path);
      await (await import('../figure/export/write')).writeFigure(path, figure, page);
    },
    exportData(path, ref, query = {}) {
      checkNotInput(bench(), path);
      exportData(bench(), path, ref, query);
    },
  };
}
