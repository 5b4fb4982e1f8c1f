/** Closed forms for a stack of uniform layers, in which (σ u′)′ = s² σ u. For waves, σ is 1 / impedance and z is time. */
import type { Complex } from '../../numerics/complex';
import { complex, div, scale } from '../../numerics/complex';
import type { Mode } from './ladder';
import { losslessMode } from './ladder';

/** The last layer ends where u = 0, unless its thickness is infinite. */
export interface Layer {
  thickness: number;
  conductivity: number;
}

/** s u(0) for a unit flux into the surface: the input impedance, or the resistivity transform at wavenumber s. */
export function layeredResponse(layers: Layer[], s: Complex): Complex {
  // The reflection coefficient is carried upwards. It is −1 at a closed bottom.
  let re = -1;
  let im = 0;
  for (let i = layers.length - 1; i >= 0; i--) {
    const { thickness, conductivity } = layers[i];
    const above = layers[i - 1]?.conductivity ?? conductivity;
    const kept = thickness < Infinity ? Math.exp(-2 * thickness * s.re) : 0;
    const angle = kept && -2 * thickness * s.im;
    const cos = kept * Math.cos(angle);
    const sin = kept * Math.sin(angle);
    const x = re * cos - im * sin;
    const y = re * sin + im * cos;
    const r = (above - conductivity) / (above + conductivity);
    const square = (1 + r * x) ** 2 + (r * y) ** 2;
    re = ((r + x) * (1 + r * x) + r * y * y) / square;
    im = (y * (1 - r * r)) / square;
  }
  return scale(div(complex(1 + re, im), complex(1 - re, -im)), 1 / layers[0].conductivity);
}

/** Prüfer's angle at the bottom of u = A cos φ with u(0) = 1 and u′(0) = 0, its slope by ω, and ∫ σ u². */
function shoot(layers: Layer[], omega: number): { angle: number; slope: number; energy: number } {
  let angle = 0;
  let slope = 0;
  let square = 1;
  let above = layers[0].conductivity;
  for (const { thickness, conductivity } of layers) {
    const ratio = above / conductivity;
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    const gain = cos * cos + (ratio * sin) ** 2;
    angle += Math.atan2((ratio - 1) * sin * cos, cos * cos + ratio * sin * sin) + omega * thickness;
    slope = (slope * ratio) / gain + thickness;
    square *= gain;
    above = conductivity;
  }
  return { angle, slope, energy: (above * square * slope) / 2 };
}

/** The lowest modes of a stack of finite depth. */
export function layeredModes(layers: Layer[], count: number): Mode[] {
  const spacing = Math.PI / layers.reduce((depth, { thickness }) => depth + thickness, 0);
  let omega = 0;
  return Array.from({ length: count }, (_, j) => {
    let low = omega;
    let high = Infinity;
    omega += j ? spacing : spacing / 2;
    // Newton's method, kept inside a bracket: the angle rises with ω, but in steps.
    for (let iteration = 0; ; iteration++) {
      const { angle, slope, energy } = shoot(layers, omega);
      const excess = angle - (j + 0.5) * Math.PI;
      if (Math.abs(excess / slope) < 1e-14 * omega || iteration > 100)
        return losslessMode(omega, 0.5 / energy);
      if (excess > 0) high = omega;
      else low = omega;
      const next = omega - excess / slope;
      const trusted = next > low && next < high && iteration % 8 < 7;
      omega = trusted ? next : high < Infinity ? (low + high) / 2 : low + spacing;
    }
  });
}
