/** Method `rom-inversion`: velocity from the misfit of a data-driven reduced-order model (Borcea, Garnier, Mamonov and Zimmerling, 2023). */
import type { Output } from '../../data/outputs';
import { VELOCITY } from '../../data/outputs';
import { panelOf } from '../../figure/figure';
import { waveletCurves } from '../common/sketch';
import type { Metrics, RunContext } from '../method';
import { defineMethod } from '../method';
import { conditioningOf } from './conditioning';
import { inversionExamples } from './inversion-examples';
import { inversionParameters } from './inversion-parameters';
import { choicesTable, factsOf, findingsOf, summaryOf, warnOfResult } from './inversion-report';
import { invert, savedProgress, shareDone } from './inversion-run';
import type { InversionSetup } from './inversion-setup';
import { setUpInversion } from './inversion-setup';
import {
  convergenceViews,
  iterationFrames,
  sensorOverlays,
  snapshotViews,
  spectrumView,
  velocityViews,
} from './inversion-views';
import { observe } from './observation';
import { SIMULATION_TASKS, simulatorOf } from './simulator';

async function run(setup: InversionSetup, context: RunContext): Promise<Metrics> {
  const simulator = simulatorOf(setup, context, 'f64');
  // The time left is judged from the first share reported, which in a resumed run is not 0.
  const share = shareDone(setup, savedProgress(context));
  const tell = (activity: string): void => context.progress(share, activity);
  const observation = await observe(setup, simulator, context, tell);
  tell('Measuring the noise');
  const conditioning = conditioningOf(setup.parameters, observation);
  const inversion = { setup, simulator, observation, conditioning };
  for (const [name, finding] of Object.entries(findingsOf(inversion))) context.log(`${name}: ${finding}`);
  const spectrum = spectrumView(inversion);

  const progress = await invert(inversion, context, (soFar) =>
    context.preview(() => [...velocityViews(setup, soFar), ...convergenceViews(setup, soFar), spectrum]),
  );
  context.progress(1, 'Drawing the snapshots');
  const rom = await summaryOf(inversion, progress.rom);
  const velocities = velocityViews(setup, progress);
  warnOfResult(setup, velocities[0].grid, rom, context.warn);
  const outputs: Output[] = [
    ...velocities,
    iterationFrames(setup, progress, velocities[0].limits),
    ...convergenceViews(setup, progress),
    spectrum,
    ...(await snapshotViews(inversion, velocities[0].grid)),
    choicesTable(inversion, progress),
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
    gain: observation.gain,
    noiseLevel: observation.noiseLevel,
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
