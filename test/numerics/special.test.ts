import { describe, expect, it } from 'vitest';
import { abs, add, complex, exp, mul, scale, sub } from '../../core/numerics/complex';
import { besselK, hankel1 } from '../../core/numerics/special';

describe('Bessel and Hankel functions', () => {
  it.each([
    [0, 1, 0.7651976865579666, 0.08825696421567696],
    [1, 1, 0.4400505857449335, -0.7812128213002887],
    [0, 10, -0.2459357644513483, 0.05567116728359939],
    [1, 10, 0.04347274616886144, 0.2490154242069539],
  ] as const)('give the tabulated J and Y of order %i at %d', (order, x, j, y) => {
    expect(abs(sub(hankel1(order, complex(x)), complex(j, y)))).toBeLessThan(1e-14);
  });

  it.each([1e-3, 0.3, 1.999, 2.001, 7, 300])('have the Wronskian 2/(πx) at %d', (x) => {
    const [h0, h1] = [hankel1(0, complex(x)), hankel1(1, complex(x))];
    expect(((h1.re * h0.im - h0.re * h1.im) * Math.PI * x) / 2).toBeCloseTo(1, 12);
  });

  it.each([complex(0.5), complex(1, 1.5), complex(2, -1), complex(9, 6)])(
    'match ∫ exp(−z cosh t) cosh nt dt at %o',
    (z) => {
      for (const order of [0, 1] as const) {
        let sum = complex(0);
        for (let t = 0.005; t < 8; t += 0.01) {
          sum = add(sum, mul(exp(scale(z, -Math.cosh(t))), complex(0.01 * Math.cosh(order * t))));
        }
        expect(abs(sub(besselK(order, z), sum)) / abs(sum)).toBeLessThan(1e-12);
      }
    },
  );
});
