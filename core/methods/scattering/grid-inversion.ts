/** `optimal-grid` on a sounding. */
import { InputError, inField } from '../../data/errors';
import type { CurvesOutput, Output } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import type { TableSource } from '../../formats/table-source';
import { readColumns } from '../../formats/table-source';
import type { ReadContext } from '../../formats/trace-file';
import { impedanceOnGrid, interleaved } from '../../rom/direct/embedding';
import { equidistantGrid, schrodingerPotential } from '../../rom/direct/grid-design';
import type { Ladder } from '../../rom/direct/ladder';
import { nodesOf } from '../../rom/direct/ladder';
import {
  electrodeSounding,
  estimateNoise,
  invertSounding,
  kernelSounding,
  soundingMisfit,
} from '../../rom/direct/sounding';
import { PROCESS_BYTES } from '../common/budget';
import type { Plan, PlanContext } from '../method';
import type { GridParameters } from './grid-parameters';
import { profileSeries, staggeredSeries } from './modes';

const FIELD_NOISE = 0.02;
/** Electrode readings are fitted no closer than this. */
const LEAST_FIELD_NOISE = 1e-4;
/** How far the noise may move the logarithm of a resistivity. */
const TOLERANCE = 0.2;
const [LEAST_READINGS, MOST_READINGS] = [4, 400];
const RESISTIVITY = { label: 'Resistivity', unit: 'Ω m' };

interface Readings {
  at: number[];
  values: number[];
}

function readReadings(
  source: TableSource,
  { readings, depth }: GridParameters,
  context: ReadContext,
): Readings {
  const kernel = readings === 'kernel';
  const { at, values, lines } = readColumns(source, context, {
    at: kernel ? { names: /^(lambda|λ)$/ } : { names: /^(spacing|a|ab2|ab|l2)$/, unit: 'm' },
    values: {
      names: kernel ? /^(f|response|impedance)$/ : /^(rhoa|rho|ρa|resistivity|apparentresistivity)$/,
    },
  });
  if (new Set(at).size < LEAST_READINGS || at.length > MOST_READINGS) {
    throw new InputError(
      `${source.file} has ${counted(new Set(at).size, 'distinct reading')}. Give from ${LEAST_READINGS} to ${MOST_READINGS}.`,
    );
  }
  const bad = at.findIndex((position, i) => (position > 0 ? values[i] <= 0 : !kernel || !depth));
  if (bad >= 0) {
    const remedy =
      kernel && at[bad] <= 0
        ? 'Where λ is not positive, give depth.'
        : 'Both must be positive: mend or remove it.';
    throw new InputError(
      `Line ${lines[bad]} of ${source.file} reads ${values[bad]} at ${at[bad]}. ${remedy}`,
    );
  }
  const order = [...at.keys()].sort((i, j) => at[i] - at[j]);
  return { at: order.map((i) => at[i]), values: order.map((i) => values[i]) };
}

/** The relative rounding error of numbers as they were written. */
function roundingOf(values: number[]): number {
  const digits = Math.max(
    ...values.map((value) => Math.abs(value).toExponential().split('e')[0].replace('.', '').length),
  );
  return Math.max(10 ** -digits, Number.EPSILON / 2);
}

function soundingCurves(
  { readings }: GridParameters,
  { at, values }: Readings,
  predicted?: number[],
): CurvesOutput {
  const log = at[0] > 0;
  const kernel = readings === 'kernel';
  return {
    kind: 'curves',
    name: 'sounding',
    title: 'Sounding',
    x: kernel
      ? { label: 'λ', unit: '1/m²', log }
      : { label: readings === 'wenner' ? 'Spacing a' : 'AB/2', unit: 'm', log },
    y: kernel
      ? { label: 'Response', unit: 'Ω m²', log }
      : { ...RESISTIVITY, label: 'Apparent resistivity', log },
    series: [
      { name: 'Measured', x: at, y: values, style: 'points' },
      ...(predicted ? [{ name: 'Fitted', x: at, y: predicted }] : []),
    ],
  };
}

function profileViews(ladder: Ladder, grid: Ladder): Output[] {
  const resistivity = impedanceOnGrid(ladder, grid);
  const { primary, dual } = resistivity;
  const potential = schrodingerPotential(ladder, grid);
  // A logarithmic axis cannot show the surface, so its node is drawn inside its cell.
  const shown = {
    dual,
    primary: { ...primary, position: primary.position.map((depth) => depth || dual.position[0] / 3) },
  };
  return [
    {
      kind: 'curves',
      name: 'resistivity',
      title: 'Resistivity',
      x: { label: 'Depth', unit: 'm', log: true },
      y: { ...RESISTIVITY, log: true },
      series: [...staggeredSeries(shown), profileSeries('Both', interleaved(shown), 'dashed')],
    },
    {
      kind: 'table',
      name: 'nodes',
      title: 'Nodes',
      columns: [
        { label: 'Node', unit: '' },
        { label: 'Depth', unit: 'm' },
        RESISTIVITY,
        { label: 'Conductivity', unit: 'S/m' },
        { label: 'Potential', unit: '1/m²' },
      ],
      rows: potential.flatMap((q, j) => [
        ['Primary', primary.position[j], primary.value[j], 1 / primary.value[j], Number.isNaN(q) ? '' : q],
        ['Dual', dual.position[j], dual.value[j], 1 / dual.value[j], ''],
      ]),
    },
  ];
}

export function planSounding(job: GridParameters, source: TableSource, planning: PlanContext): Plan {
  const { readings: array, scheme, depth, nodes } = job;
  if (array === 'kernel' && scheme !== 'multipoint')
    throw new InputError('Samples of f(λ) are fitted where they lie. Set scheme to multipoint.', ['scheme']);
  if (array !== 'kernel' && depth)
    throw new InputError('Apparent resistivities are inverted without a bottom. Remove depth.', ['depth']);
  const data = inField(['sounding'], () => readReadings(source, job, planning));
  return {
    seconds: 2,
    memoryBytes: PROCESS_BYTES,
    facts: { Readings: String(data.at.length) },
    sketch: () => [soundingCurves(job, data)],
    async run(context) {
      const fieldNoise = Math.max(job.noise ?? FIELD_NOISE, LEAST_FIELD_NOISE);
      const sounding =
        array === 'kernel'
          ? kernelSounding(data.at, data.values, depth ?? Infinity)
          : electrodeSounding(data.at, data.values, { array, scheme, noise: fieldNoise });
      const noise =
        array === 'kernel'
          ? (job.noise ?? Math.max(estimateNoise(sounding), roundingOf(data.values)))
          : fieldNoise;
      context.progress(0.3, 'Choosing the nodes');
      const result = invertSounding(sounding, {
        noise,
        tolerance: nodes ? Infinity : TOLERANCE,
        mostNodes: nodes ?? Infinity,
      });
      if (!result) {
        throw new InputError(
          `No layered earth fits these readings firmly at a noise of ${formatNumber(noise, 2)}. Check the columns, and the key readings.`,
          ['sounding'],
        );
      }
      const count = result.grid.primary.length;
      const { uncertainty } = result;
      const misfit = soundingMisfit(sounding, result);
      if (nodes && count < nodes)
        context.warn(
          `No layered earth has the fit with ${nodes} nodes, or there are too few readings for it. ${count} are used.`,
        );
      if (uncertainty > TOLERANCE)
        context.warn(
          `With ${count} nodes, a noise of ${formatNumber(noise, 2)} changes the profile by more than ${100 * TOLERANCE}%. Leave nodes out to have a firm number chosen.`,
        );
      if (array !== 'kernel' && misfit > 2 * noise) {
        context.warn(
          `The best layered earth misses the readings by ${formatNumber(100 * misfit, 2)}%. Raise noise to that, or look for bad readings and shifted segments.`,
        );
      }
      const grid =
        job.grid === 'optimal' ? result.grid : equidistantGrid(count, nodesOf(result.grid.primary)[count]);
      for (const view of [...profileViews(result.ladder, grid), soundingCurves(job, data, result.predicted)])
        await context.output(view);
      return {
        nodes: count,
        noise,
        misfit,
        uncertainty: Number.isFinite(uncertainty) ? uncertainty : 'unbounded',
      };
    },
  };
}
