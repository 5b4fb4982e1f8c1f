/** The keys of `resistivity-inversion`, and the curve and column that they describe. */
import { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { advanced, field, positive, wholeCount } from '../../data/fields';
import { counted, formatNumber } from '../../data/quantities';
import { VACUUM_PERMEABILITY } from '../../em/constants';
import type { Column } from '../../em/layered';
import { columnOfLayers } from '../../em/layered';
import { readColumns, tableSource, TIME_COLUMN } from '../../formats/table-source';
import type { ReadContext } from '../../formats/trace-file';

const MOST_MODES = 2000;
const depth = z.number().nonnegative();

export const layerParameters = z.strictObject({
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
  shifts: field(z.enum(['adaptive', 'irka', 'zolotarev', 'none']).default('adaptive'), {
    title: 'Shifts',
    description:
      'H₂-optimal ones leave no bias at any order, if the samples cover the whole decay. They cost the most.',
    labels: {
      adaptive: 'Adaptive',
      irka: 'H₂-optimal (IRKA)',
      zolotarev: 'Zolotarev',
      none: 'None: all modes',
    },
  }),
  order: field(wholeCount.max(60).optional(), {
    title: 'Order',
    description: 'Of the reduced model. By default 6 with H₂-optimal shifts, and else 16.',
  }),
  iterations: advanced(wholeCount.max(500).default(50), { title: 'Iterations' }),
  nodes: advanced(z.number().int().min(4).max(20000).default(200), { title: 'Nodes' }),
  permeability: advanced(positive.default(VACUUM_PERMEABILITY), {
    title: 'Permeability',
    unit: 'H/m',
    description: 'With 1, resistivities are the paper’s r.',
  }),
});

export type LayerParameters = z.output<typeof layerParameters>;

export const freeLayers = (layers: LayerParameters['layers']): number[] =>
  [...layers.keys()].filter((i) => !layers[i].fixed);

export function readDecay(
  { data, amplitude, layers }: LayerParameters,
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
  const needed = Math.max(2, freeLayers(layers).length);
  if (time.length - first < needed) {
    throw new InputError(
      `${data.file} has ${counted(time.length - first, 'sample')}, and the layers need at least ${needed}. Add samples, or mark layers as known.`,
      ['data'],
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

export function checkedColumn({
  layers,
  depth,
  nodes,
  source = { top: 0, bottom: depth },
}: LayerParameters): Column {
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
  return column;
}

export function checkedOrder({ layers, shifts, nodes, order: given }: LayerParameters): number {
  const free = freeLayers(layers).length;
  if (!free) throw new InputError('Every layer is marked as known. Free at least one.', ['layers']);
  if (shifts === 'none') {
    if (nodes <= MOST_MODES) return nodes;
    throw new InputError(
      `All modes can be found for up to ${MOST_MODES} nodes, and there are ${nodes}. Choose other shifts.`,
      ['shifts'],
    );
  }
  const least = Math.ceil(free / 2);
  const order = given ?? Math.min(nodes, Math.max(least, shifts === 'irka' ? 6 : 16));
  if (order >= least && order <= nodes) return order;
  throw new InputError(
    `${counted(free, 'unknown layer')} on ${nodes} nodes need an order from ${least} to ${nodes}, and it is ${order}.`,
    ['order'],
  );
}
