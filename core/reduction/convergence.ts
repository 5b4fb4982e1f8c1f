/** How a reduced model's answer settles as its order grows. */
import type { Matrix } from '../numerics/dense';
import { frobeniusNorm, subtract } from '../numerics/dense';

export interface Step {
  order: number;
  /** What the answer moved by since the step before, over its size. The first step has NaN. */
  change: number;
  /** Against direct solves, where some were made. */
  error?: number;
}

export function relativeError(values: Matrix, reference: Matrix): number {
  return frobeniusNorm(subtract(values, reference)) / frobeniusNorm(reference);
}

/** The order at which to look at a model next: looking costs more than a step, so it is done ever less often. */
export function nextLook(order: number, least = 2): number {
  return Math.max(order + least, Math.round(1.15 * order));
}

/** Records a model's answers, and tells when they have settled. */
export class History {
  readonly steps: Step[] = [];
  private previous?: Matrix;

  constructor(
    private readonly tolerance: number,
    private readonly observe?: (steps: Step[]) => void,
    private readonly distance = relativeError,
  ) {}

  get settled(): boolean {
    return this.steps.length > 0 && this.steps[this.steps.length - 1].change <= this.tolerance;
  }

  record(order: number, answer: Matrix, error?: number): void {
    this.steps.push({ order, change: this.previous ? this.distance(this.previous, answer) : NaN, error });
    this.previous = answer;
    this.observe?.(this.steps);
  }
}
