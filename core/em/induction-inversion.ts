/**
 * Gauss-Newton for conductivity tensors (Zimmerling, 2018, chapter 5). The baseline solves the full equations at
 * every trial. Model-reduction Gauss-Newton takes many steps on the fields seen so far between two full solves.
 */
import type { Complex } from '../numerics/complex';
import { abs, scale, sub } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import { add, block, columnOf, multiply, scale as scaleMatrix, setBlock, zeros } from '../numerics/dense';
import type { Fit } from '../numerics/optimise/least-squares';
import { backtrack, costOf, gaussNewtonStep, quadraticOf } from '../numerics/optimise/least-squares';
import { dot, largestMagnitude, plusScaled } from '../numerics/optimise/vectors';
import { realParts, scaledRows } from '../reduction/blocks';
import type { Fields, FullFields, InductionModel } from './induction';
import type { BasisKind } from './reduced-induction';
import { ReducedInduction } from './reduced-induction';
import type { Tensor } from './tensor';
import type { Regulariser } from './tensor-parameters';
import { roughnessPenalty, tensorDerivative, tensorOf } from './tensor-parameters';

/** In the unknowns, which are logarithms or like them. */
const LONGEST_STEP = 1;
const SETTLED_STEP = 1e-5;
/** How far the reduced model is trusted from the last full solve. */
const REACH = 2.5;
/** The search ends when so many iterations together have gained less than this share of the misfit. */
const STALL = { iterations: 3, gain: 0.01 };

export interface TensorSearch {
  data: Complex[];
  /** One over each measurement's standard deviation, or its like. */
  weights: number[];
  /** The unknowns that every block starts from. */
  start: number[];
  optimiser: 'reduced' | 'full';
  basis: BasisKind;
  regulariser: Regulariser;
  /** Multiplies the paper's λ. */
  regularisation: number;
  /** ‖W (f − d)‖ / ‖W d‖ at which to stop. */
  target: number;
  mostSolves: number;
  innerIterations: number;
  calibrate: boolean;
  observe?(history: TensorIterate[]): void;
}

export interface TensorIterate {
  tensors: Tensor[];
  readings: Complex[];
  /** As the target is, and always of a full solve. */
  misfit: number;
  fullSolves: number;
}

interface Point extends Fit {
  x: Float64Array;
  tensors: Tensor[];
  readings: Complex[];
}

export function invertTensors(model: InductionModel, search: TensorSearch): TensorIterate[] {
  const { blocks, components } = model.region;
  const width = search.start.length;
  const count = blocks[0] * blocks[1] * blocks[2];
  const size = Math.sqrt(
    search.data.reduce((sum, value, i) => sum + (search.weights[i] * abs(value)) ** 2, 0),
  );
  const weights = search.weights.map((weight) => weight / size);
  const ofBlock = (x: Float64Array, b: number): Float64Array => x.subarray(b * width, (b + 1) * width);
  const misfitOf = (point: Point): number => Math.sqrt(2 * costOf(point));
  const reduced = search.optimiser === 'reduced' ? new ReducedInduction(model, search.basis) : undefined;

  function remembered(fields: FullFields[]): Fields[] {
    reduced?.remember(fields);
    return fields;
  }

  /** By a full solve, unless a reduced model is given. */
  function evaluate(x: Float64Array, by?: ReducedInduction): Point {
    const tensors = Array.from({ length: count }, (_, b) => tensorOf(ofBlock(x, b)));
    const fields = by ? by.fields(tensors) : remembered(model.fullFields(tensors));
    const readings = model.readings(fields);
    const errors = readings.map((value, i) => scale(sub(value, search.data[i]), weights[i]));
    function jacobian(): Matrix {
      const byTensor = realParts(
        scaledRows(
          model.jacobian(fields),
          weights.map((re) => ({ re, im: 0 })),
        ),
      );
      const result = zeros(byTensor.rows, x.length);
      for (let b = 0; b < count; b++) {
        const own = block(byTensor, 0, b * components, byTensor.rows, components);
        setBlock(result, 0, b * width, multiply(own, tensorDerivative(ofBlock(x, b), components)));
      }
      return result;
    }
    const residual = Float64Array.from([...errors.map(({ re }) => re), ...errors.map(({ im }) => im)]);
    return { x, tensors, readings, residual, jacobian };
  }

  /** The cost with the penalty that is weighted at a point. */
  function objectiveAt(point: Point): { penalty: Matrix; at(trial: Point): number } {
    const penalty = scaleMatrix(
      roughnessPenalty(blocks, point.x, search.regulariser, costOf(point)),
      search.regularisation,
    );
    return {
      penalty,
      at: (trial) => costOf(trial) + dot(trial.x, multiply(penalty, columnOf(trial.x)).re) / 2,
    };
  }

  /** One step with its line search. Undefined where there is no more to gain. */
  function descend(point: Point): Point | undefined {
    const { penalty, at } = objectiveAt(point);
    const { hessian, gradient } = quadraticOf(point);
    const step = gaussNewtonStep(
      {
        hessian: add(hessian, penalty),
        gradient: plusScaled(gradient, 1, multiply(penalty, columnOf(point.x)).re),
      },
      LONGEST_STEP,
    );
    if (largestMagnitude(step) < SETTLED_STEP) return undefined;
    return backtrack(point.x, step, (x) => {
      const trial = model.fullSolves < search.mostSolves ? evaluate(x, reduced) : point;
      return at(trial) < at(point) ? trial : undefined;
    });
  }

  /** Inner steps, then one full solve. Where that is no better, its fields still mend the reduced model. */
  function descendReduced(point: Point): Point | undefined {
    let inner = point;
    for (let i = 0; i < search.innerIterations && misfitOf(inner) > search.target / 2; i++) {
      const next = descend(inner);
      if (!next || largestMagnitude(plusScaled(next.x, -1, point.x)) > REACH) break;
      inner = next;
    }
    if (inner === point) return undefined;
    const trial = evaluate(inner.x);
    return costOf(trial) < costOf(point) ? trial : point;
  }

  if (search.calibrate) remembered(model.calibrate());
  const history: TensorIterate[] = [];
  let current: Point | undefined = evaluate(Float64Array.from(Array(count).fill(search.start).flat()));
  while (current) {
    const { tensors, readings } = current;
    history.push({ tensors, readings, misfit: misfitOf(current), fullSolves: model.fullSolves });
    search.observe?.(history);
    const stalled =
      misfitOf(current) > (1 - STALL.gain) * (history.at(-1 - STALL.iterations)?.misfit ?? Infinity);
    if (stalled || misfitOf(current) <= search.target || model.fullSolves >= search.mostSolves) break;
    current = reduced ? descendReduced(current) : descend(current);
  }
  return history;
}
