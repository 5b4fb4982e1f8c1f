/**
 * A medium for waves, in the words of Maxwell's equations. Acoustics is the scalar case, with the compressibility
 * 1 / (ρ v²) as permittivity and the density as permeability. Values lie on the model's nodes, in SI units.
 */
import type { Range } from '../data/grid';
import { nearestIndex, sliceAxis } from '../data/grid';
import type { Complex } from '../numerics/complex';
import { add, complex, div, mul, scale } from '../numerics/complex';
import type { Space } from '../traveltime/space';
import { crossAxis } from '../traveltime/space';

/**
 * A dispersion law, as the series circuit whose admittance s ε₀ χ(s) it adds: Lorentz's has all three elements,
 * Drude's no capacitor and Debye's no inductor.
 */
export interface Branch {
  inductance: number;
  resistance: number;
  /** One over the capacitance. */
  elastance: number;
  /** How much of the material each node holds, from 0 to 1. */
  share: ArrayLike<number>;
}

export interface WaveMedium {
  space: Space;
  permittivity: ArrayLike<number>;
  permeability: ArrayLike<number>;
  conductivity?: ArrayLike<number>;
  branches: Branch[];
}

/** 1 / (L s + R + 1 / (C s)). */
export function admittance({ inductance, resistance, elastance }: Branch, s: Complex): Complex {
  return div(s, add(mul(s, add(scale(s, inductance), complex(resistance))), complex(elastance)));
}

/** The least and greatest speeds at high frequency. */
export function speedRange({ permittivity, permeability }: WaveMedium): [slowest: number, fastest: number] {
  let [least, most] = [Infinity, 0];
  for (let i = 0; i < permittivity.length; i++) {
    least = Math.min(least, permittivity[i] * permeability[i]);
    most = Math.max(most, permittivity[i] * permeability[i]);
  }
  return [1 / Math.sqrt(most), 1 / Math.sqrt(least)];
}

/** The part of a medium between two values of x. */
export function croppedMedium(medium: WaveMedium, range: Range): WaveMedium {
  const { space } = medium;
  const [first, last] = range.map((x) => nearestIndex(space.x, x));
  const x = sliceAxis(space.x, first, last - first + 1);
  const [whole, kept] = [space.x.count * space.z.count, x.count * space.z.count];
  const crop = (values: ArrayLike<number>): Float64Array =>
    new Float64Array(kept * crossAxis(space).count).map(
      (_, i) => values[Math.floor(i / kept) * whole + first * space.z.count + (i % kept)],
    );
  return {
    space: { ...space, x },
    permittivity: crop(medium.permittivity),
    permeability: crop(medium.permeability),
    conductivity: medium.conductivity && crop(medium.conductivity),
    branches: medium.branches.map((branch) => ({ ...branch, share: crop(branch.share) })),
  };
}
