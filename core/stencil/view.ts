import type { Samples } from '../data/survey';

/** Boxes start and end at multiples of this along z, so that they hold whole vectors on every back end. */
export const VECTOR_ROWS = 16;

export function wholeVectors(rows: number): number {
  return Math.ceil(rows / VECTOR_ROWS) * VECTOR_ROWS;
}

/** Columns x0 to x1 − 1 and rows z0 to z1 − 1. */
export interface Box {
  x0: number;
  x1: number;
  z0: number;
  z1: number;
}

export function boxOf(columns: number, rows: number): Box {
  return { x0: 0, x1: columns, z0: 0, z1: wholeVectors(rows) };
}

export function isEmpty(box: Box): boolean {
  return box.x1 <= box.x0 || box.z1 <= box.z0;
}

/** An array in a device's memory. Node (x, z) is values[origin + x * stride + z]. */
export interface View {
  /** Flush the device before touching these. */
  values: Samples;
  origin: number;
  stride: number;
  /** From one section of a volume to the next. */
  sectionStride?: number;
  /** Where kernels find node (0, 0). */
  address: number;
}

/** The same memory, with node (x, z) as its origin. */
export function viewFrom(view: View, x: number, z: number): View {
  const offset = x * view.stride + z;
  const address = view.address + offset * view.values.BYTES_PER_ELEMENT;
  return { values: view.values, origin: view.origin + offset, stride: view.stride, address };
}

/** Fills the first `columns` by `rows` nodes from values packed z fastest. */
export function copyIn(view: View, packed: Samples, columns: number, rows: number): void {
  for (let x = 0; x < columns; x++) {
    view.values.set(packed.subarray(x * rows, (x + 1) * rows), view.origin + x * view.stride);
  }
}

/** Packs the first `columns` by `rows` nodes, z fastest. */
export function copyOut<Packed extends Samples>(
  view: View,
  packed: Packed,
  columns: number,
  rows: number,
): Packed {
  for (let x = 0; x < columns; x++) {
    const start = view.origin + x * view.stride;
    packed.set(view.values.subarray(start, start + rows), x * rows);
  }
  return packed;
}
