/** Method `resistivity-inversion`: the resistivities of a few layers from one decay curve. */
import type { CurvesOutput, Output, Series, TableOutput } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import type { Column } from '../../em/layered';
import type { LayerIterate, LayerSearch } from '../../em/layered-inversion';
import { invertLayers, WIDEST_CHANGE } from '../../em/layered-inversion';
import { PROCESS_BYTES } from '../common/budget';
import { defineMethod } from '../method';
import { layerSeries } from './profiles';
import { layeredDecayExample } from './resistivity-example';
import type { LayerParameters } from './resistivity-parameters';
import {
  checkedColumn,
  checkedOrder,
  freeLayers,
  layerParameters,
  readDecay,
} from './resistivity-parameters';

const RESISTIVITY = { label: 'Resistivity', unit: 'Ω·m' };
/** A fit this poor says that the model does not describe the data. */
const POOR_FIT = 0.1;
const NOTABLE_BIAS = 0.01;
/** The bias is judged against a model with so many more shifts. */
const FINER_BY = 20;

const resistivitiesOf = ({ diffusivities }: LayerIterate, { permeability }: LayerParameters): number[] =>
  diffusivities.map((value) => value * permeability);

function profileCurves(parameters: LayerParameters, found?: LayerIterate): CurvesOutput {
  const { layers, depth } = parameters;
  const boundaries = [...layers.map(({ top }) => top), depth];
  const start = layerSeries(
    'Start',
    layers.map(({ resistivity }) => resistivity),
    boundaries,
    'dashed',
  );
  return {
    kind: 'curves',
    name: 'resistivity',
    title: 'Resistivity',
    x: { ...RESISTIVITY, log: true },
    y: { label: 'Depth', unit: 'm', reversed: true },
    series: found
      ? [layerSeries('Inverted', resistivitiesOf(found, parameters), boundaries), start]
      : [start],
  };
}

function fitCurves(
  { amplitude }: LayerParameters,
  { times, data }: LayerSearch,
  history: LayerIterate[] = [],
): CurvesOutput {
  const curve = (name: string, values: number[], style?: Series['style']): Series => ({
    name,
    x: times,
    y: values.map((value) => value * amplitude),
    style,
  });
  const series = [curve('Measured', data, 'points')];
  if (history.length)
    series.push(
      curve('Fitted', history[history.length - 1].fitted),
      curve('Start', history[0].fitted, 'dashed'),
    );
  return {
    kind: 'curves',
    name: 'fit',
    title: 'Decay curve',
    x: { label: 'Time', unit: 's', log: true },
    y: { label: 'Value', unit: '' },
    series,
  };
}

function iterationTable(parameters: LayerParameters, history: LayerIterate[]): TableOutput {
  return {
    kind: 'table',
    name: 'iterations',
    title: 'Iterations',
    columns: [
      ...['Iteration', 'Relative misfit', 'Solves'].map((label) => ({ label, unit: '' })),
      ...parameters.layers.map((_, i) => ({ ...RESISTIVITY, label: `Layer ${i + 1}` })),
    ],
    rows: history.map((iterate, i) => [
      i,
      iterate.misfit,
      iterate.solves,
      ...resistivitiesOf(iterate, parameters),
    ]),
  };
}

/** The greatest relative change of a resistivity when the search goes on with a much finer model. */
function biasOf(column: Column, search: LayerSearch, { diffusivities: start }: LayerIterate): number {
  const order = Math.min(column.layers.length, search.order + FINER_BY);
  const { history } = invertLayers(column, { ...search, start, order, shifts: 'adaptive' });
  const { diffusivities } = history[history.length - 1];
  return Math.max(...diffusivities.map((value, i) => Math.abs(value / start[i] - 1)));
}

function warningsOf(
  { start, order }: LayerSearch,
  { history, converged, bias = 0 }: { history: LayerIterate[]; converged: boolean; bias?: number },
): string[] {
  const { diffusivities, shiftsSettled, misfit } = history[history.length - 1];
  const unseen = diffusivities.findIndex(
    (value, i) => Math.max(value / start[i], start[i] / value) > 0.99 * WIDEST_CHANGE,
  );
  return [
    !converged &&
      `The resistivities had not settled after ${counted(history.length - 1, 'iteration')}. Raise iterations or order, or mark layers that the curve cannot see as known.`,
    unseen >= 0 &&
      `Layer ${unseen + 1} has moved ${WIDEST_CHANGE} times from its start, which is as far as it may. Mark it as known, or merge it with a neighbour.`,
    !shiftsSettled &&
      `The H₂-optimal shifts of order ${order} had not settled. Lower order, or set shifts to adaptive.`,
    bias > NOTABLE_BIAS &&
      `A model of order ${order} biases a resistivity by about ${formatNumber(100 * bias, 2)}%. Raise order.`,
    misfit > POOR_FIT &&
      `The fit is off by ${formatNumber(100 * misfit, 2)}%. Check amplitude, the source's depths and the layers' tops.`,
  ].filter((message) => message !== false);
}

function secondsOf({ nodes, shifts }: LayerParameters, order: number): number {
  return (
    0.5 + (shifts === 'none' ? 5e-8 * nodes ** 3 : 1e-5 * nodes * order * (shifts === 'irka' ? 120 : 15))
  );
}

export const resistivityInversion = defineMethod({
  id: 'resistivity-inversion',
  title: 'Layer resistivities from a decay',
  summary: 'Fits the resistivities of a few layers to one transient decay curve, through a reduced model.',
  family: 'Electromagnetic and borehole',
  parameters: layerParameters,
  examples: [layeredDecayExample],

  plan(parameters, planning) {
    const { layers, shifts, iterations, permeability } = parameters;
    const column = checkedColumn(parameters);
    const order = checkedOrder(parameters);
    const { times, values: data } = readDecay(parameters, planning);
    const start = layers.map(({ resistivity }) => resistivity / permeability);
    const search: LayerSearch = { times, data, start, free: freeLayers(layers), order, shifts, iterations };
    const results = (history: LayerIterate[]): Output[] => [
      profileCurves(parameters, history.at(-1)),
      fitCurves(parameters, search, history),
      iterationTable(parameters, history),
    ];

    return {
      seconds: secondsOf(parameters, order),
      memoryBytes: PROCESS_BYTES + 64 * order * parameters.nodes,
      facts: {
        Data: counted(times.length, 'sample'),
        Sought: counted(search.free.length, 'layer'),
        Cell: `${formatNumber(column.step)} m`,
      },
      chosen: shifts === 'none' ? {} : { order },
      sketch: () => [fitCurves(parameters, search), profileCurves(parameters)],
      async run(context) {
        const { history, converged } = invertLayers(column, {
          ...search,
          observe(done) {
            context.progress(done.length / (iterations + 1), `Iteration ${done.length - 1}`);
            context.preview(() => results(done));
          },
        });
        const last = history[history.length - 1];
        const bias = converged && shifts !== 'none' ? biasOf(column, search, last) : undefined;
        for (const message of warningsOf(search, { history, converged, bias })) context.warn(message);
        for (const output of results(history)) await context.output(output);
        const solves = history.reduce((sum, iterate) => sum + iterate.solves, 0);
        return {
          resistivities: resistivitiesOf(last, parameters),
          bias,
          misfit: last.misfit,
          iterations: history.length - 1,
          solves,
        };
      },
    };
  },
});
