import { beforeAll, describe, expect, test } from 'vitest';
import { distanceAxis } from '../../core/data/grid';
import type { Dipole } from '../../core/em/curl-curl';
import { rotatedTensor } from '../../core/em/curl-curl';
import { InductionModel, wholeSpaceField } from '../../core/em/induction';
import {
  columnOfLayers,
  columnSystem,
  decayOf,
  exactDecay,
  exponentials,
  invertLayers,
  quadratureWeights,
  ritzModel,
} from '../../core/em/layered';
import { paddedMesh } from '../../core/em/mesh';
import { parametersOf, tensorOf } from '../../core/em/tensor-parameters';
import { transients } from '../../core/em/transient';
import { regionFor } from '../../core/methods/electromagnetic/induction-survey';
import { complex, scale, sub } from '../../core/numerics/complex';
import { gram, matrixOf, multiply, selectColumns } from '../../core/numerics/dense';
import { irka, spaceByRule } from '../../core/reduction/arnoldi';
import { matrixOfComplex } from '../../core/reduction/blocks';
import { relativeError } from '../../core/reduction/convergence';
import { logSpaced } from '../../core/reduction/shifts';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import { chooseBackend } from '../../core/stencil/device';
import { relativeError as misfit } from '../support/waves';

beforeAll(async () => installDenseKernel((await chooseBackend()).backend));

describe('layered decay', () => {
  const column = columnOfLayers({ tops: [0, 0.25], depth: 0.5, nodes: 200, source: [0, 0.5] });
  const times = logSpaced(1e-13, 10, 141);
  const roots = quadratureWeights(times).map(Math.sqrt);
  const weighted = (values: number[]) => values.map((value, k) => value * roots[k]);
  const exact = () => exactDecay(column, [5, 15], times);
  const errorOf = (order: number, shifts: 'irka' | 'zolotarev' | 'adaptive', data: number[]) =>
    Math.abs(
      invertLayers(column, {
        times,
        data,
        start: [5, 5],
        free: [1],
        order,
        shifts,
        iterations: 10,
      }).history.at(-1)!.diffusivities[1] /
        15 -
        1,
    );

  test('H₂-optimal shifts leave no bias, and fixed ones a bias that shrinks', () => {
    const data = exact();
    expect(Math.hypot(...weighted(data))).toBeCloseTo(0.052376, 6);
    for (const order of [2, 4, 8]) expect(errorOf(order, 'irka', data)).toBeLessThan(1e-9);
    for (const shifts of ['zolotarev', 'adaptive'] as const) {
      expect(errorOf(4, shifts, data)).toBeGreaterThan(1e-6);
      expect(errorOf(8, shifts, data)).toBeLessThan(errorOf(4, shifts, data) / 10);
    }
  });

  test.each([
    [2, 7.232e-3],
    [4, 3.648e-4],
  ])('IRKA of order %i has the known misfit, orthogonal to its exponentials', (order, known) => {
    const { space } = irka(
      columnSystem(column, [5, 15]),
      logSpaced(100, 1e5, order).map((s) => complex(s)),
      1e-10,
    );
    const model = ritzModel(column, space, 2);
    const [fitted, data] = [weighted(decayOf(model, times)), weighted(exact())];
    expect(misfit(fitted, data) / known).toBeCloseTo(1, 2);
    const [own, wanted] = [fitted, data].map(
      (values) =>
        multiply(
          matrixOf(1, times.length, (_, k) => values[k]),
          exponentials(model.rates, times),
        ).re,
    );
    own.forEach((value, i) => expect(value / wanted[i]).toBeCloseTo(1, 8));
  });

  test('the Gram matrix is the closed form, with its factor 2', () => {
    const rates = Float64Array.of(30, 700);
    gram(exponentials(rates, times)).re.forEach((value, at) => {
      const power = Number(at % 4 > 1) + Number(at > 7);
      expect(
        (value * (rates[at % 2] + rates[(at >> 2) % 2]) ** (power + 1)) / (power === 2 ? 2 : 1),
      ).toBeCloseTo(1, 8);
    });
  });

  test('in the whole space the rates and the Jacobian are exact', () => {
    const small = columnOfLayers({ tops: [0, 0.5], depth: 1, nodes: 6, source: [0, 0.1] });
    const model = ritzModel(small, spaceByRule('arnoldi', columnSystem(small, [2, 2]), [1, 1], 6), 2);
    model.rates.forEach((rate, j) =>
      expect(rate).toBeCloseTo(288 * Math.sin(((2 * j + 1) * Math.PI) / 26) ** 2, 8),
    );
    const [above, below] = [2 + 1e-5, 2 - 1e-5].map((r) => weighted(exactDecay(small, [2, r], times)));
    const jacobian = multiply(exponentials(model.rates, times), selectColumns(model.sensitivity, [1]));
    expect(
      misfit(
        jacobian.re,
        above.map((value, k) => (value - below[k]) / 2e-5),
      ),
    ).toBeLessThan(1e-6);
  });
});

describe('3D diffusion', () => {
  const dipole = (type: Dipole['type'], z: number, azimuth = 0, dip = 0): Dipole => ({
    type,
    x: 0,
    y: 0,
    z,
    azimuth,
    dip,
  });
  const tensor = rotatedTensor([1, 0.5, 0.2], { dip: 30, azimuth: 15 });

  test('a tensor has its principal values, and survives its parametrisation', () => {
    expect(tensor[2]).toBeCloseTo(0.25 + 0.2 * 0.75, 12);
    expect(tensor[4]).toBeCloseTo(0.8 * Math.cos(Math.PI / 12) * Math.sqrt(3 / 16), 12);
    expect(misfit(tensorOf(parametersOf(tensor, 'full')!), tensor)).toBeLessThan(1e-14);
  });

  test.each([0, 0.5])('reduced decays with η = %f match direct quadrature, and without it Lanczos', (eta) => {
    const axis = distanceAxis(2, 50, -25);
    const chargeability = [eta, 0, eta, 0, 0, 0, eta, 0];
    const ground = {
      mesh: paddedMesh({ x: axis, y: axis, z: axis }, 2, 400),
      conductivity: () => tensor,
      polarisations: eta ? [{ chargeability, timeConstant: 0.003, exponent: 0.6 }] : [],
    };
    const soundings = [{ source: dipole('electric', -20), receivers: [dipole('electric', 20, 40, 20)] }];
    const options = {
      times: logSpaced(1e-3, 1e-2, 8),
      shifts: 'adaptive',
      tolerance: 1e-7,
      order: 30,
    } as const;
    const { decays } = transients(ground, soundings, { ...options, subspace: 'rational' });
    expect(
      relativeError(decays, transients(ground, soundings, { ...options, subspace: 'direct' }).decays),
    ).toBeLessThan(1e-5);
    if (!eta)
      expect(
        relativeError(
          decays,
          transients(ground, soundings, { ...options, subspace: 'polynomial', order: 2000 }).decays,
        ),
      ).toBeLessThan(1e-5);
  });

  test('induction: the Jacobian is the derivative, the reduced model interpolates both, and a uniform change is felt as in a whole space', () => {
    const dipoles = [
      dipole('magnetic', -0.75, 0, 90),
      dipole('magnetic', 0.75, 0, 90),
      dipole('magnetic', 0.75, 30, 45),
    ];
    const survey = {
      frequencies: [1e5],
      dipoles,
      measurements: [1, 2].map((receiver) => ({ frequency: 0, source: 0, receiver })),
    };
    const ranges: [number, number][] = [
      [-1.75, 1.75],
      [-1.75, 1.75],
      [-1.75, 1.75],
    ];
    const model = new InductionModel(
      regionFor(
        { ranges, blocks: [1, 1, 1], cellSize: 0.5, background: 1, padding: 2, components: 6 },
        survey,
      ),
      survey,
    );
    model.calibrate();
    const readings = (at: number[]) => model.readings(model.fullFields([at]));
    const [bare, changed] = [1, 1.1].map((sigma) => wholeSpaceField(dipoles[0], dipoles[1], 1e5, sigma));
    const felt = sub(readings([1.1, 1.1, 1.1, 0, 0, 0])[0], bare);
    expect(relativeError(matrixOfComplex([[felt]]), matrixOfComplex([[sub(changed, bare)]]))).toBeLessThan(
      0.3,
    );

    const fields = model.fullFields([tensor]);
    const nudged = readings(tensor.map((value, k) => value + (k === 4 ? 1e-6 : 0)));
    const slope = model.readings(fields).map((value, i) => [scale(sub(nudged[i], value), 1e6)]);
    expect(relativeError(selectColumns(model.jacobian(fields), [4]), matrixOfComplex(slope))).toBeLessThan(
      1e-5,
    );
    model.remember(fields);
    const reduced = model.reducedFields([tensor]);
    expect(
      relativeError(matrixOfComplex([model.readings(reduced)]), matrixOfComplex([model.readings(fields)])),
    ).toBeLessThan(1e-8);
    expect(relativeError(model.jacobian(reduced), model.jacobian(fields))).toBeLessThan(1e-8);
  });
});
