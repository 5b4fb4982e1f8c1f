import { beforeAll, describe, expect, it } from 'vitest';
import type { Matrix } from '../../core/numerics/dense';
import {
  add,
  block,
  frobeniusNorm,
  identity,
  multiply,
  scale,
  subtract,
  symmetricEigen,
  symmetricEigenvalues,
  zerosLike,
} from '../../core/numerics/dense';
import { dataDifference, dataNorm, gramiansOf } from '../../core/rom/assembly';
import { linearisedData, modelData, propagatorOf } from '../../core/rom/born/chebyshev';
import { staggeredFactor } from '../../core/rom/born/reduced-model';
import type { BornTransform } from '../../core/rom/born/transform';
import { dataToBorn, REGULARISATIONS } from '../../core/rom/born/transform';
import { leadingVectors, truncatedModel } from '../../core/rom/truncation';
import { boxExperiment, lineData } from '../support/even-data';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import { chooseBackend } from '../../core/stencil/device';

beforeAll(async () => installDenseKernel((await chooseBackend()).backend));

const WIDTH = 5;
const SAMPLES = 24;
const slab = (_: number, z: number) => Math.log(3) * Math.exp(-(((z - 0.25) / 0.05) ** 2));
let experiment: ReturnType<typeof boxExperiment>;
let plain: BornTransform;

beforeAll(() => {
  experiment = boxExperiment(
    { width: 0.6, depth: 0.8, cell: 0.025, sensors: [0.1, 0.2, 0.3, 0.4, 0.5], tau: 0.05, samples: SAMPLES },
    slab,
  );
  plain = dataToBorn(experiment.observed, experiment.reference, { regularisation: 'none' });
});

const gap = (a: Matrix[], b: Matrix[]) => dataNorm(dataDifference(a, b)) / dataNorm(b);

function largestOffBand({ re, rows }: Matrix): number {
  const apart = (at: number) => Math.abs(Math.floor(at / rows / WIDTH) - Math.floor((at % rows) / WIDTH));
  return Math.max(...re.map((value, at) => (apart(at) > 1 ? Math.abs(value) : 0)));
}

describe('the reduced model of even data', () => {
  it('interpolates all samples, with a block tridiagonal propagator inside (−1, 1)', () => {
    const { propagator, sensors } = plain.models[0];
    expect(gap(modelData(propagator, sensors, SAMPLES), experiment.observed)).toBeLessThan(1e-9);
    expect(largestOffBand(propagator)).toBeLessThan(1e-8);
    expect(Math.max(...symmetricEigenvalues(propagator).map(Math.abs))).toBeLessThan(1);
  });

  it('keeps its data as a staggered scheme with positive definite steps', () => {
    const { sensors } = plain.models[0];
    const { factor, primaryRoots, dualRoots } = staggeredFactor(plain.factors[0], sensors);
    expect(gap(modelData(propagatorOf(factor), sensors, SAMPLES), experiment.observed)).toBeLessThan(1e-8);
    primaryRoots.forEach((root, j) => {
      const at = j * WIDTH;
      expect(
        frobeniusNorm(subtract(block(factor, at, at, WIDTH, WIDTH), multiply(dualRoots[j], root))),
      ).toBeLessThan(1e-8);
      if (j)
        expect(
          frobeniusNorm(
            add(block(factor, at, at - WIDTH, WIDTH, WIDTH), multiply(dualRoots[j], primaryRoots[j - 1])),
          ),
        ).toBeLessThan(1e-8);
      expect(Math.min(symmetricEigenvalues(root)[0], symmetricEigenvalues(dualRoots[j])[0])).toBeGreaterThan(
        0,
      );
    });
  });

  it('is differentiated as central differences and the paper’s leapfrog do it', () => {
    const [observed, reference] = plain.factors;
    const { sensors } = plain.models[1];
    const change = subtract(observed, reference);
    const derivative = linearisedData(reference, observed, sensors, SAMPLES);
    const [above, below] = [1e-5, -1e-5].map((step) =>
      modelData(propagatorOf(add(reference, change, step)), sensors, SAMPLES),
    );
    expect(
      gap(
        dataDifference(above, below).map((sample) => scale(sample, 5e4)),
        derivative,
      ),
    ).toBeLessThan(1e-6);

    let [p, dp] = [sensors, zerosLike(sensors)];
    let [dual, dDual] = [reference, change].map((factor) => scale(multiply(factor, sensors, 'TN'), 0.5));
    const leapfrog = derivative.map(() => {
      const sample = multiply(sensors, dp, 'TN');
      dp = subtract(dp, add(multiply(reference, dDual), multiply(change, dual)));
      p = subtract(p, multiply(reference, dual));
      dDual = add(dDual, add(multiply(reference, dp, 'TN'), multiply(change, p, 'TN')));
      dual = add(dual, multiply(reference, p, 'TN'));
      return sample;
    });
    expect(gap(leapfrog, derivative)).toBeLessThan(1e-10);
  });

  it('is made block tridiagonal again after a truncation, and at full rank still interpolates', () => {
    const gramians = gramiansOf(experiment.observed);
    const { basis } = truncatedModel(
      gramians,
      leadingVectors(symmetricEigen(gramians.mass), 10 * WIDTH),
      WIDTH,
    )!;
    const projected = (matrix: Matrix) => multiply(basis, multiply(matrix, basis), 'TN');
    expect(frobeniusNorm(subtract(projected(gramians.mass), identity(10 * WIDTH)))).toBeLessThan(1e-9);
    expect(largestOffBand(projected(gramians.stiffness))).toBeLessThan(1e-8);
    for (const regularisation of ['truncated', 'shared'] as const) {
      const full = dataToBorn(experiment.observed, experiment.reference, {
        regularisation,
        rank: SAMPLES / 2,
      });
      expect(full.misfit).toBeLessThan(1e-8);
      expect(gap(full.scattered, plain.scattered)).toBeLessThan(0.03);
    }
  });
});

describe('the Data-to-Born transform', () => {
  it.each(REGULARISATIONS)('finds no scattering in the reference data, with %s', (regularisation) => {
    const { reference } = experiment;
    expect(dataNorm(dataToBorn(reference, reference, { regularisation }).scattered)).toBeLessThan(
      1e-10 * dataNorm(reference),
    );
  });

  it('comes near the Born data, also in noise', () => {
    const raw = experiment.error(dataDifference(experiment.observed, experiment.reference));
    const noisy = dataToBorn(experiment.noisy(0.1), experiment.reference, { regularisation: 'loading' });
    expect(experiment.error(plain.scattered)).toBeLessThan(0.4 * raw);
    expect(experiment.error(noisy.scattered)).toBeLessThan(0.6 * raw);
  });

  it('says which factorisation noise breaks, and what cures it', () => {
    const attempt = (settings: Parameters<typeof dataToBorn>[2]) => () =>
      dataToBorn(experiment.noisy(0.3), experiment.reference, settings);
    expect(attempt({ regularisation: 'none' })).toThrow(
      /mass matrix of the observed data is indefinite.*Set regularisation to loading/,
    );
    expect(attempt({ regularisation: 'shared', rank: 12 })).toThrow(/at rank 12\. Lower rank to \d+/);
    expect(attempt({ regularisation: 'shared', rank: 13 })).toThrow(/12 snapshots/);
    const amplified = experiment.observed.map((sample, k) => scale(sample, k ? 30 : 1));
    expect(() => dataToBorn(amplified, experiment.reference, { regularisation: 'loading' })).toThrow(
      /No lossless medium/,
    );
  });

  it('converges as τ² in a smooth 1D medium', () => {
    const q = (time: number) =>
      0.7 * Math.exp(-(((time - 0.7) / 0.12) ** 2)) - 0.5 * Math.exp(-(((time - 1.3) / 0.12) ** 2));
    const layers = (share: number) =>
      Array.from({ length: 721 }, (_, i) => ({
        thickness: i < 720 ? 0.0025 : Infinity,
        conductivity: Math.exp(-share * q(0.0025 * (i + 0.5))),
      }));
    const errors = [0.04, 0.02].map((tau) => {
      const [observed, reference, above, below] = [1, 0, 1e-3, -1e-3].map((share) =>
        lineData(layers(share), { tau, width: tau, samples: 4 / tau }),
      );
      const born = dataDifference(above, below).map(({ re }) => 500 * re[0]);
      const { scattered } = dataToBorn(observed, reference, { regularisation: 'none' });
      return (
        Math.max(...born.map((value, k) => Math.abs(value - scattered[k].re[0]))) /
        Math.max(...born.map(Math.abs))
      );
    });
    expect(errors[0] / errors[1]).toBeGreaterThan(3);
    expect(errors[0] / errors[1]).toBeLessThan(5);
  });
});
