/** Method `phase-krylov`: seismic shots from traveltimes and a few Helmholtz solves. It solves the equation of `model`. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, wholeCount } from '../../data/fields';
import { depthAxis, distanceAxis, gridFrom } from '../../data/grid';
import type { GridOutput } from '../../data/outputs';
import { AMPLITUDE, VELOCITY } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import type { Gather, Spread } from '../../data/survey';
import { gatherGrid } from '../../data/survey';
import type { Matrix } from '../../numerics/dense';
import { joined } from '../../reduction/blocks';
import { chooseShifts } from '../../reduction/phase/pilot';
import type { PhaseScheme } from '../../reduction/phase/shots';
import { FineGrid, ShotGroup, Snapshots } from '../../reduction/phase/shots';
import type { Band } from '../../reduction/rational-sweep';
import type { Synthesis } from '../../reduction/synthesis';
import { synthesisFor, tracesOf } from '../../reduction/synthesis';
import { checkBand } from '../../reduction/wave-responses';
import { checkResolution } from '../../wave/checks';
import { checkStations } from '../../wave/station-checks';
import { allowanceFor } from '../common/budget';
import { modelField, readVelocity } from '../common/propagation';
import { stationsOnModel, waveletCurves } from '../common/sketch';
import { surveyField, surveyOf } from '../common/survey';
import { waveletField, waveletOf } from '../common/wavelet';
import type { Example, Task } from '../method';
import { defineMethod } from '../method';
import { convergenceCurves, convergenceMetrics } from './convergence';
import { memoryLimit, planarFactorCost } from './costs';
import { layerField } from './sweeps';

/** Shifts stay where the coarse grid has this many points per wavelength, and where the wavelet has this share of its peak. */
const SHIFT_LIMITS = { points: 5, amplitude: 0.01 };
/** Of frequencies times samples. */
const MOST_VALUES = 5e6;
/** Multiplications and additions a second, in dense products. */
const DENSE_RATE = 1.5e10;

interface Setup {
  scheme: PhaseScheme;
  synthesis: Synthesis;
  shared?: Matrix;
}

const groupTask: Task<Setup, { spreads: Spread[]; blocks: Matrix[] }, Float32Array> = {
  id: 'phase-krylov-group',
  start({ scheme, synthesis, shared }, tools) {
    const grid = new FineGrid(scheme);
    return Promise.resolve(({ spreads, blocks }) => {
      const group = new ShotGroup(grid, spreads);
      group.use(shared ? [shared] : blocks);
      const responses = synthesis.points.map((s, k) => {
        tools.progress(k / synthesis.points.length);
        return group.responses(s);
      });
      return tracesOf(synthesis, joined(responses));
    });
  },
};

const example: Example = {
  name: 'smooth-shots',
  title: 'Shots in smooth sediments',
  summary: 'Four shots over a slow lens and a smoothed step, from solves on a grid twice as coarse.',
  prepare(folder) {
    const velocity = gridFrom({ x: distanceAxis(121, 20), z: depthAxis(51, 20) }, (x, z) => {
      const lens = Math.exp(-(((x - 1400) / 350) ** 2) - ((z - 330) / 140) ** 2);
      return 1800 + 0.6 * z - 250 * lens + 350 * (1 + Math.tanh((z - 600 - 0.08 * x) / 40));
    });
    return {
      method: 'phase-krylov',
      model: folder.grid('velocity.sgy', velocity, VELOCITY),
      wavelet: { type: 'ricker', frequency: 5.5 },
      survey: {
        sources: { x: { first: 300, step: 600, count: 4 }, depth: 40 },
        receivers: { x: { first: 0, step: 40, count: 61 }, depth: 40 },
        duration: 1.4,
        sampleInterval: 0.008,
      },
      coarsening: 2,
      group: 2,
      order: 4,
      tolerance: 0.02,
    };
  },
};

const schema = z.strictObject({
  model: modelField,
  wavelet: waveletField,
  survey: surveyField,
  tolerance: field(z.number().nonnegative().default(0.01), {
    title: 'Tolerance',
    description: 'Shifts are added until one group of shots errs by less against direct solves.',
  }),
  shiftCount: field(wholeCount.max(300).default(24), { title: 'Most shifts' }),
  coarsening: field(wholeCount.max(8).default(1), {
    title: 'Coarsening',
    description: 'The cells of the solves over the model’s.',
  }),
  basis: field(z.enum(['own', 'shared', 'plain']).default('own'), {
    title: 'Basis',
    labels: {
      own: 'Each shot’s own amplitudes',
      shared: 'Shared, compressed amplitudes',
      plain: 'Plain rational Krylov',
    },
  }),
  amplitudes: advanced(wholeCount.max(300).default(40), { title: 'Shared amplitudes' }),
  solveEvery: advanced(wholeCount.default(1), {
    title: 'Solve every',
    unit: 'shots',
    description: 'With shared amplitudes, the shots between need only their traveltimes.',
  }),
  group: advanced(wholeCount.max(50).default(4), {
    title: 'Shots in a group',
    description: 'They share one reduced model. Larger groups are more accurate, and slower.',
  }),
  shifts: advanced(z.enum(['adaptive', 'equidistant']).default('adaptive'), { title: 'Shifts' }),
  checks: advanced(wholeCount.max(200).default(6), {
    title: 'Direct checks',
    description: 'Frequencies at which that group is solved on the model’s grid.',
  }),
  dispersionCorrection: advanced(z.boolean().default(false), {
    title: 'Correct the coarse grid’s dispersion',
    description: 'For order 2. It takes a factorisation for each shot and shift.',
  }),
  top: advanced(z.enum(['absorbing', 'free']).default('absorbing'), {
    title: 'Top boundary',
    labels: { absorbing: 'Absorbing', free: 'Free surface' },
  }),
  order: advanced(z.literal([2, 4, 6, 8]).default(6), { title: 'Order in space' }),
  absorbingCells: layerField,
});

/** The part of a band in which shifts may lie. */
function shiftBand({ points, weights }: Band, highest: number): Band {
  const allowed = weights.map((weight, i) =>
    weight >= SHIFT_LIMITS.amplitude && points[i].im <= 2 * Math.PI * highest ? weight : 0,
  );
  if (allowed.filter(Boolean).length > 1) return { points, weights: allowed };
  throw new InputError(
    `The coarse grid resolves ${formatNumber(highest, 2)} Hz, which is below the wavelet's band. Lower coarsening.`,
    ['coarsening'],
  );
}

function gatherOutput(gather: Gather): GridOutput {
  return {
    kind: 'grid',
    name: 'shots',
    title: `Shot ${gather.id}`,
    role: 'gather',
    quantity: AMPLITUDE,
    grid: gatherGrid(gather),
  };
}

export const phaseKrylov = defineMethod({
  id: 'phase-krylov',
  title: 'Phase-preconditioned shots',
  summary: 'Models seismic shots in a smooth model from traveltimes and a few coarse Helmholtz solves.',
  family: 'Model reduction',
  parameters: schema,
  examples: [example],
  tasks: [groupTask],

  plan(parameters, planning) {
    const { basis, coarsening, order, top, solveEvery, shiftCount, tolerance } = parameters;
    const velocity = readVelocity(parameters.model, planning);
    const wavelet = waveletOf(parameters.wavelet, planning);
    const { spreads, time } = surveyOf(parameters.survey, velocity);
    checkStations({ velocity, top }, spreads, 'survey');
    const points = checkResolution(velocity, order, wavelet, planning.warn);
    if (solveEvery > 1 && basis !== 'shared') {
      throw new InputError(
        `Solving every ${solveEvery} shots needs shared amplitudes. Set basis to shared.`,
        ['solveEvery'],
      );
    }
    const synthesis = synthesisFor(wavelet, time);
    if (synthesis.points.length * time.count > MOST_VALUES) {
      throw new InputError(
        `${time.count} samples take ${synthesis.points.length} frequencies, which is too many. Shorten the records, or sample less often.`,
        ['survey', 'duration'],
      );
    }
    const band = shiftBand(synthesis, (points * wavelet.maxFrequency) / coarsening / SHIFT_LIMITS.points);
    const layerCells = coarsening * parameters.absorbingCells;
    const groupCount = Math.ceil(spreads.length / parameters.group);
    const groups = Array.from({ length: groupCount }, (_, i) =>
      spreads.slice(
        Math.round((i * spreads.length) / groupCount),
        Math.round(((i + 1) * spreads.length) / groupCount),
      ),
    );
    const solved = spreads.filter((_, i) => i % solveEvery === Math.min(spreads.length - 1, solveEvery >> 1));

    const nodes = (velocity.x.count + 2 * layerCells) * (velocity.z.count + 2 * layerCells);
    const factor = planarFactorCost(nodes, order / 2);
    const vectors =
      Math.min(spreads.length, parameters.group) *
      { own: 4 * shiftCount, shared: 2 * parameters.amplitudes, plain: 2 * shiftCount }[basis];
    const shotBytes = nodes * (40 * vectors + 750 * order);
    const snapshotBytes =
      (32 * solved.length * shiftCount * nodes * (basis === 'shared' ? 2 : 1)) / coarsening ** 2;
    const limit = memoryLimit(planning, {
      factor: factor.bytes,
      held: shotBytes + snapshotBytes,
      remedy: 'lower group, shiftCount or order, or raise coarsening',
    });
    const allowance = allowanceFor({ shots: groups.length, shotBytes, sharedBytes: snapshotBytes }, planning);
    const fine = {
      velocity,
      order,
      layerCells,
      top: top === 'free' ? 'dirichlet' : 'absorbing',
      speed: extent(velocity.values)[1],
    } as const;
    const scheme: PhaseScheme = {
      fine,
      coarsening,
      basis,
      amplitudes: parameters.amplitudes,
      dispersionCorrection: parameters.dispersionCorrection,
      limit,
    };
    const survey = stationsOnModel(velocity, spreads);

    return {
      seconds:
        (parameters.checks + shiftCount) * factor.seconds +
        (Math.ceil(groups.length / allowance.workers) * synthesis.points.length * 2 * nodes * vectors ** 2) /
          DENSE_RATE,
      memoryBytes: allowance.total(shotBytes) + factor.bytes,
      facts: {
        Survey: `${counted(spreads.length, 'shot')} in ${counted(groups.length, 'group')}`,
        Frequencies: String(synthesis.points.length),
        'Points per wavelength': `${formatNumber(points, 2)}, and ${formatNumber(points / coarsening, 2)} on the coarse grid`,
      },
      sketch: () => [survey, ...waveletCurves(wavelet)],
      async run(context) {
        const snapshots = new Snapshots(
          scheme,
          solved.map(({ source }) => source),
        );
        const ownBlocks = (group: Spread[]): Matrix[] =>
          basis === 'shared' ? [] : group.map((spread) => snapshots.of(solved.indexOf(spread)));
        let shared: ReturnType<Snapshots['shared']> | undefined;
        const pilot = groups[groups.length >> 1];
        const strong = synthesis.weights.findLastIndex((weight) => weight >= SHIFT_LIMITS.amplitude) + 1;
        const steps = chooseShifts(new FineGrid(scheme), snapshots, {
          spreads: pilot,
          blocks: () => (basis === 'shared' ? [(shared = snapshots.shared()).vectors] : ownBlocks(pilot)),
          band,
          check: checkBand({ ...synthesis, points: synthesis.points.slice(0, strong) }, parameters.checks),
          shifts: parameters.shifts,
          order: shiftCount,
          tolerance,
          observe(done) {
            context.progress((0.3 * snapshots.shifts.length) / shiftCount, 'Helmholtz solves');
            context.preview(() => [convergenceCurves(done, 'Shifts')]);
          },
        });
        const { error = 0, order: used } = steps[steps.length - 1];
        if (tolerance && error > tolerance) {
          context.warn(
            `With ${counted(used, 'shift')} the error is ${formatNumber(error, 2)}, and the tolerance is ${tolerance}. Raise shiftCount or group, lower coarsening, or smooth the model.`,
          );
        }
        const shots = context.gathers('shots', 'Modelled shots', time);
        const { traces } = await context.fold({
          task: groupTask,
          setup: { scheme, synthesis, shared: shared?.vectors },
          count: groups.length,
          workers: allowance.workers,
          item: (i) => ({ spreads: groups[i], blocks: ownBlocks(groups[i]) }),
          initial: { traces: 0 },
          checkpoint: 'shots',
          progress: (fraction) => context.progress(0.3 + 0.7 * fraction, 'Projecting at each frequency'),
          absorb(state, all, i) {
            const first = state.traces;
            for (const spread of groups[i]) {
              const start = (state.traces - first) * time.count;
              const gather = {
                ...spread,
                time,
                samples: all.subarray(start, start + spread.receivers.length * time.count),
              };
              shots.write(gather, state.traces);
              state.traces += spread.receivers.length;
              context.preview(() => [gatherOutput(gather)]);
            }
          },
        });
        await shots.finish();
        await context.output(convergenceCurves(steps, 'Shifts'));
        if (shared) {
          await context.output({
            kind: 'curves',
            name: 'singular-values',
            title: 'Singular values of the amplitudes',
            x: { label: 'Number', unit: '' },
            y: { label: 'Over the greatest', unit: '', log: true },
            series: [{ name: 'Amplitudes', x: shared.values.map((_, i) => i + 1), y: shared.values }],
          });
        }
        await context.output(survey);
        return {
          shots: spreads.length,
          traces,
          frequencies: synthesis.points.length,
          factorisations: snapshots.factorisations,
          ...convergenceMetrics(steps),
        };
      },
    };
  },
});
