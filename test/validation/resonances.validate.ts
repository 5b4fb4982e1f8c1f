/** A dielectric cylinder's mode against its characteristic equation. */
import { test } from 'vitest';
import { abs, complex, div, mul, scale, sub } from '../../core/numerics/complex';
import { besselK } from '../../core/numerics/special';
import { runExample } from '../support/jobs';
import { validationTable } from '../support/validation';

const record = validationTable('resonances');

test('resonances: a disk’s mode solves the characteristic equation', async () => {
  const { metrics } = await runExample('dielectric-disk', {
    modes: 1,
    band: { from: 90e6, to: 125e6, count: 20 },
  });
  const [{ frequency, quality }] = metrics.modes;
  // For m = 3, n J₂(nk) / J₃(nk) = H₂(k) / H₃(k). J by its integral, and H from K(ik) by recurrence.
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
  record({
    source: 'Closed form',
    quantity: 'Dielectric disk, residual of its characteristic equation at the mode found',
    ours: abs(sub(scale(div(besselJ(2), besselJ(3)), 2), outside)),
    atMost: 0.02,
  });
});
