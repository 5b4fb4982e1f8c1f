import type { CurvesOutput } from '../../core/data/outputs';
import { valueAlong } from '../../core/rom/direct/embedding';
import type { runJob } from './jobs';

type Run = Awaited<ReturnType<typeof runJob>>;

export function curve({ stored }: Run, name: string, index = 0) {
  const { x, y } = (stored(name) as CurvesOutput).series[index];
  return { x, y, at: (position: number) => valueAlong({ position: x, value: y }, position) };
}

export const largestError = (
  { x, y }: { x: number[]; y: number[] },
  exact: (at: number) => number,
  end = Infinity,
) => Math.max(...y.map((value, j) => (x[j] < end ? Math.abs(value / exact(x[j]) - 1) : 0)));
export const bump = (depth: number, centre: number, width: number) =>
  Math.exp(-(((depth - centre) / width) ** 2));
