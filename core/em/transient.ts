/**
 * The fields after a dipole's steady current is switched off, in ground with the Cole-Cole conductivity
 * σ(s) = σ∞ (1 − η / (1 + (s τ)^c)). With the steady field e₀, their transform solves (A + s B(s)) e = j + B(s) e₀.
 */
import type { Range } from '../data/grid';
import type { Complex } from '../numerics/complex';
import { add, complex, div, exp, log, scale } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import { add as addMatrices, scale as scaleMatrix } from '../numerics/dense';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { combineSparse, SparseBuilder, transposeSparse } from '../numerics/sparse/matrix';
import { applied, asRow, blockOf, joined } from '../reduction/blocks';
import { contoursFor, inverseLaplace } from '../reduction/contour';
import type { Step } from '../reduction/convergence';
import { History, nextLook } from '../reduction/convergence';
import type { Diffusion, Excitation, Transform } from '../reduction/diffusion';
import {
  diffusionLanczos,
  diffusionPencil,
  directTransform,
  massInverse,
  ReducedDiffusion,
} from '../reduction/diffusion';
import type { Inverse, MemoryLimit, Solver } from '../reduction/pencil';
import { directInverter, solverOf } from '../reduction/pencil';
import { spreadOut } from '../reduction/shifts';
import { resolventResponses } from '../reduction/tridiagonal';
import { zolotarevShifts } from '../reduction/zolotarev';
import type { Dipole, Tensor } from './curl-curl';
import { dipoleRows, edgePositions, gradientMatrix, massMatrix, stiffnessMatrix } from './curl-curl';
import type { Mesh } from './mesh';
import { coreIndex } from './mesh';

/** A curve that stays under this share of the largest of its kind, as by symmetry, is not judged on its own scale. */
const NULL_COUPLED = 1e-4;

export interface Polarisation {
  /** η in each core cell. */
  chargeability: ArrayLike<number>;
  timeConstant: number;
  exponent: number;
}

export interface Ground {
  mesh: Mesh;
  /** σ∞ of a core cell. */
  conductivity(cell: number): Tensor;
  polarisations: Polarisation[];
}

export interface Sounding {
  source: Dipole;
  /** Electric ones read E, and magnetic ones dB/dt. */
  receivers: Dipole[];
}

export function coleCole({
  timeConstant,
  exponent,
}: Omit<Polarisation, 'chargeability'>): (s: Complex) => Complex {
  return (s) => div(complex(1), add(complex(1), exp(scale(log(scale(s, timeConstant)), exponent))));
}

/** The greatest sum of chargeabilities in a cell. */
export function mostChargeable(polarisations: Polarisation[]): number {
  let most = 0;
  for (let cell = 0; cell < (polarisations[0]?.chargeability.length ?? 0); cell++) {
    const total = polarisations.reduce((sum, { chargeability }) => sum + chargeability[cell], 0);
    most = Math.max(most, total);
  }
  return most;
}

function diffusionOf({ mesh, conductivity, polarisations }: Ground): Diffusion {
  const weighted = (share: (cell: number) => number): SparseMatrix =>
    massMatrix(mesh, (index) => {
      const cell = coreIndex(mesh, index);
      return share(cell) ? conductivity(cell).map((value) => value * share(cell)) : [];
    });
  return {
    stiffness: stiffnessMatrix(mesh),
    mass: weighted(() => 1),
    relaxations: polarisations.map((one) => ({
      matrix: weighted((cell) => one.chargeability[cell]),
      weight: coleCole(one),
    })),
    positions: edgePositions(mesh),
  };
}

/** The steady field −G (Gᵀ B(0) G)⁻¹ Gᵀ j of grounded currents. */
function steadyField(mesh: Mesh, { mass, relaxations }: Diffusion, limit?: MemoryLimit): Inverse {
  const gradient = gradientMatrix(mesh);
  const steady = combineSparse([
    { matrix: mass, re: 1 },
    ...relaxations.map(({ matrix }) => ({ matrix, re: -1 })),
  ]);
  const builder = new SparseBuilder(gradient.columns);
  const { starts, indices, re } = gradient;
  for (let i = 0; i < steady.rows; i++) {
    for (let at = steady.starts[i]; at < steady.starts[i + 1]; at++) {
      const j = steady.indices[at];
      for (let p = starts[i]; p < starts[i + 1]; p++) {
        for (let q = starts[j]; q < starts[j + 1]; q++)
          builder.add(indices[p], indices[q], re[p] * re[q] * steady.re[at]);
      }
    }
  }
  const inverse = directInverter(limit)(builder.build());
  const divergence = transposeSparse(gradient);
  return (currents) => scaleMatrix(applied(gradient, inverse(applied(divergence, currents))), -1);
}

function excitationsOf(
  mesh: Mesh,
  diffusion: Diffusion,
  soundings: Sounding[],
  limit?: MemoryLimit,
): Excitation[] {
  let steady: Inverse | undefined;
  return soundings.map(({ source, receivers }) => {
    const current = blockOf(dipoleRows(mesh, [source]));
    const field =
      source.type === 'electric'
        ? (steady ??= steadyField(mesh, diffusion, limit))(current)
        : scaleMatrix(current, 0);
    const rows = dipoleRows(mesh, receivers);
    receivers.forEach(({ type }, r) => {
      for (let at = rows.starts[r]; type === 'magnetic' && at < rows.starts[r + 1]; at++) rows.re[at] *= -1;
    });
    const parts = diffusion.relaxations.map(({ matrix }) => applied(matrix, field));
    return {
      loads: joined([addMatrices(current, applied(diffusion.mass, field)), ...parts]),
      receivers: rows,
    };
  });
}

/** Decays span many decades and may change sign, so each value is judged by the largest within a factor 2 in time. */
function decayError(times: number[], values: Matrix, reference: Matrix): number {
  const { columns } = reference;
  let worst = 0;
  times.forEach((time, i) => {
    const near = [...times.keys()].filter((k) => times[k] < 2 * time && 2 * times[k] > time);
    const sizes = Array.from({ length: columns }, (_, j) =>
      Math.max(...near.map((k) => Math.abs(reference.re[k * columns + j]))),
    );
    const floor = NULL_COUPLED * Math.max(...sizes);
    sizes.forEach((size, j) => {
      const error = Math.abs(values.re[i * columns + j] - reference.re[i * columns + j]);
      worst = Math.max(worst, error / Math.max(size, floor));
    });
  });
  return worst;
}

export interface TransientOptions {
  /** Ascending. */
  times: number[];
  subspace: 'rational' | 'polynomial' | 'direct';
  shifts: 'adaptive' | 'zolotarev';
  /** The most shifts or Lanczos steps. */
  order: number;
  tolerance: number;
  /** Decays to measure each step against. */
  reference?: Matrix;
  limit?: MemoryLimit;
  observe?(steps: Step[], decays: Matrix): void;
}

export interface Transients {
  /** A row for each time, and a column for each receiver of each sounding. */
  decays: Matrix;
  steps: Step[];
  converged: boolean;
  factorisations: number;
}

/** The paper spreads its shifts over the whole spectrum. Only the rates that the times can see need them. */
function shiftBounds(times: number[]): Range {
  return [0.5 / times[times.length - 1], 50 / times[0]];
}

export function transients(ground: Ground, soundings: Sounding[], options: TransientOptions): Transients {
  const { times, order, reference, limit } = options;
  const diffusion = diffusionOf(ground);
  const excitations = excitationsOf(ground.mesh, diffusion, soundings, limit);
  const solver = solverOf(diffusionPencil(diffusion), directInverter(limit, diffusion.positions));
  // Polarisation turns poles up to this angle from the negative axis.
  const contours = contoursFor(times, Math.asin(Math.sqrt(mostChargeable(ground.polarisations))));
  if (options.subspace === 'direct') {
    const factorisations = contours.reduce((sum, { nodes }) => sum + nodes.length, 0);
    return {
      decays: inverseLaplace(contours, directTransform(diffusion, solver, excitations)),
      steps: [],
      converged: true,
      factorisations,
    };
  }

  const polynomial = options.subspace === 'polynomial';
  const transformsAt = polynomial
    ? polynomialModels(diffusion, excitations)
    : rationalModels(diffusion, excitations, solver, options);
  const history = new History(options.tolerance, undefined, (before, now) => decayError(times, before, now));
  let reached = 0;
  let decays: Matrix;
  do {
    reached = Math.min(order, nextLook(reached, polynomial ? 50 : 3));
    const transforms = transformsAt(reached);
    decays = inverseLaplace(contours, (s) => asRow(transforms.map((transform) => transform(s))));
    history.record(reached, decays, reference && decayError(times, decays, reference));
    options.observe?.(history.steps, decays);
  } while (reached < order && !history.settled);
  return {
    decays,
    steps: history.steps,
    converged: history.settled,
    factorisations: polynomial ? 0 : reached,
  };
}

function polynomialModels(diffusion: Diffusion, excitations: Excitation[]): (order: number) => Transform[] {
  const inverseMass = massInverse(diffusion.mass);
  const runs = excitations.map((excitation) => diffusionLanczos(diffusion, excitation, inverseMass));
  return (order) =>
    runs.map((run) => run(order)).map((recurrence) => (s) => resolventResponses(recurrence, [s]));
}

/** The soundings share each factorisation. Adaptive shifts follow the first one's model. */
function rationalModels(
  diffusion: Diffusion,
  excitations: Excitation[],
  solver: Solver,
  options: TransientOptions,
): (order: number) => Transform[] {
  const models = excitations.map((excitation) => new ReducedDiffusion(diffusion, excitation));
  const bounds = shiftBounds(options.times);
  const fixed = options.shifts === 'zolotarev' ? spreadOut(zolotarevShifts(bounds, options.order)) : [];
  let done = 0;
  return (order) => {
    for (; done < order; done++) {
      const shift = fixed[done] ?? models[0].nextShift(bounds);
      const inverse = solver.inverseAt(complex(shift));
      for (const model of models) model.add(shift, inverse);
    }
    return models.map((model) => model.transform());
  };
}
