/**
 * The phase functions g(sT) of Zimmerling (2018, section 4.4). The real part γ of s enters as exp(−γ T) alone, which
 * lets the conjugate of g stand for the incoming wave.
 */
import type { Complex } from '../../numerics/complex';
import { complex, exp, mul } from '../../numerics/complex';
import { besselK } from '../../numerics/special';
import type { ComplexArray } from '../lattice';

/** The table of K₀ runs over so many powers of e each side of 1, with so many entries in each. */
const TABLE = { reach: 16, density: 512 };

/** A wave's traveltimes, and the number of dimensions that it spreads in. */
export interface Wave {
  times: Float64Array;
  dimensions: number;
}

let table: Complex[] | undefined;

/** K₀(ix) exp(ix), which is smooth in log x, to 2e-7. The function itself would take longer than the projection. */
function cylindricalSpreading(x: number): Complex {
  const { reach, density } = TABLE;
  table ??= Array.from({ length: 2 * reach * density + 2 }, (_, i) => {
    const z = complex(0, Math.exp(i / density - reach));
    return mul(besselK(0, z), exp(z));
  });
  const at = Math.max(0, Math.min(2 * reach, Math.log(x) + reach)) * density;
  const low = Math.floor(at);
  const [a, b] = [table[low], table[low + 1]];
  return complex(a.re + (at - low) * (b.re - a.re), a.im + (at - low) * (b.im - a.im));
}

const SPREADING = [() => complex(1), cylindricalSpreading, (x: number) => complex(0, -1 / x)];

/** exp(−z), K₀(z) or exp(−z) / z, at each node. */
export function phaseOf({ times, dimensions }: Wave, s: Complex): ComplexArray {
  const phase = { re: new Float64Array(times.length), im: new Float64Array(times.length) };
  const spreading = SPREADING[dimensions - 1];
  times.forEach((time, node) => {
    const { re, im } = mul(spreading(s.im * time), exp(complex(-s.re * Math.abs(time), -s.im * time)));
    phase.re[node] = re;
    phase.im[node] = im;
  });
  return phase;
}
