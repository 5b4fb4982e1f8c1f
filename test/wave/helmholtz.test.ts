import { beforeAll, describe, expect, it } from 'vitest';
import { depthAxis, distanceAxis } from '../../core/data/grid';
import type { Complex } from '../../core/numerics/complex';
import { abs, add, complex, exp, mul, scale, sqrt, sub } from '../../core/numerics/complex';
import { analyseSparse } from '../../core/numerics/sparse/analysis';
import { factorSparse } from '../../core/numerics/sparse/factor';
import { isSymmetricSparse, multiplySparse } from '../../core/numerics/sparse/matrix';
import { besselK } from '../../core/numerics/special';
import type { Position, Space } from '../../core/traveltime/space';
import { nodeCount, separation } from '../../core/traveltime/space';
import type { DomainOptions } from '../../core/wave/frequency/domain';
import { cropToModel, helmholtzDomain, padToDomain } from '../../core/wave/frequency/domain';
import type { HelmholtzMedium } from '../../core/wave/frequency/helmholtz';
import { helmholtz } from '../../core/wave/frequency/helmholtz';
import { pointSources, samplingMatrix } from '../../core/wave/frequency/stations';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import { chooseBackend } from '../../core/stencil/device';

beforeAll(async () => installDenseKernel((await chooseBackend()).backend));

const VELOCITY = 2000;
const plane = { x: distanceAxis(51, 10, 1000), z: depthAxis(41, 8) };
const source = { x: 1123, z: 37 };
const receivers = [
  { x: 1400, z: 24 },
  { x: 1333, z: 281 },
  { x: 1050, z: 300 },
];
const constant = (space: Space, value: number) => new Float64Array(nodeCount(space)).fill(value);
const green2d = (s: Complex, r: number) => scale(besselK(0, scale(s, r / VELOCITY)), 0.5 / Math.PI);

/** The largest relative error at the receivers. */
function error(
  s: Complex,
  options: DomainOptions & Partial<HelmholtzMedium>,
  exact: (receiver: Position) => Complex,
  { space, from, to }: { space: Space; from: Position; to: Position[] } = {
    space: plane,
    from: source,
    to: receivers,
  },
): number {
  const domain = helmholtzDomain(space, options);
  const { matrix } = helmholtz(domain, { squaredSlowness: constant(space, VELOCITY ** -2), ...options }, s);
  expect(isSymmetricSparse(matrix)).toBe(true);
  const field = factorSparse(matrix, analyseSparse(matrix, domain.positions)).solve(
    pointSources(domain, [from]),
  );
  const { re, im } = multiplySparse(samplingMatrix(domain, to), field);
  return Math.max(
    ...to.map((point, i) => abs(sub(complex(re[i], im?.[i]), exact(point))) / abs(exact(point))),
  );
}

describe('the Helmholtz operator', () => {
  const s = complex(0, 2 * Math.PI * 10);
  const direct = (at: Complex) => (point: Position) => green2d(at, separation(point, source));

  it.each([complex(5, -60), complex(20)])('gives the Green’s function in 2D at s = %o', (at) => {
    expect(error(at, {}, direct(at))).toBeLessThan(0.04);
    expect(error(at, { order: 4 }, direct(at))).toBeLessThan(0.003);
  });

  it.each([
    ['dirichlet', -1],
    ['neumann', 1],
  ] as const)('mirrors the source in a %s top', (top, sign) => {
    const image = { x: source.x, z: -source.z };
    const exact = (point: Position) =>
      add(direct(s)(point), scale(green2d(s, separation(point, image)), sign));
    expect(error(s, { top, order: 4 }, exact)).toBeLessThan(0.005);
  });

  it('attenuates as s² + γ s', () => {
    const exact = direct(sqrt(mul(s, add(s, complex(15)))));
    expect(error(s, { order: 4, attenuation: constant(plane, 15) }, exact)).toBeLessThan(0.003);
  });

  it('lets most of a wave out through radiating sides', () => {
    const from = { x: 1250, z: 160 };
    const exact = (point: Position) => green2d(s, separation(point, from));
    expect(
      error(s, { sides: 'radiating' }, exact, { space: plane, from, to: [{ x: 1320, z: 190 }] }),
    ).toBeLessThan(0.05);
  });

  it('follows a tilted ellipse', () => {
    const [xx, xz, zz] = [1.5, 0.4, 0.9];
    const determinant = xx * zz - xz * xz;
    const exact = (point: Position) => {
      const [x, z] = [point.x - source.x, point.z - source.z];
      const r = Math.sqrt((zz * x * x - 2 * xz * x * z + xx * z * z) / determinant);
      return scale(green2d(s, r), determinant ** -0.5);
    };
    const tensor = { xx: constant(plane, xx), xz: constant(plane, xz), zz: constant(plane, zz) };
    expect(error(s, { order: 4, tensor }, exact)).toBeLessThan(0.005);
  });

  it('gives the Green’s function in 3D', () => {
    const space = { x: distanceAxis(11, 10), y: distanceAxis(9, 11), z: depthAxis(8, 9) };
    const from = { x: 10, y: 11, z: 9 };
    const exact = (point: Position) => {
      const r = separation(point, from);
      return scale(exp(scale(s, -r / VELOCITY)), 1 / (4 * Math.PI * r));
    };
    expect(error(s, { layerCells: 5 }, exact, { space, from, to: [{ x: 90, y: 66, z: 45 }] })).toBeLessThan(
      0.04,
    );
    const domain = helmholtzDomain(space, { top: 'neumann', layerCells: 2 });
    const values = constant(space, 0).map((_, i) => i);
    expect(cropToModel(domain, padToDomain(domain, values))).toEqual(values);
  });
});
