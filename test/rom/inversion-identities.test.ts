import { describe, expect, it } from 'vitest';
import { depthAxis, distanceAxis, gridFrom, timeAxis } from '../../core/data/grid';
import { trace } from '../../core/data/survey';
import { ormsby, ricker } from '../../core/data/wavelet';
import { conditioningOf, layerConditioning } from '../../core/methods/rom/conditioning';
import { colocated, stationLine, syntheticSurvey } from '../../core/methods/rom/synthetic';
import type { Matrix } from '../../core/numerics/dense';
import * as dense from '../../core/numerics/dense';
import { addScaled, dot, norm, plusScaled } from '../../core/numerics/optimise/vectors';
import { seededRandom } from '../../core/numerics/random';
import { blockCholesky, gramiansOf, massMatrix } from '../../core/rom/assembly';
import { basisSize, expandBasis, latticeBasis, projectOnBasis } from '../../core/rom/basis';
import { sensorArray } from '../../core/rom/inversion/array';
import type { ArrayData } from '../../core/rom/inversion/data';
import { addData, dataOf, firstSamples, foldedArray, tracesOf } from '../../core/rom/inversion/data';
import { recordFolding } from '../../core/rom/inversion/folding';
import { dataJacobian } from '../../core/rom/inversion/jacobian';
import { romMisfit, waveformMisfit } from '../../core/rom/inversion/misfits';
import { romOperator } from '../../core/rom/inversion/operator';
import { bandOf, pulseOf } from '../../core/rom/inversion/pulse';
import type { NoisyData } from '../../core/rom/inversion/regularisation';
import { loaded, spectralProjection } from '../../core/rom/inversion/regularisation';
import type { Experiment } from '../../core/rom/inversion/response';
import { gradientModeller, sensorSnapshots, traceModeller } from '../../core/rom/inversion/response';
import { chooseBackend, openDevice } from '../../core/stencil/device';
import { matrixError } from '../support/matrices';
import { towed } from './surveys';

const { add, block, columnOf, identity, multiply, project, scale } = dense;
const device = await openDevice({ backend: (await chooseBackend()).backend, precision: 'f64' });
const [CELL, SENSORS, BLOCKS, INTERVAL] = [30, 4, 6, 0.05];
const shape = { x: distanceAxis(36, CELL), z: depthAxis(32, CELL) };
const start = gridFrom(shape, () => 3000);
const truth = gridFrom(
  shape,
  (x, z) => 3000 + Math.round(600 * Math.exp(-((x - 500) ** 2 + (z - 480) ** 2) / 150 ** 2)),
);
const sensors = stationLine(270, 170, SENSORS, 140);

function experimentOf(edges: Experiment['edges'], band = bandOf(ricker(8, 0.17), 1), order = 8): Experiment {
  const pulse = pulseOf(band, INTERVAL, 0.004);
  return {
    sensors,
    pulse,
    top: 'free',
    edges,
    scheme: { order, timeStep: pulse.timeStep, absorbing: { cells: 20, velocity: 3600, frequency: 8 } },
  };
}

function simulate(experiment: Experiment, velocity = truth, samples = 2 * BLOCKS): ArrayData {
  const model = traceModeller(device, { experiment, velocity, samples });
  return dataOf(sensors.map((_, sensor) => model(sensor)));
}

const open = experimentOf('absorbing');
const observed = simulate(open);
const odd = firstSamples(observed, 2 * BLOCKS - 1);
const dataError = (a: ArrayData, b: ArrayData): number =>
  Math.max(
    ...(['values', 'curvatures'] as const).map((name) =>
      matrixError(massMatrix(a[name], BLOCKS), massMatrix(b[name], BLOCKS)),
    ),
  );

describe('the ROM of Borcea et al. (2023)', () => {
  it("has the snapshots' Gram matrices for M and S, and an orthonormal basis", () => {
    const experiment = experimentOf('reflecting', bandOf(ricker(7), 0), 2);
    const data = simulate(experiment, truth, 2 * BLOCKS - 1);
    const nodes = truth.values.length;
    const each = sensors.map((_, s) =>
      sensorSnapshots(device, { experiment, velocity: truth, samples: BLOCKS }, s),
    );
    const u = dense.matrixOf(
      BLOCKS * SENSORS,
      nodes,
      (row, node) => each[row % SENSORS].re[Math.floor(row / SENSORS) * nodes + node],
    );
    // τ² A u = −τ² v Δ(v u), by five points.
    const nz = shape.z.count;
    const image = dense.matrixOf(u.rows, nodes, (row, node) => {
      const p = (at: number): number =>
        at >= 0 && at < nodes ? truth.values[at] * u.re[row * nodes + at] : 0;
      return (
        (INTERVAL / CELL) ** 2 *
        truth.values[node] *
        (4 * p(node) - p(node - 1) - p(node + 1) - p(node - nz) - p(node + nz))
      );
    });
    const gram = multiply(u, u, 'NT');
    expect(matrixError(gram, massMatrix(data.values, BLOCKS))).toBeLessThan(1e-8);
    expect(matrixError(multiply(u, image, 'NT'), massMatrix(data.curvatures, BLOCKS))).toBeLessThan(1e-8);
    expect(matrixError(project(gram, romOperator(data)!.orthonormaliser), identity(u.rows))).toBeLessThan(
      1e-6,
    );
  });

  it('has a block tridiagonal propagator that returns all the data, even with absorbing edges', () => {
    const { factor, inverse } = blockCholesky(massMatrix(observed.values, BLOCKS), SENSORS)!;
    const propagator = project(gramiansOf(observed.values).stiffness, inverse);
    for (let at = 0; at + 2 * SENSORS < propagator.rows; at += SENSORS) {
      expect(
        dense.frobeniusNorm(
          block(propagator, at, at + 2 * SENSORS, SENSORS, propagator.rows - at - 2 * SENSORS),
        ),
      ).toBeLessThan(1e-9);
    }
    const states = [block(factor, 0, 0, factor.rows, SENSORS)];
    states.push(multiply(propagator, states[0]));
    observed.values.forEach((sample, k) => {
      expect(dense.frobeniusNorm(dense.subtract(multiply(states[0], states[k], 'TN'), sample))).toBeLessThan(
        1e-9 * dense.frobeniusNorm(observed.values[0]),
      );
      states.push(add(scale(multiply(propagator, states[k + 1]), 2), states[k], -1));
    });
  });

  it('is causal, and stays so, with its eigenvalues, under a projection of full rank', () => {
    const { matrix } = romOperator(odd)!;
    expect(
      matrixError(
        romOperator(firstSamples(observed, 5))!.matrix,
        block(matrix, 0, 0, 3 * SENSORS, 3 * SENSORS),
      ),
    ).toBeLessThan(1e-10);
    const projection = spectralProjection(observed, BLOCKS)!;
    const late = block(projection, 3 * SENSORS, 0, 3 * SENSORS, 3 * SENSORS);
    expect(dense.frobeniusNorm(late)).toBeLessThan(1e-9 * dense.frobeniusNorm(projection));
    const projected = romOperator(odd, projection)!.matrix;
    const spectrum = (a: Matrix): Matrix => columnOf(dense.symmetricEigenvalues(a));
    expect(matrixError(spectrum(projected), spectrum(matrix))).toBeLessThan(1e-9);
  });

  it("turns a load alone into a ROM whose frequencies lie below Nyquist's", () => {
    const eigenvalues = dense.symmetricEigenvalues(romOperator(loaded(addData(odd, odd, -1), 1))!.matrix);
    expect(eigenvalues[0]).toBeGreaterThan(0);
    expect(eigenvalues.at(-1)).toBeLessThan(Math.PI ** 2);
    expect(eigenvalues.at(-1)).toBeGreaterThan(0.8 * Math.PI ** 2);
  });
});

describe('the choice of regularisation', () => {
  function noisy(share: number): NoisyData {
    const random = seededRandom(1);
    const draw = (): ArrayData => ({
      values: observed.values.map(() =>
        scale(
          dense.hermitianPart(dense.matrixOf(SENSORS, SENSORS, random.normal)),
          share * observed.values[0].re[0],
        ),
      ),
      curvatures: addData(observed, observed, -1).curvatures,
    });
    return { observed: addData(observed, draw()), modelled: observed, noise: draw() };
  }
  const automatic = { regularisation: 'auto' } as const;

  it('goes from none to truncation, loading and refusal as the noise grows', () => {
    const [faint, light, heavy] = [1e-7, 3e-4, 1e-2].map((share) => conditioningOf(automatic, noisy(share)));
    expect([faint.kind, light.kind, heavy.kind]).toEqual(['none', 'truncation', 'loading']);
    expect(light.reason).toMatch(/^Truncation to 5 of 6 blocks/);
    expect(() => conditioningOf(automatic, noisy(1))).toThrow(/too strong for a ROM/);
    expect(() => conditioningOf({ regularisation: 'truncation' }, noisy(1))).toThrow(
      /too little.*to loading/,
    );
  });

  it('truncates each layer from its own samples', () => {
    const data = noisy(3e-4);
    const whole = conditioningOf(automatic, data);
    const spoiltLate = {
      ...observed,
      values: data.observed.values.map((sample, k) => scale(sample, k < 6 ? 1 : 9)),
    };
    const [layer, other] = [data, { ...data, observed: spoiltLate }].map((own) =>
      layerConditioning(automatic, whole, own, 3),
    );
    expect(layer.projection).toMatchObject({ rows: 3 * SENSORS, columns: 3 * SENSORS });
    expect(other.projection).toEqual(layer.projection);
  });
});

describe('recorded traces', () => {
  const time = timeAxis(420, 0.004);
  const options = { wavelength: 300, spacing: 160, remedy: '' };

  it.each([
    [0, ricker(8, 0.17), 1e-5],
    [1, ricker(8, 0.17), 1e-5],
    [2, ricker(8, 0.17), 1e-4],
    [0, ormsby([1, 5, 10, 16]), 1e-3],
  ])("give the solver's own data after %i integrations", async (integrations, wavelet, tolerance) => {
    const band = bandOf(wavelet, integrations);
    const experiment = experimentOf('absorbing', band);
    const survey = await syntheticSurvey(truth, {
      spreads: colocated(sensors),
      wavelet,
      time,
      edges: 'absorbing',
    });
    const gathers = sensors.map((_, i) => survey.read(i));
    const folding = recordFolding(band, experiment.pulse, time, 2 * BLOCKS);
    const { response } = foldedArray(sensorArray(survey.spreads, options), folding, ({ shot, receiver }) =>
      trace(gathers[shot], receiver),
    );
    expect(dataError(response, simulate(experiment))).toBeLessThan(tolerance);
  });

  it('of a streamer give the whole response, by reciprocity and interpolation', () => {
    const spreads = towed(stationLine(0, 20, 60, 10), 1, 40);
    const array = sensorArray(spreads, { ...options, from: 100 });
    expect(array.sensors.map(({ x }) => x)).toEqual([100, 260, 420, 580, 740, 900]);
    expect([array.interpolated, array.leftOut]).toEqual([6, 1]);
    // Lagrange's formula is exact for a reciprocal response that is cubic in each position.
    const cubic = (a: number, b: number): number => ((a * b) / 1e5) ** 3 + (a - b) ** 2 / 1e4;
    const sum = (terms: (typeof array.nearest)[number][]): number =>
      terms.reduce(
        (total, { shot, receiver, weight }) =>
          total + weight * cubic(spreads[shot].source.x, spreads[shot].receivers[receiver].x),
        0,
      );
    array.sensors.forEach((s, i) =>
      array.sensors.forEach((r, j) => expect(sum(array.responses[i][j])).toBeCloseTo(cubic(s.x, r.x), 9)),
    );
    expect(sum(array.noise[1][3])).toBeCloseTo(0, 9);
    expect(norm(array.noise[1][3].map(({ weight }) => weight))).toBeCloseTo(1, 12);
  });
});

it('extrapolates to zero offset where the shots are too sparse to give the other side', () => {
  const spreads = towed(stationLine(0, 20, 60, 10)).filter(({ source }) => source.x % 160 === 0);
  const { sensors, responses } = sensorArray(spreads, { wavelength: 300, spacing: 160, remedy: '' });
  expect(sensors).toHaveLength(7);
  expect(responses[2][2].map(({ weight }) => weight)).toEqual([3, -3, 1]);
});

describe('derivatives', () => {
  const inside = (axis: typeof shape.x) => (at: number) => at > 0 && at < (axis.count - 1) * CELL;
  const basis = latticeBasis(shape, {
    shape: 'hat',
    nx: 4,
    nz: 4,
    free: { x: inside(shape.x), z: inside(shape.z) },
  });
  const window = { blocks: 4, diagonals: 3 };
  const misfits = {
    plain: romMisfit(observed, window)!,
    truncated: romMisfit(observed, window, { projection: spectralProjection(firstSamples(observed, 8), 3) })!,
    loaded: romMisfit(observed, window, { load: 1e-3 * observed.values[0].re[0] })!,
    waveforms: waveformMisfit(observed, 5),
  };
  const direction = Float64Array.from({ length: basisSize(basis) }, (_, l) => Math.sin(l * l));
  // Models hold single precision, which the step would drown in. This one holds double.
  const moved = (step: number) => ({
    ...start,
    values: plusScaled(start.values, step, expandBasis(basis, direction)) as unknown as Float32Array,
  });
  const [before, here, after] = [-0.05, 0, 0.05].map((step) => simulate(open, moved(step)));

  it.each(Object.entries(misfits))('of the %s misfit match central differences', (_, misfit) => {
    const [low, own, high] = [before, here, after].map((data) => misfit.linearise(data)!);
    const difference = plusScaled(high.residual, -1, low.residual).map((value) => value / 0.1);
    const trial = { experiment: open, velocity: start, samples: misfit.samples };
    const weights = own.adjoint(own.residual);
    const gradientOf = gradientModeller(device, trial);
    const slope = sensors.reduce(
      (sum, _, s) => sum + dot(direction, projectOnBasis(basis, gradientOf(tracesOf(weights, s), s))),
      0,
    );
    expect(Math.abs(slope / dot(own.residual, difference) - 1)).toBeLessThan(1e-5);
    const column = dataJacobian(device, trial, basis, misfit.readsCurvatures).reduce(
      (sum, change, l) => addScaled(sum, direction[l], own.tangent(change)),
      new Float64Array(difference.length),
    );
    expect(matrixError(columnOf(column), columnOf(difference))).toBeLessThan(1e-3);
  });
});
