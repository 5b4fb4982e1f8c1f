/** Bessel and Hankel functions of orders 0 and 1, to about 1e-14. */
import type { Complex } from './complex';
import { abs, add, complex, div, exp, log, mul, scale, sqrt } from './complex';

type Order = 0 | 1;

const EULER_GAMMA = 0.5772156649015329;
const SERIES_RADIUS = 2;
const SERIES_TERMS = 14;
const QUADRATURE_STEP = 0.25;
const QUADRATURE_POINTS = 26;

/** The ascending series, with ψ the digamma function: (z/2)ⁿ Σ (z²/4)ᵏ (ln(z/2) − (ψ(k+1) + ψ(n+k+1))/2) / (k! (n+k)!). */
function seriesK(order: Order, z: Complex): Complex {
  const half = scale(z, 0.5);
  const square = mul(half, half);
  const logarithm = log(half);
  let term = order ? half : complex(-1);
  let digamma = order / 2 - EULER_GAMMA;
  let sum = order ? div(complex(1), z) : complex(0);
  for (let k = 1; k <= SERIES_TERMS; k++) {
    sum = add(sum, mul(term, complex(logarithm.re - digamma, logarithm.im)));
    term = scale(mul(term, square), 1 / (k * (k + order)));
    digamma += (1 / k + 1 / (k + order)) / 2;
  }
  return sum;
}

/** The trapezoid rule, which converges geometrically on ∫ exp(−s²) (2s²)ⁿ (1 + s²/2z)^(n − ½) ds. */
function integralK(order: Order, z: Complex): Complex {
  const inverse = div(complex(0.5), z);
  let sum = complex(order ? 0 : 1);
  for (let i = 1; i < QUADRATURE_POINTS; i++) {
    const square = (i * QUADRATURE_STEP) ** 2;
    const root = sqrt(complex(1 + square * inverse.re, square * inverse.im));
    const factor = order ? scale(root, 2 * square) : div(complex(1), root);
    sum = add(sum, scale(factor, 2 * Math.exp(-square)));
  }
  return scale(mul(mul(sqrt(inverse), exp(scale(z, -1))), sum), QUADRATURE_STEP);
}

/** The modified Bessel function of the second kind, for Re z ≥ 0. */
export function besselK(order: Order, z: Complex): Complex {
  return abs(z) <= SERIES_RADIUS ? seriesK(order, z) : integralK(order, z);
}

/** The Hankel function of the first kind, for Im z ≥ 0. On the positive real axis it is J + iY. */
export function hankel1(order: Order, z: Complex): Complex {
  const factor = order ? complex(-2 / Math.PI) : complex(0, -2 / Math.PI);
  return mul(factor, besselK(order, complex(z.im, -z.re)));
}
