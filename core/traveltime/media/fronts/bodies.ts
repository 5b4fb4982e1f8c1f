/** Distances from the edge of a body, by generalised marching at unit speed. */
import type { Grid } from '../../../data/grid';
import type { Space } from '../../space';
import { finestStep, spaceOf } from '../../space';
import { GeneralisedMarch } from './generalised-marching';

const STATIC = { refresh: Infinity };

/** Positive inside, and no larger than `reach`. The edge lies half a cell from the nodes on either side of it. */
export function signedDistance(space: Space, phase: Int8Array, reach: number): Float64Array {
  const half = finestStep(space) / 2;
  const distance = Float64Array.from(phase, (sign) => sign * reach);
  for (const speed of [1, -1]) {
    const crossed = (node: number, time: number): number => (distance[node] = phase[node] * (time - half));
    new GeneralisedMarch({ ...spaceOf(space), phase, speedAt: () => speed }, STATIC, crossed).advance(
      reach + half,
    );
  }
  return distance;
}

/**
 * Grows the body in a model by a distance, or shrinks it by a negative one. A node that changes side takes the value
 * of the neighbour that the front came from, so that the body spreads, or its surroundings close in.
 */
export function resizedBody<Model extends Grid>(
  model: Model,
  inBody: (value: number, node: number) => boolean,
  distance: number,
): Model {
  const values = model.values.slice();
  const phase = new Int8Array(values.length).map((_, node) => (inBody(values[node], node) ? 1 : -1));
  const problem = { ...spaceOf(model), phase, speedAt: () => Math.sign(distance) };
  const march = new GeneralisedMarch(problem, STATIC, (node, _, from) => (values[node] = values[from]));
  march.advance(Math.abs(distance) + 0.499 * finestStep(model));
  return { ...model, values };
}
