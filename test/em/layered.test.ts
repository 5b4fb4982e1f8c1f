import { beforeAll, describe, expect, test } from 'vitest';
import { VACUUM_PERMEABILITY } from '../../core/em/constants';
import {
  columnOfLayers,
  columnSystem,
  decayOf,
  exactModes,
  exponentials,
  ritzModes,
  sensitivityOf,
} from '../../core/em/layered';
import { invertLayers } from '../../core/em/layered-inversion';
import { complex } from '../../core/numerics/complex';
import { gram, matrixOf, multiply, selectColumns } from '../../core/numerics/dense';
import { dot } from '../../core/numerics/optimise/vectors';
import { irka, spaceByRule } from '../../core/reduction/arnoldi';
import { logSpaced } from '../../core/reduction/shifts';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import { chooseBackend } from '../../core/stencil/device';
import { refusal, runJob } from '../support/jobs';
import { relativeError as misfit } from '../support/waves';
import { textFolder } from './jobs';
import { exactCurve, paperColumn, secondLayer, TIMES, weighted } from './layered-case';

beforeAll(async () => installDenseKernel((await chooseBackend()).backend));

describe('layered decay', () => {
  const column = paperColumn();
  let data: number[];
  beforeAll(() => {
    data = exactCurve();
  });
  const errorOf = (order: number, shifts: 'irka' | 'zolotarev' | 'adaptive') =>
    secondLayer({ order, shifts, data }).error;

  test('H₂-optimal shifts leave no bias, and fixed ones a bias that shrinks', () => {
    expect(Math.hypot(...weighted(data))).toBeCloseTo(0.052376, 6);
    for (const order of [2, 4, 8]) expect(errorOf(order, 'irka')).toBeLessThan(1e-9);
    for (const shifts of ['zolotarev', 'adaptive'] as const) {
      expect(errorOf(4, shifts)).toBeGreaterThan(1e-6);
      expect(errorOf(8, shifts)).toBeLessThan(errorOf(4, shifts) / 10);
    }
  });

  test.each([
    [2, 7.232e-3],
    [4, 3.648e-4],
    [6, 3.911e-5],
  ])('IRKA of order %i has the known misfit, orthogonal to its exponentials', (order, known) => {
    const { space } = irka(
      columnSystem(column, [5, 15]),
      logSpaced(100, 1e5, order).map((s) => complex(s)),
      1e-10,
    );
    const model = ritzModes(column, space);
    const [fitted, exact] = [weighted(decayOf(model, TIMES)), weighted(data)];
    expect(misfit(fitted, exact) / known).toBeCloseTo(1, 2);
    const [own, wanted] = [fitted, exact].map(
      (values) =>
        multiply(
          matrixOf(1, TIMES.length, (_, k) => values[k]),
          exponentials(model.rates, TIMES),
        ).re,
    );
    own.forEach((value, i) => expect(value / wanted[i]).toBeCloseTo(1, 8));
  });

  test('five layers are found where plain steps diverge', () => {
    const five = paperColumn(20, [0, 0.1, 0.2, 0.3, 0.4]);
    const layers = [8.8, 3.7, 9.2, 11.7, 20.1];
    const search = {
      times: TIMES,
      data: exactCurve(five, layers),
      start: [5, 5, 5, 5, 5],
      free: [0, 1, 2, 3, 4],
    };
    const { history, converged } = invertLayers(five, {
      ...search,
      order: 12,
      shifts: 'adaptive',
      iterations: 30,
    });
    expect(converged).toBe(true);
    expect(misfit(history.at(-1)!.diffusivities, layers)).toBeLessThan(1e-8);
  });

  test('the Gram matrix is the closed form, with its factor 2', () => {
    const rates = Float64Array.of(30, 700);
    gram(exponentials(rates, TIMES)).re.forEach((value, at) => {
      const power = Number(at % 4 > 1) + Number(at > 7);
      expect(
        (value * (rates[at % 2] + rates[(at >> 2) % 2]) ** (power + 1)) / (power === 2 ? 2 : 1),
      ).toBeCloseTo(1, 8);
    });
  });

  describe('with all modes of a small column', () => {
    const small = columnOfLayers({ tops: [0, 0.5], depth: 1, nodes: 6, source: [0, 0.1] });
    const modes = ritzModes(small, spaceByRule('arnoldi', columnSystem(small, [2, 2]), [1, 1], 6));
    const jacobian = multiply(
      exponentials(modes.rates, TIMES),
      selectColumns(sensitivityOf(small, modes, 2), [1]),
    ).re;

    test('the rates are the closed form', () =>
      modes.rates.forEach((rate, j) =>
        expect(rate).toBeCloseTo(288 * Math.sin(((2 * j + 1) * Math.PI) / 26) ** 2, 8),
      ));

    test('the Jacobian is the central difference', () => {
      const [above, below] = [2 + 1e-5, 2 - 1e-5].map((r) => weighted(exactCurve(small, [2, r])));
      expect(
        misfit(
          jacobian,
          above.map((value, k) => (value - below[k]) / 2e-5),
        ),
      ).toBeLessThan(1e-6);
    });

    test('the Jacobian is the adjoint formula −∫ Du(t − τ) Du(τ) dτ over the layer', () => {
      const slopesAt = (time: number) => {
        const amounts = matrixOf(1, 6, (_, i) => modes.overlaps[i] * Math.exp(-modes.rates[i] * time));
        const field = multiply(amounts, modes.shapes).re;
        return [3, 4, 5].map((k) => ((field[k + 1] ?? 0) - field[k]) / small.step);
      };
      const [at, parts] = [116, 2000];
      const step = TIMES[at] / parts;
      let sum = 0;
      for (let k = 0.5; k < parts; k++) sum -= step * dot(slopesAt(TIMES[at] - k * step), slopesAt(k * step));
      expect(weighted(TIMES.map(() => sum))[at] / jacobian[at]).toBeCloseTo(1, 5);
    });
  });
});

describe('resistivity-inversion', () => {
  const folder = textFolder();
  const column = columnOfLayers({ tops: [0, 40, 90], depth: 200, nodes: 60, source: [0, 20] });
  const gates = logSpaced(1e-6, 3e-3, 20);
  const values = decayOf(
    exactModes(
      column,
      [50, 5, 30].map((rho) => rho / VACUUM_PERMEABILITY),
    ),
    gates,
  );
  const job = {
    method: 'resistivity-inversion',
    data: folder.text(
      'gates.txt',
      `Time (ms);Voltage\n${gates.map((time, i) => `${1e3 * time};${8 * values[i]}`).join('\n')}`,
    ),
    amplitude: 8,
    layers: [0, 40, 90].map((top) => ({ top, resistivity: 20 })),
    depth: 200,
    nodes: 60,
    source: { top: 0, bottom: 20 },
  };

  test.each([
    [{}, 1e-4],
    [{ shifts: 'none' }, 1e-9],
  ])('recovers three layers from twenty gates with %o', async (changes, error) => {
    const { metrics, report } = await runJob({ ...job, ...changes }, folder.path);
    expect(misfit(metrics.resistivities, [50, 5, 30])).toBeLessThan(error);
    expect(report.warnings).toEqual([]);
  });

  test('measures the bias of too low an order, and warns of it', async () => {
    const { metrics, report } = await runJob({ ...job, shifts: 'irka', order: 3 }, folder.path);
    const bias = Math.max(...[50, 5, 30].map((rho, i) => Math.abs(rho / metrics.resistivities[i] - 1)));
    expect(metrics.bias / bias).toBeCloseTo(1, 3);
    expect(report.warnings.join()).toMatch(/order 3 biases a resistivity .* Raise order/);
  });

  test('says what to change', async () => {
    expect(await refusal({ ...job, order: 1 }, folder.path)).toMatch(/order: 3 unknown layers/);
    expect(await refusal({ ...job, amplitude: 1 }, folder.path)).toMatch(/amplitude: The curve starts at/);
    expect(await refusal({ ...job, depth: 80 }, folder.path)).toMatch(/layers: The tops are 0, 40, 90 m/);
  });
});
