/**
 * TTI rock given on a grid. Under topography each column is stretched so that its first node lies on the ground,
 * and the change of coordinates enters the rock's matrix (Desquilbet, Métivier and Mirebeau, 2022, remark A.2).
 */
import { axisEnd, clamp } from '../../../data/grid';
import type { Ray } from '../../rays';
import type { Position, Space } from '../../space';
import { cornersOf, crossAxis, nodeCount, nodePosition, spaceOf, weightedSum } from '../../space';
import type { TimeTable } from '../../table';
import { timeAt } from '../../table';
import type { Matrix3, Triple } from '../vectors';
import { inner, plus, unit } from '../vectors';
import type { Progress, TtiOptions } from './arrivals';
import { ttiRay, ttiSolver } from './arrivals';
import type { GeneralMedium } from './general';
import { generalArrivals } from './general';
import type { Hooke } from './hooke';
import type { Stiffness } from './rock';
import type { Rock, TtiMedium } from './scheme';

/** Plain data, which can be sent to a thread. Values above the ground continue those below it. */
export interface TtiModel extends Space, Record<keyof Stiffness, Float32Array> {
  /** The x, y and z components of the symmetry axis. */
  axis: Float32Array[];
  /** The z of the ground at each column. */
  ground?: Float64Array;
  /** Rock of lower symmetry: 36 stiffnesses a node, in the model's axes. They stand in for all the others. */
  hooke?: Float32Array;
}

/** First arrivals on the model's own grid, infinite in the air. */
export interface TtiTable extends TimeTable {
  /** These are more accurate near the ground than the table is. */
  timeTo(receiver: Position): number;
  rayTo(receiver: Position): Ray;
}

interface Mapping {
  toTrue(point: Position): Position;
  toGrid(point: Position): Position;
  jacobian(point: Position): Matrix3 | undefined;
}

function mappingOf(model: TtiModel): Mapping {
  const { ground } = model;
  if (!ground) return { toTrue: (point) => point, toGrid: (point) => point, jacobian: () => undefined };
  const bottom = axisEnd(model.z);
  const height = bottom - model.z.origin;
  const columns = { ...spaceOf(model), z: { ...model.z, count: 1 } };
  const squeeze = (point: Position): number =>
    (bottom -
      weightedSum(
        cornersOf(columns, point, () => true),
        ground,
      )) /
    height;
  const slope = (point: Position, name: 'x' | 'y'): number => {
    const axis = name === 'x' ? model.x : crossAxis(model);
    const [from, to] = [-0.5, 0.5].map((cells) =>
      clamp((point[name] ?? 0) + cells * axis.step, axis.origin, axisEnd(axis)),
    );
    const change = squeeze({ ...point, [name]: to }) - squeeze({ ...point, [name]: from });
    return change && ((point.z - bottom) * change) / (to - from);
  };
  return {
    toTrue: (point) => ({ ...point, z: bottom - (bottom - point.z) * squeeze(point) }),
    toGrid: (point) => ({ ...point, z: bottom - (bottom - point.z) / squeeze(point) }),
    jacobian: (point) => [
      [1, 0, 0],
      [0, 1, 0],
      [slope(point, 'x'), slope(point, 'y'), squeeze(point)],
    ],
  };
}

function rockOf(model: TtiModel, point: Position, jacobian?: Matrix3): Rock {
  const corners = cornersOf(model, point, () => true);
  let axis: Triple = [0, 0, 0];
  corners.nodes.forEach((node, i) => {
    const own: Triple = [model.axis[0][node], model.axis[1][node], model.axis[2][node]];
    // An axis and its opposite are the same.
    axis = plus(axis, own, inner(axis, own) < 0 ? -corners.weights[i] : corners.weights[i]);
  });
  return {
    c11: weightedSum(corners, model.c11),
    c13: weightedSum(corners, model.c13),
    c33: weightedSum(corners, model.c33),
    c44: weightedSum(corners, model.c44),
    axis: unit(axis),
    jacobian,
  };
}

function hookeAt(space: Space, stiffnesses: Float32Array, point: Position): Hooke {
  const { nodes, weights } = cornersOf(space, point, () => true);
  const hooke = new Float64Array(36);
  nodes.forEach((node, i) => {
    for (let k = 0; k < 36; k++) hooke[k] += weights[i] * stiffnesses[36 * node + k];
  });
  return hooke;
}

/** Solves on the mapped grid, and gives the medium that the table's rays are traced in. */
function mappedSolver(
  model: TtiModel,
  { toTrue, jacobian }: Mapping,
  options: TtiOptions,
): (source: Position, progress?: Progress) => { table: TimeTable; medium: TtiMedium } {
  const { hooke, ground } = model;
  const grid = { ...spaceOf(model), closedTop: Boolean(ground) };
  if (hooke) {
    const general: GeneralMedium = {
      ...grid,
      crystalAt: (point) => ({ hooke: hookeAt(model, hooke, toTrue(point)), jacobian: jacobian(point) }),
    };
    return (source, progress) => generalArrivals(general, source, options, progress);
  }
  const medium: TtiMedium = { ...grid, rockAt: (point) => rockOf(model, toTrue(point), jacobian(point)) };
  const solve = ttiSolver(medium, options);
  return (source, progress) => ({ table: solve(source, progress), medium });
}

/** Prepares a model once, and returns the solver for any source in it. */
export function ttiArrivals(
  model: TtiModel,
  options: TtiOptions = {},
): (source: Position, progress?: Progress) => TtiTable {
  const { ground } = model;
  const mapping = mappingOf(model);
  const { toTrue, toGrid } = mapping;
  const solve = mappedSolver(model, mapping, options);
  return (source, progress) => {
    const { table, medium } = solve(toGrid(source), progress);
    const underGround = (surface: Float64Array): Float64Array =>
      new Float64Array(nodeCount(model)).map((_, node) => {
        const point = nodePosition(model, node);
        const inAir = point.z < surface[Math.floor(node / model.z.count)] - 1e-6 * model.z.step;
        return inAir ? Infinity : timeAt(table, toGrid(point));
      });
    return {
      ...table,
      source,
      times: ground ? underGround(ground) : table.times,
      timeTo: (receiver) => timeAt(table, toGrid(receiver)),
      rayTo(receiver) {
        const { points, arrived } = ttiRay(medium, table, toGrid(receiver), options);
        return { points: points.map(toTrue), arrived };
      },
    };
  };
}
