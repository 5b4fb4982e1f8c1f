/** Method `frequency-rom`: a scattering potential from a few frequencies (Tataris, van Leeuwen and Mamonov). */
import { InputError } from '../../data/errors';
import { axisEnd } from '../../data/grid';
import { counted, formatBytes, formatNumber } from '../../data/quantities';
import { figureOf } from '../../figure/figure';
import { csvOf } from '../../formats/csv';
import { subtract } from '../../numerics/dense';
import type { Vector } from '../../numerics/optimise/vectors';
import { norm } from '../../numerics/optimise/vectors';
import { seededRandom } from '../../numerics/random';
import { basisSize } from '../../rom/basis';
import type { Blocks } from '../../rom/frequency/blocks';
import { blocksOf, noisyBlocks, pencilOf } from '../../rom/frequency/blocks';
import type { Objective, ObjectiveId } from '../../rom/frequency/objectives';
import { objectiveOf } from '../../rom/frequency/objectives';
import { Schrodinger } from '../../rom/frequency/schrodinger';
import { gaussNewton } from '../../rom/gauss-newton';
import { PROCESS_BYTES } from '../common/budget';
import type { Metrics, RunContext } from '../method';
import { defineMethod } from '../method';
import { blocksTable } from './frequency-blocks';
import { boundaryTable } from './frequency-data';
import { frequencyExample } from './frequency-example';
import { frequencyParameters, OBJECTIVE_TITLES } from './frequency-parameters';
import type { FrequencySetup } from './frequency-setup';
import { setUpFrequencyRom } from './frequency-setup';
import type { Image } from './frequency-views';
import { imageError, misfitCurves, potentialOf, section, sections, spectra } from './frequency-views';

/** A relative residual that no likely noise accounts for. */
const UNEXPLAINED = 0.15;

function withoutRom(id: ObjectiveId, { spectrum }: Objective): InputError {
  const { values = [], rank = 0 } = spectrum ?? {};
  const lowest = formatNumber(values[values.length - 1] / values[0], 2);
  return new InputError(
    `The ${id === 'stiffness' ? 'stiffness' : 'mass'} matrix is not positive definite at rank ${rank}: its lowest eigenvalue is ${lowest} of the largest. ` +
      (rank > 1
        ? `The frequencies are too close, or the data too noisy. Set rank to ${rank - 1}, or use the stiffness objective.`
        : 'Check that dre and dim are derivatives by frequency in Hz.'),
    ['rank'],
  );
}

/** What the sources put in, Im d, must leave through the edge, k b. It tests the data's scale and sign of time. */
function checkEnergy({ b, d }: Blocks, wavenumbers: number[], key: string): void {
  const m = d[0].rows;
  let [given, lost] = [0, 0];
  for (let row = 0; row < b.rows; row++) {
    const j = Math.floor(row / m);
    given += d[j].im[(row % m) * (m + 1)];
    lost += wavenumbers[j] * b.re[row * (b.rows + 1)];
  }
  if (Math.abs(given / lost - 1) < 0.25) return;
  const remedy =
    given < 0
      ? 'The data must vary as exp(−iωt), with positive sources: conjugate them, or reverse their sign.'
      : 'Scale the data to sources of unit strength, and check velocity and sources.';
  throw new InputError(
    `The sources put in ${formatNumber(given / lost, 2)} times the energy that leaves through the edge, where a lossless medium has 1. ${remedy}`,
    [key],
  );
}

/** From the job's integrals or traces, or else modelled in its reference. Writes the forms that the job did not give. */
function blocksFor(
  { parameters: { velocity }, record, reference, acquisition }: FrequencySetup,
  equation: Schrodinger,
  context: RunContext,
): Blocks {
  if (record.blocks) {
    checkEnergy(record.blocks, acquisition.wavenumbers, 'blocks');
    return record.blocks;
  }
  const traces = record.traces ?? equation.solve(Float64Array.from(reference?.values ?? [])).traces;
  const blocks = blocksOf(traces, equation.quadrature);
  if (record.traces) checkEnergy(blocks, acquisition.wavenumbers, 'data');
  else
    context.file(
      'boundary-data.csv',
      'Modelled boundary data',
      csvOf(boundaryTable(record, traces, velocity)),
    );
  context.file(
    'boundary-integrals.csv',
    'Boundary integrals',
    csvOf(blocksTable(record.frequencies, blocks, velocity)),
  );
  return blocks;
}

async function run(setup: FrequencySetup, context: RunContext): Promise<Metrics> {
  const { parameters, start, acquisition, basis } = setup;
  const { iterations, noise, seed, rank } = parameters;
  const { wavenumbers } = acquisition;
  const equation = new Schrodinger(start, acquisition);
  const clean = blocksFor(setup, equation, context);
  const measured = noise ? noisyBlocks(clean, noise, seededRandom(seed)) : clean;
  const initial = equation.solve(Float64Array.from(start.values));
  const [byEdge, byVolume] = [pencilOf(initial.blocks, wavenumbers), equation.volumePencil(initial)];
  const error = {
    stiffness: subtract(byEdge.stiffness, byVolume.stiffness),
    mass: subtract(byEdge.mass, byVolume.mass),
  };
  const options = {
    wavenumbers,
    rank,
    correction: parameters.correctQuadrature ? error : undefined,
    start: parameters.lanczosStart,
    length: axisEnd(start.x) - start.x.origin,
  };
  const objectives = new Map(parameters.objectives.map((id) => [id, objectiveOf(id, measured, options)]));
  const images = context.restore<Image[]>('images') ?? [];

  for (const [id, objective] of [...objectives].slice(images.length)) {
    const first = objective.linearise(initial.blocks);
    if (!first) throw withoutRom(id, objective);
    const image = {
      id,
      coefficients: new Float64Array(basisSize(basis)) as Vector,
      residuals: [norm(first.residual)],
    };
    await gaussNewton(image.coefficients, {
      iterations,
      undamped: parameters.undamped,
      linearise(x) {
        const solution = equation.solve(potentialOf(setup, x));
        const own = objective.linearise(solution.blocks);
        return (
          own && {
            residual: own.residual,
            jacobian: () => equation.jacobian(solution, basis, objective.reads).map(own.tangent),
          }
        );
      },
      observe(x, value) {
        image.coefficients = x;
        image.residuals.push(Math.sqrt(value));
        const done = image.residuals.length - 1;
        context.progress(
          (images.length + done / iterations) / objectives.size,
          `${OBJECTIVE_TITLES[id]}: ${done} of ${iterations} iterations`,
        );
        context.preview(() => [...sections(setup, [...images, image]), misfitCurves([...images, image])]);
      },
    });
    images.push(image);
    context.save('images', images);
    const left = image.residuals[image.residuals.length - 1];
    if (iterations && left > UNEXPLAINED) {
      context.warn(
        `${OBJECTIVE_TITLES[id]}: ${formatNumber(100 * left, 2)}% of the measured quantity is left unexplained, so do not trust its image. ` +
          'Check the wave speed, the sources and the scale of the data.',
      );
    }
  }

  const views = sections(setup, images);
  for (const output of [...views, misfitCurves(images), ...spectra(objectives)]) await context.output(output);
  if (views.length > 1) await context.figure('comparison', 'Potentials side by side', figureOf(views));
  const summary = (image: Image): object => ({
    rank: objectives.get(image.id)?.spectrum?.rank,
    firstResidual: image.residuals[0],
    lastResidual: image.residuals.at(-1),
    imageError: imageError(setup, image),
  });
  return Object.fromEntries(images.map((image) => [image.id, summary(image)]));
}

export const frequencyRom = defineMethod({
  id: 'frequency-rom',
  title: 'Frequency-domain ROM imaging',
  summary:
    'Images scatterers in a medium of known constant speed, from a few frequencies recorded all around it.',
  family: 'Data-driven ROMs',
  parameters: frequencyParameters,
  examples: [frequencyExample],

  plan(parameters, planning) {
    const setup = setUpFrequencyRom(parameters, planning);
    const { start, record, acquisition, basis } = setup;
    const nodes = start.values.length;
    const order = record.frequencies.length * acquisition.strips.length;
    const unknowns = basisSize(basis);
    const traces = parameters.objectives.includes('traces') ? order * record.receivers.length : 0;
    const memoryBytes =
      PROCESS_BYTES +
      80 * unknowns * (Math.max(order ** 2, traces) + unknowns) +
      nodes * (400 * order + 4000 * record.frequencies.length);
    if (memoryBytes > planning.memoryBudget) {
      throw new InputError(
        `${unknowns} basis functions and ${order} snapshots need ${formatBytes(memoryBytes)}, and the job may use ${formatBytes(planning.memoryBudget)}. ` +
          'Lower basis.nx and basis.nz, or use fewer frequencies.',
        ['basis'],
      );
    }
    return {
      seconds:
        parameters.iterations *
        (parameters.objectives.length *
          (nodes * order * (1e-5 + 5e-8 * order) + 3e-9 * unknowns * order ** 3) +
          3e-8 * nodes * traces),
      memoryBytes,
      facts: {
        Data: `${record.frequencies.length} frequencies, ${counted(acquisition.strips.length, 'source')}, ${counted(record.receivers.length, 'receiver')}`,
        Basis: `${basis.x.columns} × ${basis.z.columns}`,
        'Points per wavelength': formatNumber(setup.pointsPerWavelength, 2),
      },
      chosen: { basis: { ...parameters.basis, nx: basis.x.columns, nz: basis.z.columns } },
      sketch: () => [
        section(
          setup,
          'model',
          setup.reference ? 'Reference potential' : 'Starting potential',
          setup.reference ?? start,
        ),
      ],
      run: (context) => run(setup, context),
    };
  },
});
