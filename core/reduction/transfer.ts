/** The transfer function h(ω) = C (A − iωE)⁻¹ B of a linear system, directly and from a rational Krylov space. */
import { complex } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import { multiply, scale } from '../numerics/dense';
import type { RationalSpace, ShiftSource } from './arnoldi';
import type { Step } from './convergence';
import { History, nextLook } from './convergence';
import { asRow, joined } from './blocks';
import type { LinearSystem } from './state-space';

/** A row for each frequency, which holds each input's outputs in turn. */
function tabulated(responses: Matrix[]): Matrix {
  return scale(joined(responses.map((one) => asRow([one]))), -1);
}

export function directTransfer({ solver, b }: LinearSystem, c: Matrix, omegas: number[]): Matrix {
  return tabulated(omegas.map((omega) => multiply(solver.inverseAt(complex(0, omega))(b), c, 'NT')));
}

export function reducedTransfer({ projection, system }: RationalSpace, c: Matrix, omegas: number[]): Matrix {
  const inputs = projection.coordinates(system.b);
  const outputs = projection.coordinates(c);
  return tabulated(
    omegas.map((omega) => multiply(projection.solve(complex(0, omega), inputs), outputs, 'TN')),
  );
}

/** The greatest |h − reference| over the greatest |reference|. */
export function peakError(h: Matrix, reference: Matrix): number {
  let error = 0;
  let peak = 0;
  reference.re.forEach((re, i) => {
    const im = reference.im?.[i] ?? 0;
    error = Math.max(error, Math.hypot(h.re[i] - re, (h.im?.[i] ?? 0) - im));
    peak = Math.max(peak, Math.hypot(re, im));
  });
  return error / peak;
}

export interface TransferOptions {
  c: Matrix;
  omegas: number[];
  shifts: ShiftSource;
  mostOrder: number;
  tolerance: number;
  /** Direct solves to measure the error against. */
  check?: { omegas: number[]; values: Matrix };
  observe?(steps: Step[]): void;
}

/** Grows a space until the transfer function settles. */
export function reduceTransfer(
  space: RationalSpace,
  { c, omegas, shifts, mostOrder, tolerance, check, observe }: TransferOptions,
): { values: Matrix; steps: Step[]; converged: boolean } {
  const history = new History(tolerance, observe);
  for (let look = nextLook(0); ;) {
    const shift = shifts(space);
    const exact = shift !== undefined && !space.grow(shift);
    const last = !shift || exact || space.order >= mostOrder;
    if (space.order < look && !last) continue;
    const values = reducedTransfer(space, c, omegas);
    if (space.order !== history.steps.at(-1)?.order) {
      history.record(
        space.order,
        values,
        check && peakError(reducedTransfer(space, c, check.omegas), check.values),
      );
    }
    if (last || history.settled) return { values, steps: history.steps, converged: exact || history.settled };
    look = nextLook(space.order, 2 * space.system.b.rows);
  }
}
