/** Example 6.1 of Druskin, Simoncini and Zaslavsky (2011), with a source and walls of our choice. */
import { columnOfLayers, decayOf, exactModes, quadratureWeights } from '../../core/em/layered';
import type { LayerSearch } from '../../core/em/layered-inversion';
import { invertLayers } from '../../core/em/layered-inversion';
import { logSpaced } from '../../core/reduction/shifts';

export const paperColumn = (nodes = 200, tops = [0, 0.25]) =>
  columnOfLayers({ tops, depth: 0.5, nodes, source: [0, 0.5] });

export const TIMES = logSpaced(1e-13, 10, 141);
const ROOTS = quadratureWeights(TIMES).map(Math.sqrt);

/** So that sums of squares are integrals over time. */
export const weighted = (values: number[]) => values.map((value, k) => value * ROOTS[k]);

export const exactCurve = (column = paperColumn(), layers = [5, 15]) =>
  decayOf(exactModes(column, layers), TIMES);

/** The relative error of the lower layer and the misfit, after ten steps from 5. */
export function secondLayer(search: Pick<LayerSearch, 'order' | 'shifts' | 'data'>) {
  const { history } = invertLayers(paperColumn(), {
    times: TIMES,
    start: [5, 5],
    free: [1],
    iterations: 10,
    ...search,
  });
  const { diffusivities, misfit } = history.at(-1)!;
  return { error: Math.abs(diffusivities[1] / 15 - 1), misfit };
}
