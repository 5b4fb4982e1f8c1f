/** Decays after a unit dipole is switched off, from formulas that share no mesh or matrix with the product. */
import { VACUUM_PERMEABILITY as MU } from '../../core/em/constants';
import type { Complex } from '../../core/numerics/complex';
import { add, complex, div, exp, mul, scale, sqrt, sub } from '../../core/numerics/complex';
import { matrixOfComplex } from '../../core/reduction/blocks';
import { contoursFor, inverseLaplace } from '../../core/reduction/contour';

export type Kind = 'electric' | 'magnetic';
export type Law = (s: Complex) => Complex;

const ONE = complex(1);
const gauss = (u: number) => Math.exp(-u * u) / Math.sqrt(Math.PI);

function erf(u: number): number {
  let [term, sum] = [2 * u * gauss(u), 0];
  for (let k = 1; k < 200; k++) [sum, term] = [sum + term, (term * 2 * u * u) / (2 * k + 1)];
  return sum;
}

/** Broadside in a whole space: dB/dt of a loop, E of a wire. */
export function wholeSpaceDecay(kind: Kind, range: number, sigma: number, time: number): number {
  const u = range * Math.sqrt((MU * sigma) / (4 * time));
  if (kind === 'magnetic') return (-MU * u ** 3 * gauss(u) * (1 - u * u)) / (Math.PI * range ** 3 * time);
  return ((4 * u ** 3 + 2 * u) * gauss(u) - erf(u)) / (4 * Math.PI * sigma * range ** 3);
}

/** dBz/dt between two loops that lie on a half-space. */
export function halfSpaceDecay(range: number, sigma: number, time: number): number {
  const u = range * Math.sqrt((MU * sigma) / (4 * time));
  return (9 * erf(u) - 2 * u * (9 + 6 * u ** 2 + 4 * u ** 4) * gauss(u)) / (2 * Math.PI * sigma * range ** 5);
}

/** σ∞ (1 − Σ η / (1 + s τ)). */
export function debyeLaw(sigma: number, terms: { chargeability: number; timeConstant: number }[] = []): Law {
  return (s) =>
    terms.reduce(
      (sum, { chargeability, timeConstant }) =>
        sub(sum, div(complex(sigma * chargeability), add(ONE, scale(s, timeConstant)))),
      complex(sigma),
    );
}

/** From the field F(s) of a harmonic current, the decay's transform is (F(0) − F(s)) / s. */
function switchedOff(field: Law, times: number[]): number[] {
  const steady = field(complex(0));
  const transform = (s: Complex) => matrixOfComplex([[div(sub(steady, field(s)), s)]]);
  return Array.from(inverseLaplace(contoursFor(times, 1), transform).re);
}

/** As `wholeSpaceDecay`, for any law. */
export function dispersiveDecay(kind: Kind, range: number, law: Law, times: number[]): number[] {
  return switchedOff((s) => {
    const kr = scale(sqrt(scale(mul(s, law(s)), MU)), range);
    const pattern = scale(
      mul(exp(scale(kr, -1)), add(ONE, mul(kr, add(ONE, kr)))),
      -1 / (4 * Math.PI * range ** 3),
    );
    return kind === 'electric' ? div(pattern, law(s)) : scale(mul(s, pattern), MU);
  }, times);
}

export interface Seabed {
  /** The water fills all above, and the dipole is this far above the first layer. */
  water: number;
  height: number;
  layers: { law: Law; thickness: number }[];
  basement: Law;
}

/** Ez at a vertical wire itself: the whole space's, and the integral ∫ λ³ R exp(−2uh) / (4πσu) dλ of the layers' echo. */
export function seabedDecay({ water, height, layers, basement }: Seabed, times: number[]): number[] {
  const step = 0.04;
  const echo = switchedOff((s) => {
    let sum = complex(0);
    for (let wavenumber = 1e-4 / height; wavenumber < 30 / height; wavenumber *= Math.exp(step)) {
      const vertical = (law: Law) => sqrt(add(complex(wavenumber ** 2), scale(mul(s, law(s)), MU)));
      const reflected = (law: Law, below: Complex, depth: number) => {
        const own = div(vertical(law), law(s));
        return mul(div(sub(own, below), add(own, below)), exp(scale(vertical(law), -2 * depth)));
      };
      const impedance = layers.reduceRight(
        (below, { law, thickness }) => {
          const r = reflected(law, below, thickness);
          return mul(div(vertical(law), law(s)), div(sub(ONE, r), add(ONE, r)));
        },
        div(vertical(basement), basement(s)),
      );
      const term = div(reflected(debyeLaw(water), impedance, height), vertical(debyeLaw(water)));
      sum = add(sum, scale(term, (step * wavenumber ** 4) / (4 * Math.PI * water)));
    }
    return sum;
  }, times);
  return times.map(
    (time, i) => echo[i] + (2 * ((MU * water) / (4 * time)) ** 1.5) / (3 * Math.PI ** 1.5 * water),
  );
}
