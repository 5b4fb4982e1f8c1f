/**
 * Preconditioned Krylov solvers for real or complex systems: GMRES, conjugate gradients, and IDR(s) in its
 * bi-orthogonal variant. A cycle stops at its goal or after its most steps, and the inverter restarts it.
 */
import type { Complex } from '../../numerics/complex';
import { abs, complex, div, mul, scale, sub } from '../../numerics/complex';
import type { Matrix } from '../../numerics/dense';
import {
  block,
  copy,
  frobeniusNorm,
  leastSquares,
  matrixOf,
  multiply,
  scale as scaleMatrix,
  setBlock,
  subtract,
  transpose,
  zeros,
  zerosLike,
} from '../../numerics/dense';
import { addScaled, dot } from '../../numerics/optimise/vectors';
import { seededRandom } from '../../numerics/random';
import { bilinear, rowsOf } from '../blocks';

/** The s of IDR(s). */
const SHADOWS = 4;
/** IDR's smoothing step is lengthened where the residual and its image make an angle of a smaller cosine. */
const LEAST_COSINE = 0.7;

/** Vectors are single rows, which are all complex if any is. */
export interface Preconditioned {
  apply(vector: Matrix): Matrix;
  precondition(vector: Matrix): Matrix;
}

export interface Cycle {
  mostSteps: number;
  /** How many it keeps. */
  vectors: number;
  /** The x whose image is within `goal` of the load, or the last one tried. */
  run(system: Preconditioned, load: Matrix, goal: number): Matrix;
}

/** y ← y + factor × x. Returns y. */
function addMultiple(y: Matrix, factor: Complex, x: Matrix): Matrix {
  addScaled(y.re, factor.re, x.re);
  if (!x.im || !y.im) return y;
  addScaled(y.re, -factor.im, x.im);
  addScaled(addScaled(y.im, factor.re, x.im), factor.im, x.re);
  return y;
}

const negative = (value: Complex): Complex => scale(value, -1);

const gmres: Cycle = {
  mostSteps: 30,
  vectors: 36,
  run({ apply, precondition }, load, goal) {
    const vectors = zerosLike(load, this.mostSteps + 1, load.columns);
    const hessenberg = zerosLike(load, this.mostSteps, this.mostSteps + 1);
    const size = frobeniusNorm(load);
    setBlock(vectors, 0, 0, scaleMatrix(load, 1 / size));
    for (let k = 1; ; k++) {
      const known = rowsOf(vectors, 0, k);
      const image = apply(precondition(rowsOf(vectors, k - 1, 1)));
      const overlaps = multiply(image, known, 'NH');
      const rest = subtract(image, multiply(overlaps, known));
      const length = frobeniusNorm(rest);
      setBlock(hessenberg, k - 1, 0, overlaps);
      hessenberg.re[(k - 1) * hessenberg.columns + k] = length;
      const small = transpose(block(hessenberg, 0, 0, k, k + 1));
      const first = zeros(k + 1, 1);
      first.re[0] = size;
      const y = leastSquares(small, first);
      if (k === this.mostSteps || frobeniusNorm(subtract(multiply(small, y), first)) <= goal)
        return precondition(multiply(y, known, 'TN'));
      setBlock(vectors, k, 0, scaleMatrix(rest, 1 / length));
    }
  },
};

/** Products do not conjugate, so that a symmetric system may take complex shifts. */
const cg: Cycle = {
  mostSteps: 3000,
  vectors: 6,
  run({ apply, precondition }, load, goal) {
    const x = zerosLike(load);
    const residual = copy(load);
    let direction = zerosLike(load);
    let energy = complex(1);
    for (let steps = 0; steps < this.mostSteps && frobeniusNorm(residual) > goal; steps++) {
      const preconditioned = copy(precondition(residual));
      const nextEnergy = bilinear(residual, preconditioned);
      direction = addMultiple(preconditioned, div(nextEnergy, energy), direction);
      energy = nextEnergy;
      const image = apply(direction);
      const step = div(energy, bilinear(direction, image));
      addMultiple(x, step, direction);
      addMultiple(residual, negative(step), image);
    }
    return x;
  },
};

/** The ω that shortens r − ω t most, unless that is so small that it would stall IDR. */
function smoothingStep(residual: Matrix, image: Matrix): Complex {
  const { re, im } = multiply(residual, image, 'NH');
  const overlap = complex(re[0], im?.[0]);
  const length = frobeniusNorm(image);
  const cosine = abs(overlap) / (length * frobeniusNorm(residual));
  return scale(overlap, Math.max(1, LEAST_COSINE / cosine) / length ** 2);
}

const idr: Cycle = {
  mostSteps: 500,
  vectors: 3 * SHADOWS + 6,
  run({ apply, precondition }, load, goal) {
    const random = seededRandom(1);
    const shadows = Array.from({ length: SHADOWS }, () => matrixOf(1, load.columns, random.normal).re);
    const shadowsOf = ({ re, im }: Matrix): Complex[] =>
      shadows.map((shadow) => complex(dot(shadow, re), im && dot(shadow, im)));
    /** Each image is orthogonal to the shadows before its own. */
    const kept = shadows.map((_, k) => ({
      direction: zerosLike(load),
      image: zerosLike(load),
      cast: shadows.map((_, i) => complex(Number(i === k))),
    }));
    /** Takes from a vector the images, from `first` to `end`, that cancel its shadows there. */
    function cancel(vector: Matrix, first: number, end: number, direction: Matrix, sign: number): void {
      let cast = shadowsOf(vector);
      for (let i = first; i < end; i++) {
        const share = div(cast[i], kept[i].cast[i]);
        cast = cast.map((value, j) => sub(value, mul(share, kept[i].cast[j])));
        addMultiple(vector, negative(share), kept[i].image);
        addMultiple(direction, scale(share, sign), kept[i].direction);
      }
    }
    const x = zerosLike(load);
    const residual = copy(load);
    let omega = complex(1);
    for (let steps = 0; steps < this.mostSteps && frobeniusNorm(residual) > goal; steps++) {
      const k = steps % (SHADOWS + 1);
      if (k === SHADOWS) {
        const direction = precondition(residual);
        const image = apply(direction);
        omega = smoothingStep(residual, image);
        addMultiple(x, omega, direction);
        addMultiple(residual, negative(omega), image);
        continue;
      }
      const rest = copy(residual);
      const direction = zerosLike(load);
      cancel(rest, k, SHADOWS, direction, 1);
      const image = apply(addMultiple(direction, omega, precondition(rest)));
      cancel(image, 0, k, direction, -1);
      kept[k] = { direction, image, cast: shadowsOf(image) };
      cancel(residual, k, k + 1, x, 1);
    }
    return x;
  },
};

export const CYCLES = { gmres, cg, idr };
