/**
 * Rational Arnoldi for a linear system, with a real basis that is orthonormal under E. That equals the
 * Cholesky transformation of Druskin, Simoncini and Zaslavsky (2010). VᵀAV is formed directly.
 */
import type { Range } from '../data/grid';
import type { Complex } from '../numerics/complex';
import { abs, complex, sub } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import { eigen, symmetricEigenvalues } from '../numerics/dense';
import { isSymmetricSparse } from '../numerics/sparse/matrix';
import { applied, rowsOf } from './blocks';
import { Projection } from './projection';
import { hullShifts, nextShift, spreadOut } from './shifts';
import type { LinearSystem } from './state-space';
import { zolotarevQuantile, zolotarevShifts } from './zolotarev';

/** The multiples of this, less their whole parts, fill the unit interval most evenly. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** The paper takes the spectrum's hull from a full eigenproblem. Here an extended space of this order outlines it. */
const OUTLINE_ORDER = 60;

/** The shift that multiplies by A in place of solving. */
export const INFINITE_SHIFT = complex(Infinity);

export class RationalSpace {
  readonly projection: Projection;
  /** The finite shift behind each basis vector. */
  readonly used: Complex[] = [];
  steps = 0;
  factorisations = 0;
  private readonly symmetric: boolean;
  private newest?: Matrix;

  constructor(readonly system: LinearSystem) {
    this.projection = new Projection(system.solver.pencil, system.e);
    this.symmetric = isSymmetricSparse(system.a);
  }

  get order(): number {
    return this.projection.basis.count;
  }

  /** T = VᵀAV. */
  get matrix(): Matrix {
    return this.projection.terms[0];
  }

  /** The Ritz values. */
  poles(): Complex[] {
    if (!this.order) return [];
    if (this.symmetric) return Array.from(symmetricEigenvalues(this.matrix), (re) => complex(re));
    const { re, im } = eigen(this.matrix).values;
    return Array.from(re, (value, i) => complex(value, im[i]));
  }

  /** Adds a shift, with its conjugate. False means that nothing was new: the space is invariant and the model exact. */
  grow(shift: Complex): boolean {
    const fresh = this.projection.basis.add(this.solved(shift));
    this.steps++;
    if (!fresh.rows) return false;
    this.newest = rowsOf(fresh, Math.max(0, fresh.rows - this.system.b.rows));
    for (let i = 0; i < fresh.rows && shift !== INFINITE_SHIFT; i++) {
      this.used.push(i % 2 ? complex(shift.re, -shift.im) : shift);
    }
    return true;
  }

  private solved(shift: Complex): Matrix {
    const { a, b, solver, mass, inverseMass, inverseAtZero } = this.system;
    if (shift === INFINITE_SHIFT) return inverseMass(this.newest ? applied(a, this.newest) : b);
    const load = this.newest ? mass(this.newest) : b;
    if (abs(shift) > 0) {
      this.factorisations++;
      return solver.inverseAt(shift)(load);
    }
    this.factorisations ||= 1;
    return inverseAtZero(load);
  }
}

export interface Irka {
  space: RationalSpace;
  shifts: Complex[];
  iterations: number;
  converged: boolean;
}

export function spaceOf(system: LinearSystem, shifts: Complex[]): RationalSpace {
  const space = new RationalSpace(system);
  shifts.every((shift) => space.grow(shift));
  return space;
}

/** Moves the shifts to the mirrored Ritz values until they stay (the paper's equation 2.5). One input. */
export function irka(system: LinearSystem, start: Complex[], tolerance: number, mostIterations = 300): Irka {
  const byMagnitude = (s: Complex, t: Complex): number => abs(s) - abs(t);
  let shifts = start.toSorted(byMagnitude);
  for (let iterations = 1; ; iterations++) {
    const space = spaceOf(system, shifts);
    const mirrored = space
      .poles()
      .filter(({ im }) => im >= 0)
      .map(({ re, im }) => complex(Math.abs(re), im))
      .sort(byMagnitude);
    const converged =
      mirrored.length === shifts.length &&
      mirrored.every((s, i) => abs(sub(s, shifts[i])) <= tolerance * abs(s));
    if (converged || iterations === mostIterations) return { space, shifts, iterations, converged };
    shifts = mirrored;
  }
}

export const SHIFT_RULES = [
  'real',
  'complex',
  'zolotarev',
  'equidistributed',
  'hull',
  'irka',
  'extended',
  'arnoldi',
  'inverted',
] as const;
export type ShiftRule = (typeof SHIFT_RULES)[number];

/** Gives a space's next shift, or nothing where the rule has no more. */
export type ShiftSource = (space: RationalSpace) => Complex | undefined;

/** `count` is how many shifts the rules that choose in advance are to choose. */
export function shiftSource(
  rule: ShiftRule,
  system: LinearSystem,
  bounds: Range,
  count: number,
): ShiftSource {
  if (rule === 'arnoldi') return () => INFINITE_SHIFT;
  if (rule === 'inverted') return () => complex(0);
  if (rule === 'extended') return ({ steps }) => (steps % 2 ? complex(0) : INFINITE_SHIFT);
  if (rule === 'real' || rule === 'complex') {
    return (space) =>
      space.used.length
        ? nextShift({ poles: space.poles(), used: space.used, bounds, complex: rule === 'complex' })
        : complex(bounds[0]);
  }
  if (rule === 'equidistributed')
    return ({ steps }) => complex(zolotarevQuantile(bounds, ((steps + 1) * GOLDEN) % 1));
  const optimal = zolotarevShifts(bounds, count).map((s) => complex(s));
  const waiting = spreadOut(
    {
      zolotarev: () => optimal,
      irka: () => irka(system, optimal, 1e-4, 50).shifts,
      hull: () => hullShifts(spaceByRule('extended', system, bounds, OUTLINE_ORDER).poles(), count),
    }[rule](),
  );
  return () => waiting.shift();
}

/** The space of so many shifts. */
export function spaceByRule(
  rule: ShiftRule,
  system: LinearSystem,
  bounds: Range,
  count: number,
): RationalSpace {
  const space = new RationalSpace(system);
  const next = shiftSource(rule, system, bounds, count);
  while (space.steps < count) {
    const shift = next(space);
    if (!shift || !space.grow(shift)) break;
  }
  return space;
}
