/** Kaiser-windowed sinc interpolation. */

/** Nodes used on each side of a position. */
export const SINC_RADIUS = 4;
/** The window's shape for this radius: error near 0.1% down to four points per wavelength. */
const KAISER_SHAPE = 6.31;

function besselI0(x: number): number {
  let term = 1;
  let sum = 1;
  for (let k = 1; term > 1e-17 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

/** Weights of consecutive nodes, from node `first` on. */
export interface Taps {
  first: number;
  weights: number[];
}

/** The taps that interpolate at a fractional index: a single one where that is a node. */
export function sincTaps(position: number): Taps {
  if (Math.abs(position - Math.round(position)) < 1e-6) return { first: Math.round(position), weights: [1] };
  const first = Math.floor(position) - SINC_RADIUS + 1;
  const weights = Array.from({ length: 2 * SINC_RADIUS }, (_, i) => {
    const u = first + i - position;
    const window = besselI0(KAISER_SHAPE * Math.sqrt(1 - (u / SINC_RADIUS) ** 2)) / besselI0(KAISER_SHAPE);
    return (window * Math.sin(Math.PI * u)) / (Math.PI * u);
  });
  return { first, weights };
}
