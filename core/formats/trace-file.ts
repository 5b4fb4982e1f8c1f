/** Any readable file, seen as traces of one length. Models and surveys are both built on this. */
import type { Warn } from '../data/errors';
import { InputError } from '../data/errors';
import type { Axis } from '../data/grid';
import type { Quantity } from '../data/outputs';
import { counted } from '../data/quantities';
import type { Samples } from '../data/survey';
import type { SampleTypeName } from './sample-types';
import type { TraceFields } from './segy/headers';
import type { TraceLayout } from './segy/trace-layout';

const STATION_COLUMNS = [
  'record',
  'channel',
  /** SEG-Y's trace identification code. */
  'kind',
  'offset',
  'sourceX',
  'sourceY',
  'sourceElevation',
  /** Below `sourceElevation`. */
  'sourceDepth',
  'receiverX',
  'receiverY',
  'receiverElevation',
  'receiverDepth',
  /** How much later than the file's first trace this one starts, in seconds. */
  'lag',
] as const;

export const MAP_COLUMNS = ['sourceX', 'sourceY', 'receiverX', 'receiverY'] as const;

/** Whether a column holds anything but zeros. It is asked of millions of traces, where `some` is slow. */
export function isFilled(column: Float64Array): boolean {
  for (let i = 0; i < column.length; i++) {
    if (column[i] !== 0) return true;
  }
  return false;
}

export type StationColumn = (typeof STATION_COLUMNS)[number];

/**
 * Where each trace was shot and recorded: scalars applied, elevations up, in the file's own units.
 * Columns of zeros may be one array, so copy them before writing to them.
 */
export type TraceStations = Record<StationColumn, Float64Array>;

export function stationColumns(make: (name: StationColumn) => Float64Array): TraceStations {
  return Object.fromEntries(STATION_COLUMNS.map((name) => [name, make(name)])) as TraceStations;
}

export interface HeaderValue {
  /** The first byte, counted from 1 as the standard does. */
  byte: number;
  title: string;
  value: number | string;
}

export interface FileHeaders {
  text: string[];
  binary: HeaderValue[];
  trace(index: number): HeaderValue[];
}

/** How a file's traces tile a volume: rows along y, each of columns along x. */
export interface Lattice {
  rows: number;
  columns: number;
  x?: Axis;
  y?: Axis;
  traceAt(row: number, column: number): number;
}

export function packedLattice(rows: number, columns: number): Lattice {
  return { rows, columns, traceAt: (row, column) => row * columns + column };
}

export interface KnownAxes {
  x?: Axis;
  z?: Axis;
  /** Why what the headers say of an axis is not believed. */
  doubts?: { x?: string; z?: string };
}

export interface TraceFile {
  path: string;
  format: string;
  traces: number;
  samples: number;
  /** What else `echolith info` says of it. */
  facts: Record<string, string>;
  warnings: string[];
  /** Its axes as a model or image, where the file says them. */
  axes(): KnownAxes;
  lattice?(): Lattice | undefined;
  /** What the user must answer before its values can be used, though they can be described. */
  question?: InputError;
  /** For a file without a shape, those that its values suggest. */
  shapes?: { traces: number; samples: number }[];
  /** Whether it is read with z slowest even though that was not declared. */
  rowsAreDepths?: boolean;
  /** The file that holds its numbers, where that is another. */
  companion?: string;
  quantity?: Quantity;
  /** Its time axis as a seismic record, where the file says it. */
  time?: Axis;
  /** The stations of its first `count` traces, by default of all. */
  stations?(count?: number): TraceStations;
  /** The metres in its unit of length. By default 1. */
  metres?: number;
  /** Set where its x and y are longitude and latitude. */
  degrees?(coordinate: number): number;
  /** What each trace's stored values must be multiplied by. */
  gains?: number[];
  /** Of SEG-Y and SU, whose headers can be copied. */
  layout?: TraceLayout;
  headers?: FileHeaders;
  /** Fills `into` with whole traces from the `first` on, as stored, and returns it. */
  read<Values extends Samples>(first: number, into: Values): Values;
}

/** What a user may declare of a file that does not say it, or says it wrongly. */
export interface DeclaredShape {
  nx?: number;
  ny?: number;
  nz?: number;
  /** The slowest axis first. */
  axes?: 'xz' | 'zx';
  sampleFormat?: SampleTypeName;
  byteOrder?: 'little' | 'big';
  decimal?: 'point' | 'comma';
  /** Accepts a damaged file as far as its traces are whole. */
  wholeTraces?: boolean;
  /** Trace header fields that are not where the standard has them. */
  headerFields?: Partial<TraceFields>;
}

/** How readers find a job's files, and tell what they notice. */
export interface ReadContext {
  /** What paths are relative to. */
  folder: string;
  /** Resolves a path, and records the file as an input of the run. */
  input(path: string): string;
  warn: Warn;
}

/** Offers a damaged file's whole traces: a warning, and until the user accepts them a question. */
export function damageNotes(
  path: string,
  whole: number,
  damage: string | undefined,
  { wholeTraces }: DeclaredShape,
): Pick<TraceFile, 'warnings' | 'question'> {
  if (!damage) return { warnings: [] };
  const before = `${counted(whole, 'whole trace')} before it`;
  const question = new InputError(
    `${path} is damaged: ${damage}. Copy it again, or set wholeTraces to true to use the ${before}.`,
    ['wholeTraces'],
  );
  return {
    warnings: [`It is damaged: ${damage}. Only the ${before} can be read.`],
    question: wholeTraces ? undefined : question,
  };
}
