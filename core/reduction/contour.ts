/**
 * The inverse Laplace transform by the trapezoid rule on hyperbolas s(u) = μ (1 + sin(iu − α)), one for each decade of
 * time, which Zaslavsky and Druskin (2010) credit to Weideman and Trefethen. These enclose a whole sector of poles.
 */
import type { Complex } from '../numerics/complex';
import { complex, exp, mul, scale } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import { complexZeros, multiply } from '../numerics/dense';
import { joined } from './blocks';

/** The ratio of the last time to the first that one contour serves. */
const SPAN = 10;
/** The rule's error is about exp(−DIGITS). */
const DIGITS = 30;

export interface Contour {
  times: number[];
  /** The upper half's nodes. */
  nodes: Complex[];
  /** f(t) = Re Σ weight · F(node): a row for each time. */
  weights: Matrix;
}

/** The angle α that needs the fewest nodes, and the length in u that they cover. */
function bestShape(sector: number): { angle: number; length: number; rate: number } {
  const lowest = (Math.PI - 2 * sector) / 4;
  const shapes = Array.from({ length: 49 }, (_, i) => {
    const angle = lowest * (1 + (i + 1) / 50);
    const near = Math.PI - 2 * angle - 2 * sector;
    const far = 4 * angle - Math.PI + 2 * sector;
    const length = Math.acosh((near * SPAN + far) / (far * Math.sin(angle)));
    return { angle, length, rate: (Math.PI * near) / length };
  });
  return shapes.reduce((best, shape) => (shape.rate > best.rate ? shape : best));
}

function contourOf(times: number[], sector: number): Contour {
  const { angle, length, rate } = bestShape(sector);
  const count = Math.ceil(DIGITS / rate);
  const step = length / count;
  const size = (Math.PI * (4 * angle - Math.PI + 2 * sector)) / (step * SPAN * times[0]);
  const weights = complexZeros(times.length, count + 1);
  const nodes = Array.from({ length: count + 1 }, (_, k) => {
    const [cosh, sinh] = [Math.cosh(k * step), Math.sinh(k * step)];
    const node = complex(size * (1 - Math.sin(angle) * cosh), size * Math.cos(angle) * sinh);
    const slope = complex(Math.cos(angle) * cosh, Math.sin(angle) * sinh);
    times.forEach((time, i) => {
      const weight = scale(mul(exp(scale(node, time)), slope), ((k ? 1 : 0.5) * size * step) / Math.PI);
      weights.re[i * weights.columns + k] = weight.re;
      weights.im[i * weights.columns + k] = weight.im;
    });
    return node;
  });
  return { times, nodes, weights };
}

/** Contours for ascending times. The transform's poles lie within `sector` radians of the negative real axis. */
export function contoursFor(times: number[], sector = 0): Contour[] {
  const contours: Contour[] = [];
  for (let rest = times; rest.length;) {
    const served = rest.filter((time) => time <= 1.0001 * SPAN * rest[0]);
    contours.push(contourOf(served, sector));
    rest = rest.slice(served.length);
  }
  return contours;
}

/** `transform` gives a row of values at s. The result has a row for each time. */
export function inverseLaplace(contours: Contour[], transform: (s: Complex) => Matrix): Matrix {
  return joined(
    contours.map(({ nodes, weights }) => ({
      ...multiply(weights, joined(nodes.map(transform))),
      im: undefined,
    })),
  );
}
