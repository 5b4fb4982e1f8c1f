import { describe, expect, test } from 'vitest';
import { distanceAxis } from '../../core/data/grid';
import { homogenisedMass, massMatrix } from '../../core/em/conductance';
import { gradientMatrix, stiffnessMatrix } from '../../core/em/curl-curl';
import { eachUnknown, paddedMesh } from '../../core/em/mesh';
import { componentOf, isotropic, laminated, rotatedTensor } from '../../core/em/tensor';
import { parametersOf, tensorOf } from '../../core/em/tensor-parameters';
import { frobeniusNorm, symmetricEigenvalues } from '../../core/numerics/dense';
import { dot } from '../../core/numerics/optimise/vectors';
import { multiplySparse, transposeSparse } from '../../core/numerics/sparse/matrix';
import { applied, blockOf } from '../../core/reduction/blocks';
import { relativeError } from '../support/waves';

const TILTED = rotatedTensor([1, 0.5, 0.2], { dip: 30, azimuth: 15 });
const core = { x: distanceAxis(1, 1), y: distanceAxis(1, 2), z: distanceAxis(2, 3) };

test('a tensor has its principal values, and survives its parametrisation', () => {
  expect(TILTED[2]).toBeCloseTo(0.25 + 0.2 * 0.75, 12);
  expect(TILTED[4]).toBeCloseTo(0.8 * Math.cos(Math.PI / 12) * Math.sqrt(3 / 16), 12);
  expect(relativeError(tensorOf(parametersOf(TILTED, 'full')!), TILTED)).toBeLessThan(1e-14);
});

test('two layers carry the mean current for the mean field', () => {
  const currentOf = (tensor: number[], field: number[]) =>
    [0, 1, 2].map((a) =>
      dot(
        field,
        [0, 1, 2].map((b) => tensor[componentOf(a, b)]),
      ),
    );
  const mean = (a: number[], b: number[]) => a.map((value, k) => 0.7 * value + 0.3 * b[k]);
  const field = [1, 2, 3];
  const current = currentOf(TILTED, field);
  const otherField = [1, current[1] / 4, 3];
  expect(
    relativeError(
      currentOf(laminated([TILTED, isotropic(4)], 1, 0.3), mean(field, otherField)),
      mean(current, currentOf(isotropic(4), otherField)),
    ),
  ).toBeLessThan(1e-14);
});

describe.each(['yee', 'lebedev'] as const)('the %s grid', (staggering) => {
  const mesh = paddedMesh(core, { padding: 1, reach: 5, staggering });

  test('has a curl whose null space is the gradients, and no more', () => {
    const [stiffness, gradient] = [stiffnessMatrix(mesh), gradientMatrix(mesh)];
    const values = symmetricEigenvalues(blockOf(stiffness));
    const largest = values[values.length - 1];
    expect(frobeniusNorm(applied(stiffness, blockOf(transposeSparse(gradient))))).toBeLessThan(
      1e-13 * largest,
    );
    expect(values.filter((value) => value < 1e-10 * largest)).toHaveLength(gradient.columns);
  });

  test('gives the current of a uniform field in a tilted tensor', () => {
    const field = new Float64Array(mesh.unknowns);
    eachUnknown(mesh, (unknown, axis) => (field[unknown] = axis + 1));
    const middle = mesh.unknown(2, [2, 2, 3]);
    const volume = massMatrix(mesh, () => isotropic(1)).re[middle];
    for (const build of [massMatrix, homogenisedMass]) {
      const current = multiplySparse(
        build(mesh, () => TILTED),
        { re: field },
      ).re[middle];
      expect(current / volume).toBeCloseTo(TILTED[4] + 2 * TILTED[5] + 3 * TILTED[2], 12);
    }
  });
});

test('on a Lebedev grid a resistor one cell thick still blocks the current across it', () => {
  const mesh = paddedMesh(core, { padding: 1, reach: 5, staggering: 'lebedev' });
  const { re } = homogenisedMass(mesh, ([, , k]) => isotropic(k === 1 ? 1e-3 : 1));
  const [along, across] = [0, 2].map((axis) => re[mesh.unknown(axis, [3, 2, 4])]);
  expect(across / along).toBeCloseTo(2 / 1001 / 0.5005, 10);
});
