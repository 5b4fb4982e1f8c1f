/** The closed form that a dielectric cylinder's modes obey. */
import { abs, complex, div, mul, scale, sub } from '../../core/numerics/complex';
import { besselK } from '../../core/numerics/special';

/**
 * For radius 1 m, index n = 2 and three waves around the rim, n J₂(nk) / J₃(nk) = H₂(k) / H₃(k). This is the difference
 * of the two sides, with J by its integral, and H from K(ik) by recurrence.
 */
export function diskResidual({ frequency, quality }: { frequency: number; quality: number }): number {
  const k = scale(complex(1, 0.5 / quality), (2 * Math.PI * frequency) / 299792458);
  function besselJ(order: number) {
    const sum = complex(0);
    for (let i = 0; i < 64; i++) {
      const angle = (2 * Math.PI * i) / 64;
      const size = Math.exp(-2 * k.im * Math.sin(angle));
      sum.re += size * Math.cos(2 * k.re * Math.sin(angle) - order * angle);
      sum.im += size * Math.sin(2 * k.re * Math.sin(angle) - order * angle);
    }
    return sum;
  }
  const z = mul(k, complex(0, 1));
  const ks = [besselK(0, z), besselK(1, z)];
  for (const n of [1, 2]) ks.push(sub(ks[n - 1], scale(div(ks[n], z), -2 * n)));
  const outside = mul(complex(0, -1), div(ks[2], ks[3]));
  return abs(sub(scale(div(besselJ(2), besselJ(3)), 2), outside));
}
