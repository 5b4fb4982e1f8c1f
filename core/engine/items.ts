/** Turns a reference to a dataset or a result into what its viewer shows. */
import { basename, extname, join } from 'node:path';
import type { Item, ItemQuery } from '../api/items';
import type { ItemRef, Source } from '../api/project';
import { InputError } from '../data/errors';
import { zeroGrid } from '../data/grid';
import type { Output, StoredOutput } from '../data/outputs';
import { frameOf } from '../data/outputs';
import { sceneFromText } from '../data/scene';
import { readText } from '../formats/text';
import { panelOf } from '../figure/figure';
import { openTraceFile } from '../formats/open';
import { fileSize, readBytes } from '../system/files';
import { entryOf } from './output-entries';
import type { Project } from './project-file';
import type { Queue } from './queue';
import { framesPage, shotPage } from './sections';
import type { Opened } from './sources';
import { filesOf, sourceCache } from './sources';

const LARGEST_SCENE_BYTES = 500e6;
const MOST_CHARACTERS_SHOWN = 200_000;

export function itemOfOutput(output: Output, query: ItemQuery = {}): Item {
  if (output.kind === 'frames') return framesPage(output, (index) => frameOf(output, index), query);
  return { ...panelOf(output), title: output.title } as Item;
}

export class Items {
  readonly open: (source: Source) => Opened;

  constructor(
    private readonly project: Project,
    private readonly queue: Queue,
  ) {
    this.open = sourceCache(project.folder);
  }

  /** The file behind an item, where it has one that a job could read. */
  sourceOf(ref: ItemRef): (Source & { name?: string }) | undefined {
    if ('source' in ref) return ref.source;
    if ('job' in ref) {
      const output = this.queue.output(ref.job, ref.output);
      return 'file' in output
        ? entryOf(output, join(this.project.jobFolder(ref.job), output.file)).source
        : undefined;
    }
    const dataset = this.project.file.datasets.find(({ id }) => id === ref.dataset);
    if (!dataset) throw new InputError('That dataset has been removed from the project.');
    return dataset;
  }

  load(ref: ItemRef, query: ItemQuery): Item {
    if (!('job' in ref)) {
      const source = this.sourceOf(ref) as Source & { name?: string };
      return this.ofSource(
        source,
        source.name ?? basename(filesOf(source, this.project.folder)[0] ?? 'Model'),
        query,
      );
    }
    const output = this.queue.output(ref.job, ref.output);
    return 'file' in output
      ? this.ofStored(output, join(this.project.jobFolder(ref.job), output.file), query)
      : itemOfOutput(output, query);
  }

  private ofSource(source: Source, title: string, query: ItemQuery): Item {
    const opened = this.open(source);
    if ('survey' in opened) return { ...shotPage(title, opened.survey, query.page), survey: opened.stations };
    const extension = extname(String(source.spec.file)).slice(1);
    if ('text' in opened)
      return { kind: 'text', title, extension, text: opened.text.slice(0, MOST_CHARACTERS_SHOWN) };
    if (!opened.y) return { kind: 'section', title, ...opened.section };
    const { grid, ...notes } = opened.section;
    const featured = opened.y.count >> 1;
    return itemOfOutput(
      { kind: 'frames', name: '', title, ...notes, ...grid, along: opened.y, featured },
      query,
    );
  }

  private ofStored(output: StoredOutput, file: string, query: ItemQuery): Item {
    const { title } = output;
    switch (output.kind) {
      case 'grid': {
        const grid = zeroGrid(output);
        openTraceFile(file).read(0, grid.values);
        return itemOfOutput({ ...output, grid });
      }
      case 'frames': {
        const { x, z } = output;
        const stored = openTraceFile(file);
        return framesPage(
          output,
          (index) => ({
            x,
            z,
            values: stored.read((index * x.count * z.count) / stored.samples, zeroGrid(output).values),
          }),
          query,
        );
      }
      case 'gathers':
      case 'file':
        return this.ofSource(entryOf(output, file).source as Source, title, query);
      case 'scene':
        return { kind: 'scene', title, ...sceneFromText(readText(file, LARGEST_SCENE_BYTES)) };
      case 'figure':
        return { kind: 'picture', title, png: new Uint8Array(readBytes(file, 0, fileSize(file))) };
      default:
        return itemOfOutput(output);
    }
  }
}
