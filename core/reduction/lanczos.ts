/**
 * Complex symmetric Lanczos for A = W⁻¹S in the form xᵀW y (Zimmerling et al., 2018, equations 20 to 23), which
 * keeps two vectors. Extended spaces take a solve with A + s₀ now and then. In place of the paper's five-term
 * recurrence and pseudoinverse they use the three-term rational one, with γ = −1 / s₀ at
 * those steps and 0 elsewhere:
 *
 *   βⱼ (1 − γⱼ A) qⱼ₊₁ = A qⱼ − αⱼ (1 − γⱼ₋₁ A) qⱼ − βⱼ₋₁ (1 − γⱼ₋₂ A) qⱼ₋₁.
 */
import { InputError } from '../data/errors';
import type { Complex } from '../numerics/complex';
import { abs, add, complex, div, mul, scale, sqrt } from '../numerics/complex';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { bilinear } from './blocks';
import type { ComplexArray, Lattice } from './lattice';
import type { LatticeOperator, LatticeVector } from './lattice-kernels';
import type { Inverse } from './pencil';
import type { Channel } from './rational-sweep';
import type { Recurrence } from './tridiagonal';

const ZERO = complex(0);
const ONE = complex(1);
/** zᵀW z may cancel to this share of its terms' sizes before the basis is lost to rounding. */
const BREAKDOWN = 1e-12;

export interface Extension {
  shift: Complex;
  /** (S + s₀ W)⁻¹. */
  inverse: Inverse;
  /** One step in this many solves; at least 3. */
  every: number;
}

/** W⁻¹ b. */
function startOf({ nodes, components }: Lattice, { indices, re: weights }: SparseMatrix): ComplexArray {
  const start = {
    re: new Float64Array(nodes * components.length),
    im: new Float64Array(nodes * components.length),
  };
  indices.forEach((unknown, at) => {
    const { mass } = components[Math.floor(unknown / nodes)];
    const value = div(complex(weights[at]), complex(mass.re[unknown % nodes], mass.im[unknown % nodes]));
    start.re[unknown] = value.re;
    start.im[unknown] = value.im;
  });
  return start;
}

/** Vectors are stored as they come, each with the factor that would normalise it. */
export class Lanczos {
  readonly recurrence: Recurrence;
  private current: LatticeVector;
  private previous: LatticeVector;
  private factors: [current: Complex, previous: Complex];
  private readonly spare: LatticeVector[];

  constructor(
    private readonly operator: LatticeOperator,
    private readonly channel: Channel,
    private readonly extension?: Extension,
  ) {
    this.current = operator.vector();
    this.previous = operator.vector();
    this.spare = extension ? [operator.vector(), operator.vector()] : [];
    operator.write(this.current, startOf(operator.lattice, channel.source));
    const norm = sqrt(operator.update(this.previous, this.current, ZERO).square);
    this.recurrence = { norm, alphas: [], betas: [], gammas: [], readings: [] };
    this.factors = [div(ONE, norm), ZERO];
  }

  get order(): number {
    return this.recurrence.alphas.length;
  }

  /** target += weight × the basis vector that the next step starts from. */
  addTo(target: LatticeVector, weight: Complex): void {
    this.operator.update(this.current, target, mul(weight, this.factors[0]));
  }

  /** Steps until the order is reached and the last step was no solve, which the reduced model needs. */
  growTo(order: number): void {
    while (this.order < order || abs(this.recurrence.gammas.at(-1) ?? ZERO)) this.step();
  }

  private step(): void {
    const { operator, recurrence, extension, current, previous } = this;
    const { alphas, betas, gammas, readings } = recurrence;
    const [factor, previousFactor] = this.factors;
    const j = alphas.length;
    const gamma = extension && j % extension.every === 0 ? div(complex(-1), extension.shift) : ZERO;
    const [lastGamma, earlierGamma] = [gammas[j - 1] ?? ZERO, gammas[j - 2] ?? ZERO];
    const back = scale(mul(betas[j - 1] ?? ZERO, previousFactor), -1);
    readings.push(this.read());
    let alpha: Complex;
    let next: ReturnType<LatticeOperator['update']>;
    if (abs(gamma) + abs(lastGamma) + abs(earlierGamma) === 0) {
      alpha = mul(mul(factor, factor), operator.multiply(current, previous, factor, back));
      next = operator.update(current, previous, scale(mul(alpha, factor), -1));
    } else {
      const [known, along] = this.spare;
      this.shifted(previous, known, back, earlierGamma);
      operator.multiply(current, known, factor, ONE);
      this.shifted(current, along, factor, lastGamma);
      if (extension && abs(gamma)) this.solve([known, along], extension);
      alpha = div(this.product(current, known), this.product(current, along));
      next = operator.update(along, known, scale(alpha, -1));
      [this.previous, this.spare[0]] = [known, previous];
    }
    if (!(abs(next.square) > BREAKDOWN * next.size)) {
      throw new InputError(
        `Lanczos broke down at step ${j + 1}: its new vector has no length in the form xᵀW y. Move the source by ` +
          'a fraction of a cell, change the absorbing layer by a cell, or stop at a lower order.',
      );
    }
    const beta = sqrt(next.square);
    alphas.push(alpha);
    betas.push(beta);
    gammas.push(gamma);
    [this.current, this.previous] = [this.previous, current];
    this.factors = [div(ONE, beta), factor];
  }

  /** target ← factor × (1 − γ A) z. */
  private shifted(z: LatticeVector, target: LatticeVector, factor: Complex, gamma: Complex): void {
    this.operator.multiply(z, target, scale(mul(gamma, factor), -1), ZERO);
    this.operator.update(z, target, factor);
  }

  /** Each vector ← (1 − γ A)⁻¹ vector = s₀ (S + s₀ W)⁻¹ W vector. */
  private solve(vectors: LatticeVector[], { shift, inverse }: Extension): void {
    for (const vector of vectors) {
      const load = this.weighted(vector, shift);
      this.operator.write(vector, inverse({ rows: 1, columns: load.re.length, ...load }) as ComplexArray);
    }
  }

  /** factor × W vector. */
  private weighted(vector: LatticeVector, factor: Complex): ComplexArray {
    const { nodes, components } = this.operator.lattice;
    const values = this.operator.read(vector);
    const { re, im } = values;
    components.forEach(({ mass }, c) => {
      for (let node = 0, at = c * nodes; node < nodes; node++, at++) {
        const product = mul(mul(factor, complex(mass.re[node], mass.im[node])), complex(re[at], im[at]));
        re[at] = product.re;
        im[at] = product.im;
      }
    });
    return values;
  }

  /** xᵀW y. */
  private product(x: LatticeVector, y: LatticeVector): Complex {
    return bilinear(this.weighted(x, ONE), this.operator.read(y));
  }

  /** The receivers' readings of the current basis vector. */
  private read(): Complex[] {
    const { rows, starts, indices, re } = this.channel.receivers;
    return Array.from({ length: rows }, (_, r) => {
      let sum = ZERO;
      for (let at = starts[r]; at < starts[r + 1]; at++) {
        sum = add(sum, scale(this.operator.entry(this.current, indices[at]), re[at]));
      }
      return mul(sum, this.factors[0]);
    });
  }
}
