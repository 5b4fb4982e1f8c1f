/**
 * Absorbing layers, as complex cell lengths (Zimmerling, 2018, section 2.6). Graded ones stretch by 1 + d / s.
 *
 * The thesis only cites its optimal layers, and ours are derived here. A cell of any length L, in grid steps, with
 * stiffness D / L and mass (L / 4) U + D / (4 L), where D = [1 −1; −1 1] and U = [1 1; 1 1], has exactly the impedance
 * of the three-point grid, and so reflects nothing. It passes a wave exp(−κ x) with the factor (2 − L k) / (2 + L k),
 * k = 2 tanh(κ / 2). The product of those factors is least where the 2 / L are Zolotarev's points.
 */
import type { Range } from '../data/grid';
import type { Complex } from '../numerics/complex';
import { add, complex, div, mul, scale } from '../numerics/complex';
import type { Domain, DomainAxis } from '../wave/frequency/domain';
import { zolotarevShifts } from './zolotarev';

/** The rate d at a graded layer's outer edge, times the time in which a wave crosses the layer. */
const STRENGTH = 20;
/** Evanescent waves that decay by more in a cell hardly reach a layer. */
const GREATEST_DECAY = 0.5;
/** Layers that are fixed at one frequency serve this far above and below it. */
const FIXED_SPAN = 2.5;
/** The share of an optimal layer's cells that absorb evanescent waves. */
const EVANESCENT = 1 / 3;
/** Beyond this the continued fraction loses its digits, and the reflection is far below the grid's own error. */
export const MOST_OPTIMAL_CELLS = 12;

export type Layers =
  | { type: 'graded'; speed: number }
  | {
      type: 'optimal';
      speeds: Range;
      /** A typical angular frequency. */
      matched: number;
      /** Of the most grazing angle of incidence that matters. */
      leastCosine: number;
      /** Of the domain's layer cells, so many plain ones come first, for the taps of stations near the edge. */
      margin: number;
    };

type Optimal = Extract<Layers, { type: 'optimal' }>;

/** value × s ** power. */
export interface Monomial {
  value: number;
  power: number;
}

/** How many cells an index, whole or not, lies outside the model. */
export const depthInLayer = ({ first, last }: DomainAxis, index: number): number =>
  Math.max(0, first - index, index - last);

/** The d of a graded layer. It grows quadratically, and layers of one thickness have one profile on any grid. */
export function gradedRate({ layerCells }: Domain, axis: DomainAxis, index: number, speed: number): number {
  return ((STRENGTH * speed) / (layerCells * axis.step)) * (depthInLayer(axis, index) / layerCells) ** 2;
}

/** The lengths of an optimal layer's cells from the inside out, for frequencies within `span` of the true one. */
export function optimalLengths(
  { layerCells }: Domain,
  { step }: DomainAxis,
  layers: Optimal,
  span = 1,
): Monomial[] {
  const { speeds, matched, leastCosine, margin } = layers;
  const evanescent = Math.round(EVANESCENT * (layerCells - margin));
  const slownesses: Range = [(leastCosine * step) / speeds[1] / span, (span * step) / speeds[0]];
  const decays: Range = [Math.min(0.1, (leastCosine * matched * step) / speeds[1]), GREATEST_DECAY];
  return [
    ...Array.from({ length: margin }, () => ({ value: 1, power: 0 })),
    ...zolotarevShifts(decays, evanescent)
      .reverse()
      .map((decay) => ({ value: 2 / decay, power: 0 })),
    ...zolotarevShifts(slownesses, layerCells - margin - evanescent)
      .reverse()
      .map((slowness) => ({ value: 2 / slowness, power: -1 })),
  ];
}

/** Coefficients from the highest power down. */
type Polynomial = Complex[];

/** Σ factor × xⁿ × polynomial, for factors from the highest n down, added to `sum` at its highest power. */
function addProduct(sum: Polynomial, factors: Complex[], polynomial: Polynomial): Polynomial {
  const result = [...sum];
  factors.forEach((factor, i) =>
    polynomial.forEach((term, j) => (result[i + j] = add(result[i + j] ?? complex(0), mul(factor, term)))),
  );
  return result;
}

/**
 * The steps ĥ₀, h₁, ĥ₁, … of the staggered grid that has the admittance of a chain of cells before a wall. They are
 * the terms of its continued fraction ĥ₀ x + 1 / (h₁ + 1 / (ĥ₁ x + …)), x = κ², which Euclid's algorithm finds.
 */
function staggeredSteps(lengths: Complex[]): Complex[] {
  let numerator: Polynomial = [complex(1)];
  let denominator: Polynomial = [];
  for (const length of lengths.toReversed()) {
    const inverse = div(complex(1), length);
    const diagonal = [scale(add(length, inverse), 0.25), inverse];
    [numerator, denominator] = [
      addProduct(addProduct([], diagonal, numerator), [complex(0.25), complex(1)], denominator),
      addProduct(numerator, diagonal, denominator),
    ];
  }
  return Array.from({ length: 2 * lengths.length }, () => {
    const step = div(numerator[0], denominator[0]);
    [numerator, denominator] = [denominator, addProduct(numerator, [scale(step, -1)], denominator).slice(1)];
    return step;
  });
}

/** The stretch at each whole or half index of an axis, in layers that are fixed at one angular frequency. */
export function fixedStretch(
  domain: Domain,
  axis: DomainAxis,
  layers: Layers,
  matched: number,
): (index: number) => Complex {
  if (layers.type === 'graded') {
    return (index) => {
      const loss = gradedRate(domain, axis, index, layers.speed) / matched;
      // The real part absorbs near fields, and turns the layers' own modes away from the band: Lanczos converges sooner.
      return complex(1 + loss, -loss);
    };
  }
  const steps = staggeredSteps(
    optimalLengths(domain, axis, layers, FIXED_SPAN)
      .slice(layers.margin)
      .map(({ value, power }) => (power ? complex(0, -value / matched) : complex(value))),
  );
  steps[0] = add(steps[0], complex(0.5));
  return (index) =>
    steps[2 * (Math.max(axis.first - index, index - axis.last) - layers.margin)] ?? complex(1);
}
