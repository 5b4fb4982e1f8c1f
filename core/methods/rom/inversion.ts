/** Method `rom-inversion`: velocity from the misfit of a data-driven reduced-order model (Borcea, Garnier, Mamonov and Zimmerling, 2023). */
import type { Output } from '../../data/outputs';
import { VELOCITY } from '../../data/outputs';
import { formatDuration, formatNumber } from '../../data/quantities';
import { panelOf } from '../../figure/figure';
import { norm } from '../../numerics/optimise/vectors';
import type { ArrayData } from '../../rom/inversion/data';
import { romMisfit, waveformMisfit } from '../../rom/inversion/misfits';
import { waveletCurves } from '../common/sketch';
import type { Metrics, RunContext } from '../method';
import { defineMethod } from '../method';
import { conditioningOf } from './conditioning';
import { inversionExamples } from './inversion-examples';
import { inversionParameters } from './inversion-parameters';
import type { Inversion, Step } from './inversion-run';
import { invert, velocityAfter } from './inversion-run';
import type { InversionSetup } from './inversion-setup';
import { setUpInversion } from './inversion-setup';
import {
  convergenceViews,
  iterationFrames,
  modelError,
  sensorOverlays,
  snapshotViews,
  spectrumView,
  velocityViews,
} from './inversion-views';
import { observe } from './observation';
import { samplingFacts } from './sampling';
import { SIMULATION_TASKS, simulatorOf } from './simulator';

/** A ROM misfit that stays above this share of the start's has not been explained by the result. */
const UNEXPLAINED = 0.8;

function factsOf({
  sampling,
  survey,
  space,
  optimiser,
  iterations,
  parameters,
}: InversionSetup): Record<string, string> {
  const { x, z } = space.basis;
  return {
    ...survey.facts,
    ...samplingFacts(sampling, survey.spreads.length),
    Basis: `${x.columns} × ${z.columns} ${parameters.basis.shape === 'hat' ? 'hats' : 'Gaussians'}`,
    Optimiser: `${optimiser === 'lbfgs' ? 'L-BFGS' : 'Gauss-Newton'}, ${parameters.layers} × ${iterations} iterations`,
    'Time step': formatDuration(sampling.pulse.timeStep),
  };
}

/** Both misfits of a result, over the whole record and as shares of the start's. */
async function summaryOf(
  { setup, simulator, observation, conditioning }: Inversion,
  steps: Step[],
): Promise<Record<string, number | undefined>> {
  const { observed, background } = observation;
  const { snapshots } = setup.sampling;
  const { rank } = conditioning;
  const velocity = velocityAfter(setup, steps);
  const modelled = await simulator.data(velocity, 2 * snapshots);
  const misfits = [
    romMisfit(observed, { blocks: rank, diagonals: rank }, conditioning),
    waveformMisfit(observed, snapshots),
  ];
  const [romResidual, dataResidual] = misfits.map((misfit) => {
    const [after, before] = [modelled, background].map(
      (data: ArrayData) => misfit?.linearise(data)?.residual,
    );
    return after && before && norm(after) / (norm(before) || 1);
  });
  return {
    iterations: steps.length,
    romResidual,
    dataResidual,
    modelError: setup.reference && modelError(setup, setup.reference, velocity),
  };
}

async function run(setup: InversionSetup, context: RunContext): Promise<Metrics> {
  const simulator = simulatorOf(setup, context, 'f64');
  const observation = await observe(setup, simulator, context);
  context.progress(0, 'Measuring the noise');
  const conditioning = conditioningOf(setup.parameters, observation, observation.background);
  const { gain, correlation, noiseLevel } = observation;
  const findings = {
    'Direct wave': `It correlates by ${formatNumber(correlation, 3)} with the start's, at a gain of ${formatNumber(gain, 3)}`,
    Noise: `${formatNumber(100 * noiseLevel, 2)}% of the data, in the pulse's band`,
    Regularisation: conditioning.reason,
  };
  for (const [name, finding] of Object.entries(findings)) context.log(`${name}: ${finding}`);
  const spectrum = spectrumView(conditioning);
  context.preview(() => [spectrum]);

  const inversion = { setup, simulator, observation, conditioning };
  const progress = await invert(inversion, context, (soFar) =>
    context.preview(() => [...velocityViews(setup, soFar), ...convergenceViews(setup, soFar), spectrum]),
  );
  const rom = await summaryOf(inversion, progress.rom);
  if (!(Number(rom.romResidual) < UNEXPLAINED)) {
    context.warn(
      `The ROM's residual is still ${formatNumber(Number(rom.romResidual), 2)} of the start's. Unless the start was already right, do not trust ` +
        'the result: check top, edges and the wavelet, or give more layers or iterations.',
    );
  }
  const velocities = velocityViews(setup, progress);
  const outputs: Output[] = [
    ...velocities,
    iterationFrames(setup, progress, velocities[0].limits),
    ...convergenceViews(setup, progress),
    spectrum,
    ...(await snapshotViews(setup, simulator, conditioning, velocities[0].grid)),
    {
      kind: 'table',
      name: 'choices',
      title: 'What was chosen, and why',
      columns: ['Item', 'Choice'].map((label) => ({ label, unit: '' })),
      rows: Object.entries({ ...factsOf(setup), ...findings }),
    },
  ];
  for (const output of outputs) await context.output(output);
  const panels = [...velocities.slice(-1), ...velocities.slice(0, -1)].map((view) => ({
    ...panelOf(view),
    display: { trueAspect: true },
  }));
  await context.figure('comparison', 'Velocities side by side', { columns: panels.length, panels });
  const { observed } = conditioning.spectra;
  return {
    sensors: setup.experiment.sensors.length,
    gain,
    noiseLevel,
    regularisation: conditioning.kind,
    rank: conditioning.rank,
    lowestEigenvalue: observed[observed.length - 1] / observed[0],
    rom,
    fwi: setup.parameters.baseline ? await summaryOf(inversion, progress.fwi) : undefined,
  };
}

export const romInversion = defineMethod({
  id: 'rom-inversion',
  title: 'ROM waveform inversion',
  summary:
    'Builds velocity from a poor start, where FWI skips cycles, by matching a reduced-order model of the data.',
  family: 'Velocity inversion',
  parameters: inversionParameters,
  examples: inversionExamples,
  tasks: SIMULATION_TASKS,

  plan(parameters, planning) {
    const setup = setUpInversion(parameters, planning);
    const { sampling, space, optimiser, iterations, seconds, memoryBytes } = setup;
    const [minVelocity, maxVelocity] = space.bounds;
    const basis = { ...parameters.basis, nx: space.basis.x.columns, nz: space.basis.z.columns };
    return {
      seconds,
      memoryBytes,
      facts: factsOf(setup),
      chosen: {
        interval: sampling.interval,
        snapshots: sampling.snapshots,
        basis,
        optimiser,
        iterations,
        minVelocity,
        maxVelocity,
      },
      sketch: () => [
        {
          kind: 'grid',
          name: 'start',
          title: 'Starting model and sensors',
          role: 'model',
          quantity: VELOCITY,
          grid: space.start,
          overlays: sensorOverlays(setup),
        },
        ...waveletCurves(sampling.band.wavelet),
      ],
      run: (context) => run(setup, context),
    };
  },
});
