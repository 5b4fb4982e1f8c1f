/** The calls behind the import dialog and the editing of picks. */
import type { Failure } from '../data/errors';
import type { FormSchema } from '../data/form';
import type { Suggestion } from '../formats/inspect';
import type { Item } from './items';
import type { Dataset, ItemRef, Source } from './project';

export type { Suggestion };

export interface Inspection {
  /** What was detected. */
  facts: Record<string, string>;
  warnings: string[];
  /** What must be answered. A source that is `usable` can be imported all the same, to be viewed and filtered. */
  question?: Failure;
  usable: boolean;
  hasHeaders: boolean;
  suggestions: Suggestion[];
  preview: Item[];
}

/** By the index of a shot: a time for each of its receivers, or null. */
export type PickedTimes = Record<number, (number | null)[]>;

export interface ImportCalls {
  /** What some files seem to be. Files of shots in one format become one source. */
  guessSources(paths: string[]): Source[];
  sourceSchemas(): Record<Source['kind'], FormSchema>;
  /** `partner` is a model to draw shots' stations on, or shots to draw on a model. */
  inspectSource(source: Source, partner?: Source, page?: number): Inspection;
  saveHeaderMap(path: string, source: Source): void;
  /** One shot at a call, so that the engine answers others between them. */
  pickAutomatically(shots: ItemRef, page: number): PickedTimes[number];
  /** `strays` are the source and receiver x of the picks that match no trace. */
  loadPicks(shots: ItemRef, picks: Source): { times: PickedTimes; strays: [number, number][] };
  /** Writes .sgt or CSV, and lists the file in the project. */
  savePicks(path: string, shots: ItemRef, times: PickedTimes): Dataset;
}
