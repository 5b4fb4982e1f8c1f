import type { Matrix } from '../../core/numerics/dense';
import { frobeniusNorm, matrixOf, subtract } from '../../core/numerics/dense';
import { seededRandom } from '../../core/numerics/random';

export function randomMatrix(rows: number, columns: number, complex = false, seed = 1): Matrix {
  const random = seededRandom(seed, rows * 1000 + columns);
  const draw = (): Matrix => matrixOf(rows, columns, random.normal);
  return complex ? { ...draw(), im: draw().re } : draw();
}

/** ‖actual − expected‖ / ‖expected‖. */
export function matrixError(actual: Matrix, expected: Matrix): number {
  return frobeniusNorm(subtract(actual, expected)) / (frobeniusNorm(expected) || 1);
}
