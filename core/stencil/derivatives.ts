/** Centred differences of an expression, on a grid of unit spacing. */
import { firstDerivativeWeights, secondDerivativeWeights } from '../numerics/differences';
import type { Expression, StencilAxis } from './expression';
import { shifted, sum } from './expression';
import { formula } from './formula';

export function firstDerivative(u: Expression, axis: StencilAxis, order: number): Expression {
  return sum(
    firstDerivativeWeights(order).map(
      (weight, i) => formula`${weight} * (${shifted(u, axis, i + 1)} - ${shifted(u, axis, -i - 1)})`,
    ),
  );
}

export function secondDerivative(u: Expression, axis: StencilAxis, order: number): Expression {
  return sum(
    secondDerivativeWeights(order).map((weight, k) =>
      k === 0
        ? formula`${weight} * ${u}`
        : formula`${weight} * (${shifted(u, axis, k)} + ${shifted(u, axis, -k)})`,
    ),
  );
}

/**
 * The sum of second derivatives along several axes, each times a factor that is the same at every node. The nodes at
 * one distance share one product with their weight.
 */
export function weightedCurvature(
  u: Expression,
  factors: [StencilAxis, Expression][],
  order: number,
): Expression {
  const [centre, ...weights] = secondDerivativeWeights(order);
  const ring = (k: number): Expression =>
    sum(
      factors.map(
        ([axis, factor]) => formula`${factor} * (${shifted(u, axis, k)} + ${shifted(u, axis, -k)})`,
      ),
    );
  return sum([
    formula`${centre} * ${sum(factors.map(([, factor]) => factor))} * ${u}`,
    ...weights.map((weight, i) => formula`${weight} * ${ring(i + 1)}`).reverse(),
  ]);
}
