/**
 * Decays after a switch-off, from a reduced model or directly (Zaslavsky and Druskin, 2010; Zimmerling et al., 2018).
 * They have a row for each time, and a column for each receiver of each sounding.
 */
import type { Range } from '../data/grid';
import type { Complex } from '../numerics/complex';
import { complex } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import { asRow } from '../reduction/blocks';
import type { Contour } from '../reduction/contour';
import { contoursFor, inverseLaplace } from '../reduction/contour';
import type { Step } from '../reduction/convergence';
import { History, nextLook } from '../reduction/convergence';
import type { Transform } from '../reduction/diffusion';
import {
  diffusionLanczos,
  diffusionPencil,
  directTransform,
  massInverse,
  ReducedDiffusion,
} from '../reduction/diffusion';
import { solverOf } from '../reduction/pencil';
import { spreadOut } from '../reduction/shifts';
import { resolventResponses } from '../reduction/tridiagonal';
import { zolotarevShifts } from '../reduction/zolotarev';
import type { CurlSolvers } from './curl-solvers';
import type { Ground, Polarisation, Sounding, SwitchOff } from './switch-off';
import { mostChargeable, switchOff } from './switch-off';

/** A curve that stays under this share of the largest of its kind, as by symmetry, is not judged on its own scale. */
const NULL_COUPLED = 1e-4;

export interface Transient extends SwitchOff {
  /** Ascending. */
  times: number[];
  contours: Contour[];
  solvers: CurlSolvers;
}

/** Polarisation turns poles up to arcsin √η from the negative axis. */
export function contoursOf(times: number[], polarisations: Polarisation[]): Contour[] {
  return contoursFor(times, Math.asin(Math.sqrt(mostChargeable(polarisations))));
}

/** Each is a complex solve, where there is no reduction. */
export const nodeCount = (contours: Contour[]): number =>
  contours.reduce((sum, { nodes }) => sum + nodes.length, 0);

export function transientOf(
  ground: Ground,
  soundings: Sounding[],
  { times, solvers }: Pick<Transient, 'times' | 'solvers'>,
): Transient {
  const contours = contoursOf(times, ground.polarisations);
  return { ...switchOff(ground, soundings, solvers.potential), times, contours, solvers };
}

export function directDecays(
  { diffusion, excitations, contours, solvers }: Transient,
  progress?: (fraction: number) => void,
): Matrix {
  const transform = directTransform(
    diffusion,
    solverOf(diffusionPencil(diffusion), solvers.field),
    excitations,
  );
  let done = 0;
  return inverseLaplace(contours, (s) => {
    progress?.(done++ / nodeCount(contours));
    return transform(s);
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

export interface Reduction {
  subspace: 'rational' | 'polynomial';
  /** The imaginary ones are Zolotarev's turned by a right angle. Each gives two vectors. */
  shifts: 'adaptive' | 'zolotarev' | 'imaginary';
  /** The most shifts or Lanczos steps. */
  order: number;
  tolerance: number;
  /** Decays to measure each step against. */
  reference?: Matrix;
  observe?(steps: Step[], decays: Matrix): void;
}

/** Grows each sounding's model to an order. */
type Models = (order: number) => Transform[];

function polynomialModels({ diffusion, excitations, solvers }: Transient): Models {
  const inverseMass = massInverse(diffusion.mass, solvers.mass);
  const runs = excitations.map((excitation) => diffusionLanczos(diffusion, excitation, inverseMass));
  return (order) =>
    runs.map((run) => run(order)).map((recurrence) => (s) => resolventResponses(recurrence, [s]));
}

/** The paper spreads its shifts over the whole spectrum. Only the rates that the times can see need them. */
function shiftBounds(times: number[]): Range {
  return [0.5 / times[times.length - 1], 50 / times[0]];
}

function fixedShifts({ shifts, order }: Reduction, bounds: Range): Complex[] {
  if (shifts === 'adaptive') return [];
  return spreadOut(zolotarevShifts(bounds, order)).map((size) =>
    shifts === 'imaginary' ? complex(0, size) : complex(size),
  );
}

/** The soundings share each factorisation. Adaptive shifts follow the first one's model. */
function rationalModels({ diffusion, excitations, times, solvers }: Transient, reduction: Reduction): Models {
  const solver = solverOf(diffusionPencil(diffusion), solvers.roughField);
  const models = excitations.map((excitation) => new ReducedDiffusion(diffusion, excitation));
  const bounds = shiftBounds(times);
  const fixed = fixedShifts(reduction, bounds);
  let done = 0;
  return (order) => {
    for (; done < order; done++) {
      const s = fixed[done] ?? complex(models[0].nextShift(bounds));
      const [matrix, inverse] = [solver.matrixAt(s), solver.inverseAt(s)];
      for (const model of models) model.add(s, matrix, inverse);
    }
    return models.map((model) => model.transform());
  };
}

export function reducedDecays(
  transient: Transient,
  reduction: Reduction,
): { decays: Matrix; steps: Step[]; converged: boolean } {
  const { times, contours } = transient;
  const { order, reference } = reduction;
  const polynomial = reduction.subspace === 'polynomial';
  const transformsAt = polynomial ? polynomialModels(transient) : rationalModels(transient, reduction);
  const history = new History(reduction.tolerance, undefined, (before, now) =>
    decayError(times, before, now),
  );
  let reached = 0;
  let decays: Matrix;
  do {
    reached = Math.min(order, nextLook(reached, polynomial ? 50 : 3));
    const transforms = transformsAt(reached);
    decays = inverseLaplace(contours, (s) => asRow(transforms.map((transform) => transform(s))));
    history.record(reached, decays, reference && decayError(times, decays, reference));
    reduction.observe?.(history.steps, decays);
  } while (reached < order && !history.settled);
  return { decays, steps: history.steps, converged: history.settled };
}
