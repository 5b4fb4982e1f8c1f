/** Method `induction-inversion`: conductivity tensors around a borehole from triaxial induction data. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, positive, wholeCount } from '../../data/fields';
import type { Axis, Range } from '../../data/grid';
import { coordinate, depthAxis, distanceAxis } from '../../data/grid';
import type { CurvesOutput, Output, TableOutput } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import type { VolumeShape } from '../../data/volume';
import { crosslineAxis } from '../../data/volume';
import { DIRECTIONS } from '../../em/constants';
import type { Tensor } from '../../em/curl-curl';
import { COMPONENTS } from '../../em/curl-curl';
import { InductionModel } from '../../em/induction';
import type { TensorIterate } from '../../em/induction-inversion';
import { invertTensors } from '../../em/induction-inversion';
import type { Triple } from '../../em/mesh';
import { PARAMETER_COUNTS, parametersOf } from '../../em/tensor-parameters';
import { tableSource } from '../../formats/table-source';
import { abs } from '../../numerics/complex';
import { nodePosition } from '../../traveltime/space';
import { PROCESS_BYTES } from '../common/budget';
import { defineMethod } from '../method';
import { curlFactorCost, memoryLimit } from '../reduction/costs';
import { bedsExample, tensorExample } from './induction-examples';
import { inductionCsv, readInduction, regionFor, skinDepth, weightsOf } from './induction-survey';

const MOST_UNKNOWNS = 4000;
const CONDUCTIVITY = { label: 'Conductivity', unit: 'S/m' };
const OPTIMISERS = { reduced: 'Model-reduction Gauss-Newton', full: 'Gauss-Newton' };

const span = z.strictObject({
  from: field(z.number(), { title: 'From', unit: 'm' }),
  to: field(z.number(), { title: 'To', unit: 'm' }),
  blocks: field(wholeCount.default(1), { title: 'Blocks' }),
});
const component = (title: string): z.ZodOptional<z.ZodNumber> =>
  field(z.number().optional(), { title, unit: 'S/m' });

const schema = z.strictObject({
  data: field(tableSource, {
    title: 'Measurements',
    description: 'Frequency; x, y, z, azimuth and dip of source and receiver; real and imaginary H.',
    file: 'table',
  }),
  background: field(positive, { title: 'Background conductivity', unit: 'S/m' }),
  region: field(
    z.strictObject({
      x: field(span, { title: 'x' }),
      y: field(span, { title: 'y' }),
      z: field(span, { title: 'z' }),
    }),
    {
      title: 'Region',
      description: 'A box of equal blocks, each with its own tensor.',
    },
  ),
  anisotropy: field(z.enum(['isotropic', 'diagonal', 'full']).default('full'), { title: 'Tensor' }),
  start: field(
    z
      .strictObject({
        xx: component('xx'),
        yy: component('yy'),
        zz: component('zz'),
        xy: component('xy'),
        xz: component('xz'),
        yz: component('yz'),
      })
      .prefault({}),
    {
      title: 'Starting tensor',
      description: 'By default the background.',
    },
  ),
  cellSize: field(positive.optional(), {
    title: 'Largest cell',
    unit: 'm',
    description: 'By default half the least skin depth.',
  }),
  regulariser: field(z.enum(['edge-preserving', 'smooth', 'none']).default('edge-preserving'), {
    title: 'Regulariser',
  }),
  optimiser: field(z.enum(['reduced', 'full']).default('reduced'), {
    title: 'Optimiser',
    labels: OPTIMISERS,
  }),
  compare: field(z.boolean().default(false), {
    title: 'Compare',
    description: 'Also runs the other optimiser, for the convergence plot.',
  }),
  target: advanced(positive.optional(), {
    title: 'Target misfit',
    description: 'Relative. By default that of the table’s errors, or 0.0001.',
  }),
  solves: advanced(z.number().int().min(3).max(500).default(25), { title: 'Most full solves' }),
  innerIterations: advanced(wholeCount.max(200).default(15), { title: 'Inner iterations' }),
  regularisation: advanced(positive.default(0.01), {
    title: 'Weight of the regulariser',
    description: 'With 1, as in the thesis, sharp beds never form.',
  }),
  calibrate: advanced(z.boolean().default(true), {
    title: 'Calibrate the mesh',
    description: 'Corrects it by the exact field of the background, for one more solve.',
  }),
  padding: advanced(z.number().int().min(1).max(20).default(3), { title: 'Padding', unit: 'cells' }),
});

function convergenceOf(runs: [keyof typeof OPTIMISERS, TensorIterate[]][]): CurvesOutput {
  return {
    kind: 'curves',
    name: 'convergence',
    title: 'Misfit against full solves',
    x: { label: 'Full solves', unit: '' },
    y: { label: 'Relative misfit', unit: '', log: true },
    series: runs.map(([optimiser, history]) => ({
      name: OPTIMISERS[optimiser],
      x: history.map(({ fullSolves }) => fullSolves),
      y: history.map(({ misfit }) => misfit),
    })),
  };
}

function tensorTable(tensors: Tensor[], blocks: VolumeShape): TableOutput {
  const columns = [
    ...DIRECTIONS.map((label) => ({ label, unit: 'm' })),
    ...COMPONENTS.map((label) => ({ label, unit: 'S/m' })),
  ];
  const rows = tensors.map((tensor, b) => [
    ...DIRECTIONS.map((name) => nodePosition(blocks, b)[name] ?? 0),
    ...tensor,
  ]);
  return { kind: 'table', name: 'tensors', title: 'Conductivity of each block', columns, rows };
}

/** The path of one block, a profile where blocks lie in a line, and else a volume for each component. */
function tensorPictures(history: TensorIterate[], blocks: VolumeShape, components: number): Output[] {
  const { tensors } = history[history.length - 1];
  const names = COMPONENTS.slice(0, components);
  const varying = DIRECTIONS.filter((name) => blocks[name].count > 1);
  const named = { kind: 'curves', name: 'conductivity', title: 'Conductivity' } as const;
  if (!varying.length) {
    const x = history.map(({ fullSolves }) => fullSolves);
    const series = names.map((name, k) => ({ name, x, y: history.map((iterate) => iterate.tensors[0][k]) }));
    return [{ ...named, x: { label: 'Full solves', unit: '' }, y: CONDUCTIVITY, series }];
  }
  if (varying.length === 1) {
    const axis = blocks[varying[0]];
    const y = tensors.flatMap((_, b) => [coordinate(axis, b - 0.5), coordinate(axis, b + 0.5)]);
    const series = names.map((name, k) => ({
      name,
      x: tensors.flatMap((tensor) => [tensor[k], tensor[k]]),
      y,
    }));
    return [{ ...named, x: CONDUCTIVITY, y: { label: varying[0], unit: 'm', reversed: true }, series }];
  }
  return names.map((name, k): Output => {
    const notes = {
      name: `conductivity-${name}`,
      title: `Conductivity ${name}`,
      role: k < 3 ? 'model' : 'field',
      quantity: CONDUCTIVITY,
    } as const;
    const { x, y, z } = blocks;
    const values = Float32Array.from(tensors, (tensor) => tensor[k]);
    if (varying.length === 3)
      return { kind: 'frames', ...notes, x, z, along: y, values, featured: y.count >> 1 };
    return {
      kind: 'grid',
      ...notes,
      grid: { x: y.count > 1 ? y : x, z: z.count > 1 ? z : { ...x, label: 'x' }, values },
    };
  });
}

export const inductionInversion = defineMethod({
  id: 'induction-inversion',
  title: 'Induction inversion',
  summary: 'Finds 3D conductivity tensors from triaxial induction data, with few full solves.',
  family: 'Electromagnetic and borehole',
  parameters: schema,
  examples: [tensorExample, bedsExample],

  plan(parameters, planning) {
    const { background, anisotropy, optimiser, solves, padding } = parameters;
    const data = readInduction(parameters.data, planning);
    const { survey, values, errors } = data;
    const spans = DIRECTIONS.map((name) => {
      const { from, to } = parameters.region[name];
      if (to > from) return parameters.region[name];
      throw new InputError(`It runs from ${from} to ${to} m. Give the lower first.`, ['region', name]);
    });
    const counts = spans.map(({ blocks }) => blocks) as Triple;
    const unknowns = counts[0] * counts[1] * counts[2] * PARAMETER_COUNTS[anisotropy];
    if (unknowns > MOST_UNKNOWNS) {
      throw new InputError(
        `${counts.join(' × ')} blocks have ${unknowns} unknowns, and may have ${MOST_UNKNOWNS}. Use fewer, or a simpler tensor.`,
        ['region'],
      );
    }
    const first = COMPONENTS.map((name, k) => parameters.start[name] ?? (k < 3 ? background : 0));
    const start = parametersOf(first, anisotropy);
    const fits = {
      full: true,
      diagonal: !first.slice(3).some(Boolean),
      isotropic: first.every((value, k) => value === (k < 3 ? first[0] : 0)),
    };
    if (!start || !fits[anisotropy]) {
      throw new InputError(
        `The starting tensor (${first.join(', ')}) is not ${start ? anisotropy : 'positive definite'}. Change it.`,
        ['start'],
      );
    }
    const skin = skinDepth(Math.max(...survey.frequencies), background);
    const { cellSize = skin / 2 } = parameters;
    if (cellSize > skin) {
      planning.warn(
        `Cells of up to ${cellSize} m do not resolve the skin depth of ${formatNumber(skin, 2)} m. For measured data lower cellSize.`,
      );
    }
    const components = anisotropy === 'full' ? 6 : 3;
    const region = regionFor(
      {
        ranges: spans.map(({ from, to }): Range => [from, to]),
        blocks: counts,
        background,
        components,
        cellSize,
        padding,
      },
      survey,
    );
    const [x, y, z] = [distanceAxis, crosslineAxis, depthAxis].map((axisOf, a): Axis => {
      const step = (spans[a].to - spans[a].from) / counts[a];
      return axisOf(counts[a], step, spans[a].from + step / 2);
    });
    const weights = weightsOf(data);
    const size = Math.sqrt(values.reduce((sum, value, i) => sum + (weights[i] * abs(value)) ** 2, 0));
    const { target = errors ? Math.sqrt(2 * values.length) / size : 1e-4 } = parameters;

    const { edges, cells } = region.mesh;
    const factor = curlFactorCost(edges, true);
    const fieldBytes = 16 * edges * survey.dipoles.length * survey.frequencies.length;
    const held =
      fieldBytes * (optimiser === 'reduced' || parameters.compare ? 6 + solves : 6) +
      64 * unknowns * (unknowns + values.length);
    const limit = memoryLimit(planning, {
      factor: factor.bytes,
      held,
      remedy: 'raise cellSize, shrink the region or lower solves',
    });

    return {
      seconds: factor.seconds * survey.frequencies.length * (parameters.compare ? 20 : 8),
      memoryBytes: PROCESS_BYTES + held + factor.bytes,
      facts: {
        Data: `${counted(values.length, 'measurement')} at ${survey.frequencies.length} frequencies`,
        Mesh: `${cells.join(' × ')} cells, ${edges} edges`,
        Unknowns: String(unknowns),
      },
      chosen: { cellSize, target },
      async run(context) {
        const order = parameters.compare
          ? ([optimiser, optimiser === 'full' ? 'reduced' : 'full'] as const)
          : [optimiser];
        const runs = order.map((one, i): [typeof optimiser, TensorIterate[]] => [
          one,
          invertTensors(new InductionModel(region, survey, limit), {
            ...parameters,
            data: values,
            weights,
            start,
            target,
            optimiser: one,
            mostSolves: solves,
            observe(done) {
              const { misfit, fullSolves } = done[done.length - 1];
              const share = Math.max(
                fullSolves / solves,
                Math.log(misfit / done[0].misfit) / Math.log(target / done[0].misfit) || 0,
              );
              context.progress(
                (i + Math.min(1, share)) / order.length,
                `${OPTIMISERS[one]}: misfit ${formatNumber(misfit, 2)}`,
              );
              context.preview(() => [
                ...tensorPictures(done, { x, y, z }, components),
                convergenceOf([[one, done]]),
              ]);
            },
          }),
        ]);
        const [last, other] = runs.map(([, history]) => history[history.length - 1]);
        if (last.misfit > target) {
          context.warn(
            `The misfit ended at ${formatNumber(last.misfit, 2)} after ${last.fullSolves} full solves, and the target is ${formatNumber(target, 2)}. ` +
              'If the data are that good, raise solves, lower regularisation or use more blocks.',
          );
        }
        for (const output of [
          ...tensorPictures(runs[0][1], { x, y, z }, components),
          tensorTable(last.tensors, { x, y, z }),
          convergenceOf(runs),
        ]) {
          await context.output(output);
        }
        context.file('predicted.csv', 'Predicted fields', inductionCsv({ survey, values: last.readings }));
        const compared = other && { fullSolves: other.fullSolves, misfit: other.misfit };
        return {
          edges,
          fullSolves: last.fullSolves,
          firstMisfit: runs[0][1][0].misfit,
          misfit: last.misfit,
          compared,
        };
      },
    };
  },
});
