/** Any readable file, seen as traces of one length. Models and surveys are both built on this. */
import type { InputError, Warn } from '../data/errors';
import type { Axis } from '../data/grid';
import type { Quantity } from '../data/outputs';
import type { Samples } from '../data/survey';

/** Where each trace was shot and recorded: metres, scalars applied, elevations up. */
export interface TraceStations {
  record: Int32Array;
  sourceX: Float64Array;
  sourceElevation: Float64Array;
  /** Below `sourceElevation`. */
  sourceDepth: Float64Array;
  receiverX: Float64Array;
  receiverElevation: Float64Array;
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
  /** The file that holds its numbers, where that is another. */
  companion?: string;
  quantity?: Quantity;
  /** Its time axis as a seismic record, where the file says it. */
  time?: Axis;
  stations?(): TraceStations;
  headers?: FileHeaders;
  /** Fills `into` with whole traces from the `first` on, as stored, and returns it. */
  read<Values extends Samples>(first: number, into: Values): Values;
}

/** What a user may declare of a file that does not say it. */
export interface DeclaredShape {
  nx?: number;
  ny?: number;
  nz?: number;
  /** The slowest axis first. */
  axes?: 'xz' | 'zx';
  storage?: 'f32' | 'f32be' | 'f64' | 'f64be';
  decimal?: 'point' | 'comma';
}

/** How readers find a job's files, and tell what they notice. */
export interface ReadContext {
  /** What paths are relative to. */
  folder: string;
  /** Resolves a path, and records the file as an input of the run. */
  input(path: string): string;
  warn: Warn;
}
