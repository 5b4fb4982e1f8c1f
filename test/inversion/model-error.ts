import type { Grid } from '../../core/data/grid';
import { gridFrom } from '../../core/data/grid';
import { readGrid } from '../../core/formats/grid-source';
import type { GridSource } from '../../core/formats/grid-source';

export const gridOf = (source: GridSource) =>
  readGrid(source, { folder: '.', input: (path) => path, warn: () => undefined });

/** The result's distance from the truth over the start's, among the nodes that are counted. */
export function errorRatio(
  result: Grid,
  start: Grid,
  truth: Grid,
  counted: (x: number, z: number) => boolean,
): number {
  const mask = gridFrom(truth, (x, z) => Number(counted(x, z))).values;
  const squares = ({ values }: Grid) =>
    values.reduce((sum, v, i) => sum + (mask[i] && (v - truth.values[i]) ** 2), 0);
  return Math.sqrt(squares(result) / squares(start));
}

/** Processor seconds over all threads. On two idle cores the clock shows about half. */
export async function withCpuSeconds<T>(work: () => Promise<T>): Promise<[T, number]> {
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  return [result, (user + system) / 1e6];
}
