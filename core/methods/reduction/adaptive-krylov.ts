/** Method `adaptive-krylov`: the transfer function or the Gramian of a large stable system, with automatic shifts. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, positive, wholeCount } from '../../data/fields';
import type { Range } from '../../data/grid';
import type { CurvesOutput, Series } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import { csvOf } from '../../formats/csv';
import { arrayText } from '../../formats/matrix-market';
import { abs } from '../../numerics/complex';
import type { Matrix } from '../../numerics/dense';
import { transpose } from '../../numerics/dense';
import type { ShiftRule } from '../../reduction/arnoldi';
import { RationalSpace, SHIFT_RULES, shiftSource } from '../../reduction/arnoldi';
import { entryOf } from '../../reduction/blocks';
import { iterativeInverter, RESTART } from '../../reduction/iterative';
import type { LyapunovStep } from '../../reduction/lyapunov';
import { solveLyapunov } from '../../reduction/lyapunov';
import { directInverter } from '../../reduction/pencil';
import { isStable, linearSystem, spectralBounds } from '../../reduction/state-space';
import { directTransfer, reduceTransfer } from '../../reduction/transfer';
import { logSpaced } from '../../reduction/shifts';
import { PROCESS_BYTES } from '../common/budget';
import type { Metrics, RunContext } from '../method';
import { defineMethod } from '../method';
import {
  convergenceCurves,
  convergenceMetrics,
  errorCurves,
  seriesOf,
  shareSettled,
  toleranceField,
  unsettledWarning,
} from './convergence';
import { memoryLimit, planarFactorCost } from './costs';
import type { GivenSystem } from './linear-systems';
import { flowGramianExample, penzlExample, readSystem, systemField } from './linear-systems';

const MOST_CURVES = 8;
const OMEGA = { label: 'Angular frequency', unit: 'rad/s' };
const RULE_NAMES: Record<ShiftRule, string> = {
  real: 'Adaptive, real',
  complex: 'Adaptive, complex',
  zolotarev: 'Zolotarev',
  irka: 'IRKA',
  extended: 'Extended Krylov',
  arnoldi: 'Arnoldi',
  inverted: 'Inverted Arnoldi',
};
const rule = z.enum(SHIFT_RULES);
const interval = z.strictObject({
  from: field(positive, { title: 'From' }),
  to: field(positive, { title: 'To' }),
});

const schema = z.strictObject({
  system: systemField,
  task: field(z.enum(['transfer', 'lyapunov']).default('transfer'), {
    title: 'Compute',
    labels: { transfer: 'Transfer function', lyapunov: 'Low-rank Gramian' },
  }),
  shifts: field(rule.default('real'), {
    title: 'Shifts',
    description: 'Complex ones suit poles near the imaginary axis, and cost more each.',
    labels: RULE_NAMES,
  }),
  order: field(wholeCount.max(1000).default(60), { title: 'Highest order', description: 'Basis vectors.' }),
  tolerance: toleranceField(1e-8),
  compare: field(z.array(rule).default([]), {
    title: 'Compare with',
    description: 'Other shifts, for the convergence plot.',
    labels: RULE_NAMES,
  }),
  band: advanced(interval.optional(), {
    title: 'Band',
    unit: 'rad/s',
    description: 'By default a decade beyond the spectrum each way.',
  }),
  frequencies: advanced(z.number().int().min(2).max(10000).default(400), { title: 'Frequencies' }),
  checks: advanced(z.number().int().min(0).max(1000).default(12), {
    title: 'Direct checks',
    description: 'Frequencies that are also solved directly.',
  }),
  bounds: advanced(interval.optional(), {
    title: 'Spectral bounds',
    unit: '1/s',
    description: 'Rough magnitudes of the extreme eigenvalues. By default estimated.',
  }),
  criterion: advanced(z.enum(['residual', 'backwardError']).default('residual'), {
    title: 'Gramian’s criterion',
    description: 'The backward error is the paper’s, and much laxer.',
    labels: { residual: 'Residual', backwardError: 'Backward error' },
  }),
  solver: advanced(z.enum(['direct', 'iterative']).default('direct'), {
    title: 'Inner solves',
    description: 'Iterative ones need little memory.',
  }),
});

type Parameters = z.output<typeof schema>;

/** Starts the space of a rule, and the source of its shifts. */
type Start = (shifts: ShiftRule) => [RationalSpace, ReturnType<typeof shiftSource>];

function transferCurves(values: Matrix, omegas: number[], outputs: number): CurvesOutput {
  const series = Array.from({ length: Math.min(MOST_CURVES, values.columns) }, (_, j) => ({
    name: `Input ${Math.floor(j / outputs) + 1}, output ${(j % outputs) + 1}`,
    x: omegas,
    y: omegas.map((_, k) => abs(entryOf(values, k, j))),
  }));
  return {
    kind: 'curves',
    name: 'transfer',
    title: 'Transfer function',
    x: { ...OMEGA, log: true },
    y: { label: '|h|', unit: '', log: true },
    series,
  };
}

function responsesCsv(values: Matrix, omegas: number[], outputs: number): string {
  const rows = Array.from({ length: values.columns }, (_, j) =>
    omegas.map((omega, k) => [
      Math.floor(j / outputs) + 1,
      (j % outputs) + 1,
      omega,
      ...Object.values(entryOf(values, k, j)),
    ]),
  );
  const plain = (label: string): typeof OMEGA => ({ label, unit: '' });
  return csvOf({
    columns: [plain('Input'), plain('Output'), OMEGA, plain('Real'), plain('Imaginary')],
    rows: rows.flat(),
  });
}

async function runTransfer(
  parameters: Parameters,
  { c }: GivenSystem,
  start: Start,
  bounds: Range,
  context: RunContext,
): Promise<[RationalSpace, Metrics]> {
  const { order, tolerance, checks, band = { from: bounds[0] / 10, to: 10 * bounds[1] } } = parameters;
  const omegas = logSpaced(band.from, band.to, parameters.frequencies);
  const [space, shifts] = start(parameters.shifts);
  const checked = logSpaced(band.from, band.to, checks + 2).slice(1, -1);
  const check = checks ? { omegas: checked, values: directTransfer(space.system, c, checked) } : undefined;
  const options = { c, omegas, mostOrder: order, tolerance, check };
  const { values, steps, converged } = reduceTransfer(space, {
    ...options,
    shifts,
    observe(done) {
      context.progress(shareSettled(done, parameters));
      context.preview(() => [convergenceCurves(done, 'Order')]);
    },
  });
  if (!converged && tolerance) context.warn(unsettledWarning(steps, tolerance));
  const curves = convergenceCurves(steps, 'Order');
  if (parameters.compare.length)
    curves.series = [seriesOf(RULE_NAMES[parameters.shifts], steps, ({ error, change }) => error ?? change)];
  for (const other of parameters.compare) {
    const [rival, rivalShifts] = start(other);
    const { steps: own } = reduceTransfer(rival, { ...options, shifts: rivalShifts });
    curves.series.push(seriesOf(RULE_NAMES[other], own, ({ error, change }) => error ?? change));
  }
  await context.output(transferCurves(values, omegas, c.rows));
  await context.output(curves);
  context.file('responses.csv', 'Complex transfer function', responsesCsv(values, omegas, c.rows));
  return [space, convergenceMetrics(steps)];
}

async function runLyapunov(
  parameters: Parameters,
  start: Start,
  context: RunContext,
): Promise<[RationalSpace, Metrics]> {
  const { order, tolerance, criterion } = parameters;
  const options = { mostOrder: order, tolerance, criterion };
  const [space, shifts] = start(parameters.shifts);
  const own = (steps: LyapunovStep[]): Series[] => [
    seriesOf('Residual', steps, ({ residual }) => residual),
    { ...seriesOf('Backward error', steps, ({ backwardError }) => backwardError), style: 'dashed' },
  ];
  const { factor, values, steps, converged } = solveLyapunov(space, {
    ...options,
    shifts,
    observe(done) {
      context.progress(
        shareSettled(
          done.map((step) => ({ ...step, change: step[criterion] })),
          parameters,
        ),
      );
      context.preview(() => [errorCurves('Order', own(done))]);
    },
  });
  const last = steps[steps.length - 1];
  if (!converged && tolerance) {
    context.warn(
      `At order ${last.order} the Gramian's ${criterion} is ${formatNumber(last[criterion], 2)}, and the tolerance is ${tolerance}. Raise order.`,
    );
  }
  const rivals = parameters.compare.map((other) => {
    const [rival, rivalShifts] = start(other);
    return seriesOf(
      RULE_NAMES[other],
      solveLyapunov(rival, { ...options, shifts: rivalShifts }).steps,
      ({ residual }) => residual,
    );
  });
  await context.output(errorCurves('Order', [...own(steps), ...rivals]));
  await context.output({
    kind: 'curves',
    name: 'gramian',
    title: 'Eigenvalues of the Gramian',
    x: { label: 'Number', unit: '' },
    y: { label: 'Eigenvalue', unit: '', log: true },
    series: [{ name: 'Eigenvalues', x: values.map((_, i) => i + 1), y: values, style: 'points' }],
  });
  context.file('factor.mtx', 'Z, with X = Z Zᵀ', arrayText(factor.columns, factor.re));
  return [space, { ...last, rank: factor.rows }];
}

/** Writes the reduced matrices and the shifts, and tells whether the model is stable. */
async function writeModel(space: RationalSpace, { c }: GivenSystem, context: RunContext): Promise<boolean> {
  const { projection, system, order, used } = space;
  context.file('reduced-a.mtx', 'Reduced A', arrayText(order, transpose(space.matrix).re));
  context.file(
    'reduced-b.mtx',
    'Reduced B',
    arrayText(order, transpose(projection.coordinates(system.b)).re),
  );
  context.file('reduced-c.mtx', 'Reduced C', arrayText(c.rows, projection.coordinates(c).re));
  const poles = space.poles();
  await context.output({
    kind: 'curves',
    name: 'shifts',
    title: 'Shifts and mirrored poles',
    x: { label: 'Real part', unit: '1/s', log: true },
    y: { label: 'Imaginary part', unit: 'rad/s' },
    series: [
      {
        name: 'Mirrored poles',
        x: poles.map(({ re }) => -re),
        y: poles.map(({ im }) => im),
        style: 'points',
      },
      { name: 'Shifts', x: used.map(({ re }) => re), y: used.map(({ im }) => im), style: 'points' },
    ],
  });
  if (isStable(poles)) return true;
  context.warn(
    `The reduced model has a pole at ${formatNumber(Math.max(...poles.map(({ re }) => re)))}, and so is unstable: do not step it in time. ` +
      'Check that A is stable and not its negative. If it is, raise order or use complex shifts.',
  );
  return false;
}

export const adaptiveKrylov = defineMethod({
  id: 'adaptive-krylov',
  title: 'Adaptive rational Krylov',
  summary:
    'Reduces a large stable linear system with automatic shifts, for its transfer function or a low-rank Gramian.',
  family: 'Model reduction',
  parameters: schema,
  examples: [penzlExample, flowGramianExample],

  plan(parameters, planning) {
    const given = readSystem(parameters.system, planning);
    const { order } = parameters;
    for (const key of ['band', 'bounds'] as const) {
      const { from = 0, to = 1 } = parameters[key] ?? {};
      if (!(to > from)) throw new InputError(`It runs from ${from} to ${to}. Give the lower first.`, [key]);
    }
    const [size, inputs] = [given.a.rows, given.b.rows];
    if (inputs > 1 && [parameters.shifts, ...parameters.compare].includes('irka')) {
      throw new InputError(`IRKA takes one input, and there are ${inputs}. Choose other shifts.`, ['shifts']);
    }
    const iterative = parameters.solver === 'iterative';
    const held =
      8 * size * (5 * (order + 2 * inputs) + (iterative ? 4 * RESTART : 0)) + 150 * given.a.indices.length;
    const limit = memoryLimit(planning, {
      factor: 0,
      held,
      remedy: iterative ? 'lower order' : 'lower order, or set solver to iterative',
    });
    const factor = planarFactorCost(size);

    return {
      seconds: (order * (1 + parameters.compare.length) + parameters.checks) * factor.seconds,
      memoryBytes: PROCESS_BYTES + held + (iterative ? 0 : Math.min(limit.bytes, factor.bytes)),
      facts: { System: `${size} states, ${counted(inputs, 'input')}, ${counted(given.c.rows, 'output')}` },
      sketch: () => (given.picture ? [given.picture] : []),
      async run(context) {
        const system = linearSystem(given, () => (iterative ? iterativeInverter : directInverter(limit)));
        const bounds: Range = parameters.bounds
          ? [parameters.bounds.from, parameters.bounds.to]
          : spectralBounds(system);
        const start: Start = (shifts) => [
          new RationalSpace(system),
          shiftSource(shifts, system, bounds, Math.ceil(order / inputs)),
        ];
        const [space, metrics] = await (parameters.task === 'transfer'
          ? runTransfer(parameters, given, start, bounds, context)
          : runLyapunov(parameters, start, context));
        const stable = await writeModel(space, given, context);
        if (given.picture) await context.output(given.picture);
        return { states: size, ...metrics, factorisations: space.factorisations, bounds, stable };
      },
    };
  },
});
