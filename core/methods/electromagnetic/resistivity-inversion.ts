/** Method `resistivity-inversion`: the resistivities of a few layers from one decay curve. */
import { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { advanced, field, positive, wholeCount } from '../../data/fields';
import type { CurvesOutput, Output, Series } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import { VACUUM_PERMEABILITY } from '../../em/constants';
import type { Column, LayerIterate } from '../../em/layered';
import { columnOfLayers, exactDecay, invertLayers } from '../../em/layered';
import { csvOf } from '../../formats/csv';
import { readColumns, tableSource, TIME_COLUMN } from '../../formats/table-source';
import type { ReadContext } from '../../formats/trace-file';
import { logSpaced } from '../../reduction/shifts';
import { PROCESS_BYTES } from '../common/budget';
import type { Example } from '../method';
import { defineMethod } from '../method';

const RESISTIVITY = { label: 'Resistivity', unit: 'Ω·m' };
const TIME = { label: 'Time', unit: 's' };
/** A fit this poor says that the model does not describe the data. */
const POOR_FIT = 0.1;
const depth = z.number().nonnegative();

const schema = z.strictObject({
  data: field(tableSource, { title: 'Decay curve', description: 'Columns time and value.', file: 'table' }),
  layers: field(
    z
      .array(
        z.strictObject({
          top: field(depth, { title: 'Top', unit: 'm' }),
          resistivity: field(positive, { title: 'Starting resistivity', unit: 'Ω·m' }),
          fixed: field(z.boolean().default(false), { title: 'Known' }),
        }),
      )
      .min(1)
      .max(60),
    { title: 'Layers', description: 'From the surface down.' },
  ),
  depth: field(positive, { title: 'Depth of the model', unit: 'm', description: 'The field is zero there.' }),
  source: field(
    z
      .strictObject({
        top: field(depth, { title: 'Top', unit: 'm' }),
        bottom: field(positive, { title: 'Bottom', unit: 'm' }),
      })
      .optional(),
    {
      title: 'Source and receiver',
      description: 'The depths over which the field starts uniform and is read. By default all.',
    },
  ),
  amplitude: field(positive.default(1), {
    title: 'Value at time zero',
    description: 'The data are divided by it.',
  }),
  shifts: field(z.enum(['irka', 'zolotarev', 'adaptive']).default('irka'), {
    title: 'Shifts',
    description: 'H₂-optimal ones leave no bias. The others cost a twentieth, and need a higher order.',
    labels: { irka: 'H₂-optimal (IRKA)', zolotarev: 'Zolotarev', adaptive: 'Adaptive' },
  }),
  order: field(wholeCount.max(30).default(6), { title: 'Order' }),
  iterations: advanced(wholeCount.max(500).default(30), { title: 'Iterations' }),
  nodes: advanced(z.number().int().min(4).max(20000).default(200), { title: 'Nodes' }),
  permeability: advanced(positive.default(VACUUM_PERMEABILITY), {
    title: 'Permeability',
    unit: 'H/m',
    description: 'With 1, resistivities are the paper’s r.',
  }),
});

type Parameters = z.output<typeof schema>;

function readDecay(
  { data, amplitude, order }: Parameters,
  context: ReadContext,
): { times: number[]; values: number[] } {
  const { time, value, lines } = inField(['data'], () =>
    readColumns(data, context, {
      time: TIME_COLUMN,
      value: { names: /^(value|data|d|y|response|amplitude|field|decay|voltage)$/ },
    }),
  );
  const bad = time.findIndex((now, i) => now < 0 || now <= time[i - 1]);
  if (bad >= 0) {
    throw new InputError(
      `Line ${lines[bad]} of ${data.file} has the time ${time[bad]} s. Times must be positive and rise: sort the file.`,
      ['data'],
    );
  }
  const first = time[0] === 0 ? 1 : 0;
  if (first)
    context.warn(`The sample at time zero is left out, since the fit runs over the logarithm of time.`);
  if (time.length - first < 2 * order) {
    throw new InputError(
      `There are ${time.length - first} samples, and order ${order} needs ${2 * order}. Lower order.`,
      ['order'],
    );
  }
  if (!(value[first] > 0 && value[first] < 1.5 * amplitude)) {
    throw new InputError(
      `The curve starts at ${value[first]}, and should decay from ${amplitude}. Set amplitude to its value at time zero.`,
      ['amplitude'],
    );
  }
  return { times: time.slice(first), values: value.slice(first).map((one) => one / amplitude) };
}

function checkedColumn({
  layers,
  depth,
  nodes,
  order,
  source = { top: 0, bottom: depth },
}: Parameters): Column {
  const tops = layers.map(({ top }) => top);
  if (tops[0] !== 0 || tops.some((top, i) => top >= (tops[i + 1] ?? depth))) {
    throw new InputError(
      `The tops are ${tops.join(', ')} m. They must rise from 0, and stay above the model's depth of ${depth} m.`,
      ['layers'],
    );
  }
  const column = columnOfLayers({ tops, depth, nodes, source: [source.top, source.bottom] });
  const cells = `cells of ${formatNumber(column.step)} m`;
  const missed = tops.findIndex((_, layer) => !column.layers.includes(layer));
  if (missed >= 0)
    throw new InputError(`Layer ${missed + 1} is thinner than the ${cells}. Raise nodes.`, ['nodes']);
  if (!column.source.some(Boolean)) {
    throw new InputError(
      `The source, from ${source.top} to ${source.bottom} m, holds none of the ${cells}. Widen it, or raise nodes.`,
      ['source'],
    );
  }
  const free = layers.filter(({ fixed }) => !fixed).length;
  if (!free) throw new InputError('Every layer is marked as known. Free at least one.', ['layers']);
  if (2 * order < free || order > nodes) {
    throw new InputError(
      `${counted(free, 'unknown layer')} on ${nodes} nodes need an order from ${Math.ceil(free / 2)} to ${nodes}, and it is ${order}.`,
      ['order'],
    );
  }
  return column;
}

function profileCurves({ layers, depth }: Parameters, found?: number[]): CurvesOutput {
  const y = layers.flatMap(({ top }, i) => [top, layers[i + 1]?.top ?? depth]);
  const steps = (name: string, values: number[]): Series => ({
    name,
    x: values.flatMap((value) => [value, value]),
    y,
  });
  const start: Series = {
    ...steps(
      'Start',
      layers.map(({ resistivity }) => resistivity),
    ),
    style: 'dashed',
  };
  const series = found ? [steps('Inverted', found), start] : [start];
  return {
    kind: 'curves',
    name: 'resistivity',
    title: 'Resistivity',
    x: { ...RESISTIVITY, log: true },
    y: { label: 'Depth', unit: 'm', reversed: true },
    series,
  };
}

const example: Example = {
  name: 'layered-decay',
  title: 'Three layers from one decay',
  summary: 'A conductor between two resistive layers, from a model of order 6.',
  prepare(folder) {
    const geometry = { tops: [0, 40, 90], depth: 200, nodes: 200 };
    const times = logSpaced(1e-10, 3e-2, 120);
    const values = exactDecay(
      columnOfLayers({ ...geometry, source: [0, 20] }),
      [50, 5, 30].map((rho) => rho / VACUUM_PERMEABILITY),
      times,
    );
    return {
      method: 'resistivity-inversion',
      data: folder.text(
        'decay.csv',
        csvOf({
          columns: [TIME, { label: 'Value', unit: '' }],
          rows: times.map((time, i) => [time, values[i]]),
        }),
      ),
      layers: geometry.tops.map((top) => ({ top, resistivity: 20 })),
      depth: geometry.depth,
      source: { top: 0, bottom: 20 },
    };
  },
};

export const resistivityInversion = defineMethod({
  id: 'resistivity-inversion',
  title: 'Layer resistivities from a decay',
  summary: 'Fits the resistivities of a few layers to one transient decay curve, through a reduced model.',
  family: 'Electromagnetic and borehole',
  parameters: schema,
  examples: [example],

  plan(parameters, planning) {
    const { layers, order, shifts, iterations, permeability, amplitude } = parameters;
    const column = checkedColumn(parameters);
    const { times, values } = readDecay(parameters, planning);
    const free = [...layers.keys()].filter((i) => !layers[i].fixed);
    const resistivitiesOf = ({ diffusivities }: LayerIterate): number[] =>
      diffusivities.map((value) => value * permeability);
    const curve = (name: string, y: number[], style?: Series['style']): Series => ({
      name,
      x: times,
      y: y.map((value) => value * amplitude),
      style,
    });
    const fit = (...more: Series[]): CurvesOutput => ({
      kind: 'curves',
      name: 'fit',
      title: 'Decay curve',
      x: { ...TIME, log: true },
      y: { label: 'Value', unit: '' },
      series: [curve('Measured', values, 'points'), ...more],
    });
    const results = (history: LayerIterate[]): Output[] => [
      profileCurves(parameters, resistivitiesOf(history[history.length - 1])),
      fit(curve('Fitted', history[history.length - 1].fitted), curve('Start', history[0].fitted, 'dashed')),
      {
        kind: 'table',
        name: 'iterations',
        title: 'Iterations',
        columns: [
          ...['Iteration', 'Relative misfit', 'Solves'].map((label) => ({ label, unit: '' })),
          ...layers.map((_, i) => ({ ...RESISTIVITY, label: `Layer ${i + 1}` })),
        ],
        rows: history.map((iterate, i) => [i, iterate.misfit, iterate.solves, ...resistivitiesOf(iterate)]),
      },
    ];

    return {
      seconds: 1e-5 * parameters.nodes * order * (shifts === 'irka' ? 200 : 10),
      memoryBytes: PROCESS_BYTES,
      facts: {
        Data: counted(times.length, 'sample'),
        Unknowns: counted(free.length, 'layer'),
        Cell: `${formatNumber(column.step)} m`,
      },
      sketch: () => [fit(), profileCurves(parameters)],
      async run(context) {
        const { history, converged } = invertLayers(column, {
          times,
          data: values,
          start: layers.map(({ resistivity }) => resistivity / permeability),
          free,
          order,
          shifts,
          iterations,
          observe(done) {
            context.progress(done.length / (iterations + 1), `Iteration ${done.length - 1}`);
            context.preview(() => results(done));
          },
        });
        const last = history[history.length - 1];
        if (!converged) {
          context.warn(
            `The resistivities had not settled after ${counted(history.length - 1, 'iteration')}. Raise iterations or order, or mark layers that the curve cannot see as known.`,
          );
        }
        if (last.misfit > POOR_FIT) {
          context.warn(
            `The fit is off by ${formatNumber(100 * last.misfit, 2)}%. Check amplitude, the source's depths and the layers' tops.`,
          );
        }
        for (const output of results(history)) await context.output(output);
        const solves = history.reduce((sum, iterate) => sum + iterate.solves, 0);
        return {
          resistivities: resistivitiesOf(last),
          misfit: last.misfit,
          iterations: history.length - 1,
          solves,
        };
      },
    };
  },
});
