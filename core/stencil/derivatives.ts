/** Centred differences of an expression, on a grid of unit spacing. */
import { firstDerivativeWeights, secondDerivativeWeights } from '../numerics/differences';
import type { AxisName, Expression } from './expression';
import { shifted, sum } from './expression';
import { formula } from './formula';

export function firstDerivative(u: Expression, axis: AxisName, order: number): Expression {
  return sum(
    firstDerivativeWeights(order).map(
      (weight, i) => formula`${weight} * (${shifted(u, axis, i + 1)} - ${shifted(u, axis, -i - 1)})`,
    ),
  );
}

export function secondDerivative(u: Expression, axis: AxisName, order: number): Expression {
  return sum(
    secondDerivativeWeights(order).map((weight, k) =>
      k === 0
        ? formula`${weight} * ${u}`
        : formula`${weight} * (${shifted(u, axis, k)} + ${shifted(u, axis, -k)})`,
    ),
  );
}
