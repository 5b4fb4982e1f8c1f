/** Method `joint-fwi`: frequency-domain FWI guided by traveltime tomography (Treister and Haber, 2017). */
import type { CurvesOutput, Output } from '../../data/outputs';
import { tableOfPicks } from '../../data/picks';
import { counted, formatNumber } from '../../data/quantities';
import { extent, median } from '../../data/statistics';
import { figureOf } from '../../figure/figure';
import type { HelmholtzSolverId } from '../../inversion/frequency/helmholtz-solvers';
import { helmholtzCost, helmholtzSolver } from '../../inversion/frequency/helmholtz-solvers';
import type { Batch, JointProblem, Strategy } from '../../inversion/frequency/strategies';
import { batchesOf, invertBatch, STRATEGIES } from '../../inversion/frequency/strategies';
import { waveformMisfit } from '../../inversion/frequency/waveform-misfit';
import { pickMisfit } from '../../inversion/tomography/pick-misfit';
import { regularisersOn } from '../../inversion/tomography/regulariser';
import type { Vector } from '../../numerics/optimise/vectors';
import { norm, plusScaled } from '../../numerics/optimise/vectors';
import type { Domain } from '../../wave/frequency/domain';
import { helmholtzDomain } from '../../wave/frequency/domain';
import { allowanceFor } from '../common/budget';
import type { Metrics, RunContext } from '../method';
import { defineMethod } from '../method';
import { saltWithoutLows } from './joint-example';
import type { JointInputs } from './joint-inputs';
import { readJointInputs, readRecords } from './joint-inputs';
import type { JointParameters } from './joint-parameters';
import { jointParameters } from './joint-parameters';
import { writeResiduals } from './pick-outputs';
import { usablePicks } from './picks-input';
import { surveyPicture, velocityOutput, withVelocity } from './pictures';
import { gridFact } from './terrain';

/** A model's fit to all the data, whichever the batch held. */
interface Score {
  iteration: number;
  /** The mean over frequencies of the residual's share of the data's energy. */
  waveformMisfit: number;
  /** In seconds. */
  pickRms?: number;
  /** The norm of the velocity's error, over that of the true velocity. */
  modelError?: number;
}

/** A strategy after some of its batches: there is one more score than batches. */
interface Course {
  logSlowness: Vector;
  scores: Score[];
}

/** The preconditioner favours no feature longer than this many of the lowest frequency's wavelengths. */
const SMOOTH_WAVELENGTHS = 1.5;

const SCORES = {
  waveformMisfit: { name: 'waveform-misfit', label: 'Waveform misfit', unit: '%', scale: 100 },
  pickRms: { name: 'pick-misfit', label: 'RMS residual of the picks', unit: 'ms', scale: 1000 },
  modelError: { name: 'model-error', label: 'Model error', unit: '%', scale: 100 },
};

function histories(courses: Map<Strategy, Course>): CurvesOutput[] {
  return (Object.keys(SCORES) as (keyof typeof SCORES)[]).flatMap((key) => {
    const { name, label, unit, scale } = SCORES[key];
    const series = [...courses].map(([strategy, { scores }]) => ({
      name: STRATEGIES[strategy],
      x: scores.map(({ iteration }) => iteration),
      y: scores.map((score) => scale * (score[key] ?? NaN)),
    }));
    const axes = {
      x: { label: 'Gauss-Newton iteration', unit: '' },
      y: { label, unit, log: key !== 'modelError' },
    };
    return Number.isNaN(series[0].y[0]) ? [] : [{ kind: 'curves', name, title: label, ...axes, series }];
  });
}

/** A batch's share of the work. */
function effort({ frequencies, iterations }: Batch): number {
  return iterations * (frequencies.length + 0.1);
}

async function runStrategies(
  context: RunContext,
  inputs: JointInputs,
  given: JointParameters & { solver: HelmholtzSolverId; domain: Domain },
  plans: Map<Strategy, Batch[]>,
): Promise<Metrics> {
  const { model, ground, survey, bounds, truth, frequencies, weights, attenuation } = inputs;
  const needsPicks = Boolean(inputs.picks) || [...plans.keys()].some((strategy) => strategy !== 'fwi');
  const { spectra, picks } = readRecords(inputs, { damping: given.damping, needsPicks }, context);
  // A pick's error is one radian of the lowest frequency, which puts the two misfits on one scale.
  const usable = needsPicks ? usablePicks(picks, ground, 1 / spectra[0].s.im, context) : undefined;
  const fitPicks = usable && pickMisfit(ground, usable.shots);
  const cycles: number[] = [];
  const solver = helmholtzSolver(given.domain, { ...given, onCycles: (count) => cycles.push(count) });
  const misfitAt = waveformMisfit({
    ...given,
    solver,
    shots: survey.spreads,
    weights,
    attenuation,
    layerVelocity: bounds[1],
  });
  const problem: JointProblem = {
    waveforms: spectra.map(({ s, data }) => misfitAt(s, data)),
    picks: fitPicks,
    regularisers: regularisersOn(
      ground,
      given.verticalWeight,
      (SMOOTH_WAVELENGTHS * median(model.values)) / frequencies[0],
    ),
    bounds,
    innerIterations: given.innerIterations,
  };
  const scoreOf = (logSlowness: Vector, iteration: number): Score => ({
    iteration,
    waveformMisfit:
      problem.waveforms.reduce((sum, misfit) => sum + 2 * misfit(logSlowness).value, 0) / frequencies.length,
    pickRms: fitPicks?.(logSlowness).rms,
    modelError:
      truth &&
      norm(
        plusScaled(
          logSlowness.map((value) => Math.exp(-value)),
          -1,
          truth.values,
        ),
      ) / norm(truth.values),
  });
  const [chosen] = plans.keys();
  const pictureOf = (strategy: Strategy, logSlowness: Vector): Output =>
    velocityOutput(withVelocity({ model }, logSlowness), survey.spreads, {
      name: strategy === chosen ? 'velocity' : `velocity-${strategy}`,
      title: STRATEGIES[strategy],
      limits: truth && extent(truth.values),
    });

  const start = Float64Array.from(model.values, (velocity) => -Math.log(velocity));
  const first = scoreOf(start, 0);
  const courses = context.restore<Map<Strategy, Course>>('courses') ?? new Map<Strategy, Course>();
  const whole = [...plans.values()].flat().reduce((sum, batch) => sum + effort(batch), 0);
  let done = 0;
  for (const [strategy, batches] of plans) {
    const course = courses.get(strategy) ?? { logSlowness: start, scores: [first] };
    courses.set(strategy, course);
    for (const [b, batch] of batches.entries()) {
      if (course.scores.length === b + 1) {
        const data = [
          ...(batch.pickWeight ? ['picks'] : []),
          ...batch.frequencies.map((k) => `${frequencies[k]} Hz`),
        ];
        let steps = 0;
        course.logSlowness = await invertBatch(problem, batch, course.logSlowness, (logSlowness, step) => {
          steps = step;
          context.progress(
            (done + (effort(batch) * step) / batch.iterations) / whole,
            `${STRATEGIES[strategy]}: ${data.join(', ')}`,
          );
          context.preview(() => [pictureOf(strategy, logSlowness), ...histories(courses)]);
        });
        course.scores.push(scoreOf(course.logSlowness, course.scores[b].iteration + steps));
        context.save('courses', courses);
      }
      done += effort(batch);
    }
  }

  const pictures = [...courses].map(([strategy, { logSlowness }]) => pictureOf(strategy, logSlowness));
  for (const output of [
    ...pictures,
    ...histories(courses),
    ...(usable?.leftOut.rows.length ? [usable.leftOut] : []),
  ])
    await context.output(output);
  const before = [{ title: 'Start', model }, ...(truth ? [{ title: 'True model', model: truth }] : [])];
  const references = before.map((one) =>
    velocityOutput(one, survey.spreads, { title: one.title, limits: truth && extent(truth.values) }),
  );
  await context.figure('comparison', 'Strategies', figureOf([...references, ...pictures]));
  if (usable && fitPicks)
    await writeResiduals(
      context,
      usable.shots,
      fitPicks((courses.get(chosen) as Course).logSlowness),
      Boolean(model.y),
    );
  if (usable && !inputs.picks)
    await context.output({ kind: 'table', name: 'picks', title: 'Automatic picks', ...tableOfPicks(picks) });
  return {
    start: first,
    ...Object.fromEntries(
      [...courses].map(([strategy, { scores }]) => [strategy, scores[scores.length - 1]]),
    ),
    ...(cycles.length > 0 && { meanCycles: cycles.reduce((sum, count) => sum + count) / cycles.length }),
  };
}

export const jointFwi = defineMethod({
  id: 'joint-fwi',
  title: 'Joint FWI and tomography',
  summary:
    'Builds a velocity model from a poor start where low frequencies are missing, by fitting picks and waveforms together.',
  family: 'Velocity inversion',
  parameters: jointParameters,
  examples: [saltWithoutLows],

  plan(given, planning) {
    const inputs = readJointInputs(given, planning);
    const { model, survey, frequencies, bounds } = inputs;
    const schedule = { ...given, frequencies: frequencies.length };
    const plans = new Map(given.strategies.map((strategy) => [strategy, batchesOf(strategy, schedule)]));
    const shots = survey.spreads.length;
    const block = Math.min(given.block, shots);
    // The line search holds a batch's solvers and fields for two models at once.
    const held = 2 * Math.min(given.batch, frequencies.length);
    const domainFor = (solver: HelmholtzSolverId): Domain =>
      helmholtzDomain(model, {
        top: given.top === 'free' ? 'dirichlet' : 'absorbing',
        layerCells: given.absorbingCells ?? (solver === 'direct' ? 8 : 12),
      });
    const bytesWith = (solver: HelmholtzSolverId): number => {
      const domain = domainFor(solver);
      const { keptBytes, workingBytes } = helmholtzCost(domain, solver, block);
      return (
        workingBytes +
        held * (keptBytes + (shots * domain.size * given.bits) / 4) +
        (1500 + 18 * shots) * model.values.length
      );
    };
    const { solver = bytesWith('direct') < 0.7 * planning.memoryBudget ? 'direct' : 'fgmres-k' } = given;
    const domain = domainFor(solver);
    const { setupSeconds, solveSeconds } = helmholtzCost(domain, solver, block);
    const efforts = [...plans.values()].flat().reduce((sum, batch) => sum + effort(batch), 0);
    return {
      seconds: efforts * (1.5 * setupSeconds + (2 * given.innerIterations + 3) * shots * solveSeconds),
      memoryBytes: allowanceFor({ shots: 1, shotBytes: 0, sharedBytes: bytesWith(solver) }, planning).total(
        0,
      ),
      facts: {
        ...survey.facts,
        Record: counted(survey.time.count, 'sample'),
        ...gridFact(model),
        'Nodes a wavelength': formatNumber(inputs.pointsPerWavelength, 2),
      },
      chosen: { bounds, solver, absorbingCells: domain.layerCells },
      sketch: () => [surveyPicture({ model }, survey.spreads)],
      run: (context) => runStrategies(context, inputs, { ...given, solver, domain }, plans),
    };
  },
});
