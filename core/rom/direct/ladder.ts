/**
 * A rational response as a staggered difference scheme (Zimmerling, Druskin, Guddati, Cherkaev and Remis, 2024):
 *
 *   f(s) = Σ y / (s − p) = 1 / ((s + α̂₁) γ̂₁ + 1 / ((s + α₁) γ₁ + 1 / ((s + α̂₂) γ̂₂ + …))).
 *
 * Each weight is a grid step times a local property of the medium.
 */
import type { Complex } from '../../numerics/complex';
import { add, complex, div, mul, scale, sqrt } from '../../numerics/complex';
import type { ComplexMatrix } from '../../numerics/dense';
import { block, complexZeros, multiply, setBlock, subtract } from '../../numerics/dense';

/** A pole off the real axis stands for its conjugate too. */
export interface Mode {
  pole: Complex;
  residue: Complex;
}

/** γ and γ̂. The dual weight comes first from the surface down. */
export interface Ladder {
  primary: number[];
  dual: number[];
}

/** With α and α̂, in 1/s. */
export interface LossyLadder extends Ladder {
  primaryLoss: number[];
  dualLoss: number[];
}

function withConjugates(modes: Mode[]): Mode[] {
  const mirrored = ({ re, im }: Complex): Complex => complex(re, -im);
  return modes.flatMap((mode) =>
    mode.pole.im ? [mode, { pole: mirrored(mode.pole), residue: mirrored(mode.residue) }] : [mode],
  );
}

export function modalResponse(modes: Mode[], s: Complex): Complex {
  return withConjugates(modes).reduce(
    (sum, { pole, residue }) => add(sum, div(residue, complex(s.re - pole.re, s.im - pole.im))),
    complex(0),
  );
}

export function losslessMode(omega: number, residue: number): Mode {
  return { pole: complex(0, omega), residue: complex(residue) };
}

function columnFrom(length: number, entry: (i: number) => Complex): ComplexMatrix {
  const column = complexZeros(length, 1);
  for (let i = 0; i < length; i++) ({ re: column.re[i], im: column.im[i] } = entry(i));
  return column;
}

/**
 * By the complex symmetric Lanczos process, reorthogonalised. The ladder ends early at a weight that is not
 * positive, which no medium has.
 */
export function ladderOf(modes: Mode[]): LossyLadder {
  const all = withConjugates(modes);
  const size = all.length;
  const basis = complexZeros(size, size);
  const entry = ({ re, im }: ComplexMatrix, i = 0): Complex => complex(re[i], im[i]);
  const weights: number[] = [];
  const losses: number[] = [];
  let next = columnFrom(size, (i) => sqrt(all[i].residue));
  for (let j = 0; j < size; j++) {
    const square = entry(multiply(next, next, 'TN'));
    const weight = j ? -1 / (square.re * weights[j - 1]) : 1 / square.re;
    if (!(weight > 0 && weight < Infinity)) break;
    const norm = sqrt(square);
    const current = columnFrom(size, (i) => div(entry(next, i), norm));
    setBlock(basis, 0, j, current);
    next = columnFrom(size, (i) => scale(mul(all[i].pole, entry(current, i)), -1));
    weights.push(weight);
    losses.push(multiply(current, next, 'TN').re[0]);
    const known = block(basis, 0, 0, size, j + 1);
    for (let pass = 0; pass < 2; pass++) next = subtract(next, multiply(known, multiply(known, next, 'TN')));
  }
  const every = (values: number[], first: number): number[] =>
    Array.from({ length: values.length >> 1 }, (_, j) => values[2 * j + first]);
  return {
    dual: every(weights, 0),
    primary: every(weights, 1),
    dualLoss: every(losses, 0),
    primaryLoss: every(losses, 1),
  };
}

/** The continued fraction. */
export function ladderResponse(ladder: Ladder & Partial<LossyLadder>, s: Complex): Complex {
  const rung = (weight: number, loss = 0, rest: Complex): Complex =>
    div(complex(1), add(scale(add(s, complex(loss)), weight), rest));
  return ladder.dual.reduceRight(
    (rest, weight, j) =>
      rung(weight, ladder.dualLoss?.[j], rung(ladder.primary[j], ladder.primaryLoss?.[j], rest)),
    complex(0),
  );
}

/** The running sums of some steps, from 0. */
export function nodesOf(steps: number[]): number[] {
  let sum = 0;
  return [0, ...steps.map((step) => (sum += step))];
}
