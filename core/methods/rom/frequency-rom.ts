/** Method `frequency-rom`: a scattering potential from a few frequencies (Tataris, van Leeuwen and Mamonov). */
import { InputError } from '../../data/errors';
import type { Grid } from '../../data/grid';
import { axisEnd } from '../../data/grid';
import type { CurvesOutput, GridOutput, Output } from '../../data/outputs';
import { counted, formatBytes, formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import { figureOf } from '../../figure/figure';
import { csvOf } from '../../formats/csv';
import { subtract } from '../../numerics/dense';
import type { Vector } from '../../numerics/optimise/vectors';
import { norm, plusScaled } from '../../numerics/optimise/vectors';
import { seededRandom } from '../../numerics/random';
import { basisSize, expandBasis } from '../../rom/basis';
import type { Blocks } from '../../rom/frequency/blocks';
import { blocksOf, noisyBlocks, pencilOf } from '../../rom/frequency/blocks';
import type { Objective, ObjectiveId } from '../../rom/frequency/objectives';
import { objectiveOf } from '../../rom/frequency/objectives';
import { Schrodinger } from '../../rom/frequency/schrodinger';
import { gaussNewton } from '../../rom/gauss-newton';
import { PROCESS_BYTES } from '../common/budget';
import type { Metrics, RunContext } from '../method';
import { defineMethod } from '../method';
import { boundaryTable } from './frequency-data';
import { frequencyExample } from './frequency-example';
import type { FrequencySetup } from './frequency-setup';
import { frequencyParameters, OBJECTIVE_TITLES, POTENTIAL, setUpFrequencyRom } from './frequency-setup';
import { spectrumSeries } from './spectrum';

/** A relative residual that no likely noise accounts for. */
const UNEXPLAINED = 0.15;

interface Image {
  id: ObjectiveId;
  coefficients: Vector;
  /** The relative residual at the start and after each iteration. */
  residuals: number[];
}

function potentialOf({ start, basis }: FrequencySetup, coefficients: Vector): Vector {
  return plusScaled(start.values, 1, expandBasis(basis, coefficients));
}

function imageError(setup: FrequencySetup, { coefficients }: Image): number | undefined {
  const { reference } = setup;
  return (
    reference &&
    norm(plusScaled(potentialOf(setup, coefficients), -1, reference.values)) / (norm(reference.values) || 1)
  );
}

function section(
  { start, acquisition }: FrequencySetup,
  name: string,
  title: string,
  grid: Grid,
): GridOutput {
  const points = acquisition.strips.map(([from, to]) => ({
    x: start.x.origin + (from + to) / 2,
    z: start.z.origin,
  }));
  return {
    kind: 'grid',
    name,
    title,
    role: 'model',
    quantity: POTENTIAL,
    grid,
    overlays: [{ kind: 'points', label: 'Sources', marker: 'source', points }],
  };
}

/** The reference, if there is one, and each image, in the same colours. */
function sections(setup: FrequencySetup, images: Image[]): GridOutput[] {
  const { start, reference } = setup;
  const views = images.map((image) => {
    const error = imageError(setup, image);
    const title =
      OBJECTIVE_TITLES[image.id] + (error === undefined ? '' : `, error ${formatNumber(error, 2)}`);
    return section(setup, image.id, title, {
      ...start,
      values: Float32Array.from(potentialOf(setup, image.coefficients)),
    });
  });
  if (reference) views.unshift(section(setup, 'reference', 'Reference potential', reference));
  const limits = extent(views.flatMap(({ grid }) => extent(grid.values)));
  return views.map((view) => ({ ...view, limits: limits[1] > limits[0] ? limits : undefined }));
}

function misfitCurves(images: Image[]): CurvesOutput {
  return {
    kind: 'curves',
    name: 'misfit',
    title: "Each objective's residual",
    x: { label: 'Iteration', unit: '' },
    y: { label: 'Relative residual', unit: '', log: true },
    series: images.map(({ id, residuals }) => ({
      name: OBJECTIVE_TITLES[id],
      x: [...residuals.keys()],
      y: residuals,
    })),
  };
}

function spectra(objectives: Map<ObjectiveId, Objective>): Output[] {
  const series = [...objectives].flatMap(([id, { spectrum }]) =>
    spectrum ? spectrumSeries(id === 'stiffness' ? 'Stiffness matrix' : 'Mass matrix', spectrum.values) : [],
  );
  const axes = { x: { label: 'Index', unit: '' }, y: { label: 'Share of the largest', unit: '', log: true } };
  return series.length
    ? [{ kind: 'curves', name: 'spectra', title: 'Eigenvalues of the measured ROM', ...axes, series }]
    : [];
}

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
function checkEnergy({ b, d }: Blocks, wavenumbers: number[]): void {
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
    ['data'],
  );
}

async function run(setup: FrequencySetup, context: RunContext): Promise<Metrics> {
  const { parameters, start, reference, record, acquisition, basis } = setup;
  const { iterations, noise, seed, rank } = parameters;
  const { wavenumbers } = acquisition;
  const equation = new Schrodinger(start, acquisition);
  const traces = record.traces ?? equation.solve(Float64Array.from(reference?.values ?? [])).traces;
  if (!record.traces)
    context.file(
      'boundary-data.csv',
      'Modelled boundary data',
      csvOf(boundaryTable(record, traces, parameters.velocity)),
    );
  const clean = blocksOf(traces, equation.quadrature);
  if (record.traces) checkEnergy(clean, wavenumbers);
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
            jacobian: () => equation.jacobian(solution, basis, id === 'fwi').map(own.tangent),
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
    const memoryBytes =
      PROCESS_BYTES +
      80 * unknowns * (order ** 2 + unknowns) +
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
        parameters.objectives.length *
        parameters.iterations *
        (nodes * order * (1e-5 + 5e-8 * order) + 3e-9 * unknowns * order ** 3),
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
