import { describe, expect, it } from 'vitest';
import type { Axis, Point } from '../../core/data/grid';
import { coordinates } from '../../core/data/grid';
import type { Complex } from '../../core/numerics/complex';
import { abs, add, complex, div, exp, mul, scale, sqrt, sub } from '../../core/numerics/complex';
import { besselK } from '../../core/numerics/special';
import type { ElasticMedium } from '../../core/wave/elastic/medium';
import { checkShearVelocity } from '../../core/wave/elastic/medium';
import { DENSITY, shoot, time, uniform, VP, VS, wavelet } from '../support/elastic';
import { modelOf, relativeError, testDevice } from '../support/waves';

function laplace(samples: ArrayLike<number>, axis: Axis, s: Complex): Complex {
  return coordinates(axis).reduce(
    (sum, t, i) => add(sum, scale(exp(scale(s, -t)), samples[i] * axis.step)),
    complex(0),
  );
}

/** The largest relative error of a velocity trace against a displacement Green's function, over the band. */
function errorAgainst(trace: ArrayLike<number>, green: (s: Complex) => Complex): number {
  const errors = [5, 10, 15].map((frequency) => {
    const s = complex(4, 2 * Math.PI * frequency);
    const expected = mul(mul(s, laplace(wavelet.samples, wavelet.time, s)), green(s));
    return abs(sub(laplace(trace, time, s), expected)) / abs(expected);
  });
  return Math.max(...errors);
}

/** Lamb's problem: a vertical line force on a half-space, by integration over wavenumber. */
function lamb(component: 'x' | 'z', { x, z }: Point, s: Complex): Complex {
  const step = 2e-4;
  let sum = complex(0);
  for (let k = step / 2; k < 16 / z; k += step) {
    const [p, q] = [VP, VS].map((v) => sqrt(add(complex(k * k), scale(mul(s, s), v ** -2))));
    const shear = add(complex(k * k), mul(q, q));
    const rayleigh = sub(mul(shear, shear), scale(mul(p, q), 4 * k * k));
    const [compressional, rotational] = [mul(shear, exp(scale(p, -z))), exp(scale(q, -z))];
    const term =
      component === 'z'
        ? scale(mul(p, sub(compressional, scale(rotational, 2 * k * k))), Math.cos(k * x))
        : scale(sub(compressional, scale(mul(mul(p, q), rotational), 2)), k * Math.sin(k * x));
    sum = add(sum, div(term, rayleigh));
  }
  return scale(sum, step / (Math.PI * DENSITY * VS ** 2));
}

describe('the elastic propagator', () => {
  it('gives the Green’s tensor of a whole space', async () => {
    const [dx, dz] = [243, 131];
    const r = Math.hypot(dx, dz);
    const green = (along: number, same: number) => (s: Complex) => {
      const k = (order: 0 | 1, v: number) => scale(besselK(order, scale(s, r / v)), v ** -2);
      const near = div(sub(scale(k(1, VP), VP), scale(k(1, VS), VS)), scale(s, r));
      const far = add(scale(k(0, VP), along), scale(k(0, VS), same - along));
      return scale(add(far, scale(near, 2 * along - same)), 1 / (2 * Math.PI * DENSITY));
    };
    const traces = shoot(
      await testDevice(),
      uniform('absorbing'),
      'x',
      { x: 100, z: 52 },
      { x: 100 + dx, z: 52 + dz },
    );
    expect(errorAgainst(traces.x, green((dx / r) ** 2, 1))).toBeLessThan(0.005);
    expect(errorAgainst(traces.z, green((dx * dz) / r ** 2, 0))).toBeLessThan(0.005);
  });

  it('solves Lamb’s problem, Rayleigh wave included', async () => {
    const traces = shoot(await testDevice(), uniform('free'), 'z', { x: 50, z: 0 }, { x: 400, z: 7 });
    expect(errorAgainst(traces.z, (s) => lamb('z', { x: 350, z: 7 }, s))).toBeLessThan(0.015);
    expect(errorAgainst(traces.x, (s) => lamb('x', { x: 350, z: 7 }, s))).toBeLessThan(0.015);
  });

  it('is reciprocal in a varying medium with a fluid', async () => {
    const medium: ElasticMedium = {
      velocity: modelOf(81, 51, 6, 5, (x, z) => 1500 + z + 0.4 * x),
      shearVelocity: modelOf(81, 51, 6, 5, (x, z) => (x > 350 && z < 40 ? 0 : 900 + z)),
      density: modelOf(81, 51, 6, 5, (x, z) => (z > 60 + 0.1 * x ? 2600 : 1500 + x)),
      top: 'free',
    };
    const [a, b] = [
      { x: 101, z: 0 },
      { x: 322, z: 8 },
    ];
    const device = await testDevice('f64');
    const forward = shoot(device, medium, 'x', a, b).z;
    expect(relativeError(shoot(device, medium, 'z', b, a).x, forward)).toBeLessThan(1e-10);
  });

  it('refuses exchanged velocities', () => {
    expect(() => checkShearVelocity(uniform('free', 3000), wavelet, () => undefined)).toThrow(
      /3000 m\/s.*not exchanged/,
    );
  });
});
