import { determinant, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import type { Range } from '../../core/data/grid';
import { velocityLayers } from '../../core/examples/layered-trace';
import { abs, complex, sub } from '../../core/numerics/complex';
import { seededRandom } from '../../core/numerics/random';
import { logSpaced } from '../../core/reduction/shifts';
import type { Profile } from '../../core/rom/direct/embedding';
import {
  impedanceOnGrid,
  interleaved,
  kreinLosses,
  kreinMass,
  kreinVelocity,
  traveltimeOf,
  uniformLadder,
  valueAlong,
  velocityOnGrid,
} from '../../core/rom/direct/embedding';
import {
  equidistantGrid,
  gridByIntegrals,
  gridByPoints,
  ladderOnGrid,
  schrodingerPotential,
  standardForm,
} from '../../core/rom/direct/grid-design';
import { ladderOf, ladderResponse, losslessMode, modalResponse, nodesOf } from '../../core/rom/direct/ladder';
import { layeredModes, layeredResponse } from '../../core/rom/direct/layers';
import { embedOpen } from '../../core/rom/direct/open-bottom';
import type { Measure } from '../../core/rom/direct/pade';
import { approximant, ladderOfMeasure, layeredMeasure } from '../../core/rom/direct/pade';
import { fitPairs, missingMode } from '../../core/rom/direct/resonances';
import {
  electrodeSounding,
  estimateNoise,
  invertSounding,
  kernelSounding,
} from '../../core/rom/direct/sounding';
import { vectorFit } from '../../core/rom/direct/vector-fit';

const sum = (values: number[]) => nodesOf(values).at(-1)!;
const largestGap = (a: number[], b: number[]) => Math.max(...b.map((value, i) => Math.abs(a[i] - value)));
const largestError = ({ position, value }: Profile, exact: (at: number) => number) =>
  Math.max(...value.map((own, j) => Math.abs(own / exact(position[j]) - 1)));
const interlaces = (grid: Parameters<typeof impedanceOnGrid>[0]) =>
  interleaved(impedanceOnGrid(grid, grid)).position.every((at, i, all) => !i || at > all[i - 1]);

describe('ladders of resonances', () => {
  it('have the closed forms of a uniform medium', () => {
    const [speed, depth, count] = [3, 2, 20];
    const modes = layeredModes([{ thickness: depth / speed, conductivity: 1 / speed }], count);
    expect(modes[6].pole.im).toBeCloseTo((6.5 * Math.PI * speed) / depth, 10);
    expect(modes[6].residue.re).toBeCloseTo(speed ** 2 / depth, 10);
    const ladder = ladderOf(modes);
    expect(ladder.dual[0]).toBeCloseTo(depth / (2 * count * speed ** 2), 12);
    expect(sum(ladder.primary)).toBeCloseTo(
      ((8 * depth) / Math.PI ** 2) * sum(modes.map((_, j) => (2 * j + 1) ** -2)),
      10,
    );
    expect(Math.max(...[...ladder.primaryLoss, ...ladder.dualLoss].map(Math.abs))).toBeLessThan(1e-10);
    const velocity = velocityOnGrid(ladder, uniformLadder(count, traveltimeOf(ladder, speed)));
    expect(largestError(interleaved(velocity), () => speed)).toBeLessThan(1e-10);

    const { primary, dual } = uniformLadder(2, 1);
    expect(largestGap([...primary, ...dual], [0.32422779, 0.57640496, 0.25, 0.390625])).toBeLessThan(1e-8);
    const fifty = uniformLadder(50, 1);
    expect(largestGap([sum(fifty.primary), sum(fifty.dual)], [0.99594729, 0.92813633])).toBeLessThan(1e-8);
    expect(interlaces(fifty)).toBe(true);
  });

  it('reproduce a lossy response, and its trace', () => {
    const modes = [1, 2, 3, 4, 5].map((j) => ({
      pole: complex(-0.1 * j, 3 * j - 1),
      residue: complex(1 + 0.1 * j, 0.02 * j),
    }));
    const ladder = ladderOf(modes);
    const s = complex(0.3, 7);
    expect(abs(sub(ladderResponse(ladder, s), modalResponse(modes, s)))).toBeLessThan(1e-10);
    expect(sum([...ladder.primaryLoss, ...ladder.dualLoss])).toBeCloseTo(3, 10);
    const samples = Array.from({ length: 30 }, (_, k) => complex(0, 0.5 * k)).map((at) => ({
      s: at,
      value: modalResponse(modes, at),
      weight: 1,
    }));
    const start = modes.map((_, j) => complex(-1, 3 * j + 1));
    expect(vectorFit(samples, start, 1).misfit).toBeLessThan(1e-9);
  });

  const speed = (x: number) => 1 + 0.5 * Math.exp(-(((x - 1) / 0.25) ** 2));
  const layers = velocityLayers(speed, 2, 2000);

  it('converge to a smooth velocity, and to its mass', () => {
    const ladders = [12, 25, 50].map((count) => ladderOf(layeredModes(layers, count)));
    const errors = ladders.map((ladder) =>
      largestError(
        interleaved(velocityOnGrid(ladder, uniformLadder(ladder.dual.length, traveltimeOf(ladder, 1)))),
        speed,
      ),
    );
    expect(errors[1]).toBeLessThan(0.5 * errors[0]);
    expect(errors[2]).toBeLessThan(0.02);
    expect(largestError(kreinVelocity(ladders[2]), speed)).toBeLessThan(0.025);
    expect(traveltimeOf(ladders[2], 1) / 2).toBeCloseTo(0.9172, 4);
    const exact = {
      position: nodesOf(layers.map(() => 0.001)),
      value: nodesOf(layers.map(({ conductivity }) => 0.001 * conductivity ** 2)),
    };
    const { position, value } = kreinMass(ladders[2]);
    expect(
      largestGap(
        value,
        position.map((x) => valueAlong(exact, x)),
      ),
    ).toBeLessThan(0.02 * exact.value[2000]);
  });

  it('keep a jump through 5% noise on pole gaps and weights', () => {
    const modes = layeredModes(
      velocityLayers((x) => 1.5 + 0.5 * Math.tanh((x - 1) / 0.02), 2, 400),
      50,
    );
    const random = seededRandom(1);
    const noisy = (value: number) => value * (1 + 0.05 * random.normal());
    const omegas = nodesOf(modes.map(({ pole }, j) => noisy(pole.im - (modes[j - 1]?.pole.im ?? 0))));
    const ladder = ladderOf(
      modes.map(({ residue }, j) => losslessMode(omegas[j + 1], noisy(Math.sqrt(residue.re)) ** 2)),
    );
    const { position, value } = interleaved(
      velocityOnGrid(ladder, uniformLadder(50, traveltimeOf(ladder, 1))),
    );
    const mean = (from: number) => {
      const inside = value.filter((_, j) => position[j] > from && position[j] < from + 0.6);
      return sum(inside) / inside.length;
    };
    expect(Math.abs(mean(1.2) / mean(0.2) - 2)).toBeLessThan(0.3);
  });

  it('notice a missing mode', () => {
    const modes = layeredModes(layers, 12);
    expect(missingMode(modes)).toBeUndefined();
    expect(missingMode(modes.toSpliced(4, 1))).toBe(modes[5].pole.im);
    expect(missingMode(modes.slice(1))).toBe(modes[1].pole.im);
  });

  it('cannot tell an open bottom from a uniform loss', () => {
    const [upper, lower, time] = [2, 1, 0.5];
    const decay = (-0.5 * Math.log((upper - lower) / (upper + lower))) / time;
    const stack = [
      { thickness: time, conductivity: 1 / upper },
      { thickness: Infinity, conductivity: 1 / lower },
    ];
    const samples = Array.from({ length: 120 }, (_, k) => complex(0, 0.35 * (k + 0.5))).map((s) => ({
      s,
      value: layeredResponse(stack, s),
      weight: 1,
    }));
    const exact = [0, 1, 2, 3, 4].map((j) => ({
      pole: complex(-decay, ((j + 0.5) * Math.PI) / time),
      residue: complex(upper / time),
    }));
    const { modes } = fitPairs(samples, 14);
    for (const { pole, residue } of exact) {
      const found = modes.find((mode) => abs(sub(mode.pole, pole)) < 1e-4);
      expect(abs(sub(found!.residue, residue))).toBeLessThan(1e-4);
    }
    const ladder = ladderOf(exact);
    const lossless = ladderOf(exact.map(({ pole, residue }) => losslessMode(pole.im, residue.re)));
    expect(largestGap([...ladder.primaryLoss, ...ladder.dualLoss], new Array(10).fill(decay))).toBeLessThan(
      1e-10,
    );
    expect(
      largestGap([...ladder.primary, ...ladder.dual], [...lossless.primary, ...lossless.dual]),
    ).toBeLessThan(1e-10);
    // A wave that crosses the first cell takes about γ₁ / v.
    for (const { value } of Object.values(kreinLosses(ladder)))
      expect(Math.abs(value[0] / ((decay * ladder.primary[0]) / upper) - 1)).toBeLessThan(0.3);
    const found = embedOpen(modes, 42).lossless;
    expect(valueAlong(found, 0.5)).toBeCloseTo(upper, 1);
    expect(valueAlong(found, upper * time)).toBeCloseTo(Math.sqrt(upper * lower), 0.5);
  });
});

describe('optimal grids', () => {
  const interval: Range = [1, 1e4];
  const uniform = layeredMeasure([{ thickness: 1, conductivity: 1 }], interval);
  const exact = (lambda: number) => Math.tanh(Math.sqrt(lambda)) / Math.sqrt(lambda);
  const poleForm = (measure: Measure, lambda: number, power = 1) =>
    sum(measure.map(({ theta, weight }) => weight / (lambda + theta) ** power));

  it('agree with Hankel determinants and the continued fraction', () => {
    const measure = [
      { theta: 1, weight: 2 },
      { theta: 4, weight: 3 },
    ];
    const ladder = ladderOfMeasure(measure);
    expect(largestGap([...ladder.dual, ...ladder.primary], [1 / 5, 98 / 135, 25 / 14, 27 / 28])).toBeLessThan(
      1e-12,
    );
    const hankel = (order: number, shift: number) =>
      determinant(
        new Matrix(
          Array.from({ length: order }, (_, i) =>
            Array.from({ length: order }, (_, j) => poleForm(measure, 0, -i - j - shift)),
          ),
        ),
      );
    expect(ladder.dual[1]).toBeCloseTo(hankel(1, 1) ** 2 / (hankel(2, 0) * hankel(1, 0)), 12);
    expect(ladder.primary[1]).toBeCloseTo(hankel(2, 0) ** 2 / (hankel(2, 1) * hankel(1, 1)), 12);
    expect(ladderResponse(ladder, complex(1)).re).toBeCloseTo(1.6, 12);
    expect(sum(ladder.primary)).toBeCloseTo(poleForm(measure, 0), 12);
  });

  it('match values computed in extended precision, and converge exponentially', () => {
    const { primary, dual } = ladderOfMeasure(approximant(uniform, 'multipoint', interval, 3));
    expect(
      largestGap(
        [...primary, ...dual],
        [0.02330365, 0.14965294, 0.80420523, 0.00598786, 0.06103402, 0.35066407],
      ),
    ).toBeLessThan(1e-7);
    for (const [nodes, error, last] of [
      [3, 4.5e-2, 0.977162],
      [5, 2.8e-3, 0.999865],
      [8, 5e-5, 1],
      [10, 2.9e-6, 1],
      [20, 1e-9, 1],
    ]) {
      const measure = approximant(uniform, 'multipoint', interval, nodes);
      const grid = ladderOfMeasure(measure);
      expect(
        Math.max(
          ...logSpaced(...interval, 200).map((lambda) =>
            Math.abs(poleForm(measure, lambda) / exact(lambda) - 1),
          ),
        ),
      ).toBeLessThan(1.5 * error);
      expect(sum(grid.primary)).toBeCloseTo(last, 6);
      expect(interlaces(grid)).toBe(true);
    }
  });

  it('match Taylor or Chebyshev coefficients in the other two schemes', () => {
    const atPoint = approximant(uniform, 'one-point', interval, 3);
    for (let power = 1; power <= 6; power++)
      expect(poleForm(atPoint, 100, power) / poleForm(uniform, 100, power)).toBeCloseTo(1, 9);
    const chebyshev = approximant(uniform, 'chebyshev', interval, 3);
    const angles = Array.from({ length: 2000 }, (_, i) => (Math.PI * (i + 0.5)) / 2000);
    const misfits = angles
      .map((angle) => 5000.5 + 4999.5 * Math.cos(angle))
      .map((lambda) => poleForm(chebyshev, lambda) - exact(lambda));
    const coefficient = (order: number) =>
      Math.abs(sum(misfits.map((misfit, i) => misfit * Math.cos(order * angles[i]))) / 2000);
    expect(Math.max(...[0, 1, 2, 3, 4, 5].map(coefficient))).toBeLessThan(1e-9);
    expect(coefficient(6)).toBeGreaterThan(1e-6);
  });

  it('place the nodes of a varying earth so that its cell means are the ladder', () => {
    const layers = Array.from({ length: 200 }, (_, i) => ({
      thickness: 0.005,
      conductivity: Math.exp(0.01 * (i + 0.5)),
    }));
    const ladder = ladderOfMeasure(approximant(layeredMeasure(layers, interval), 'multipoint', interval, 10));
    const grid = gridByIntegrals(ladder, layers);
    expect(largestGap(ladderOnGrid(grid, layers).dual, ladder.dual)).toBeLessThan(1e-12);
    expect(ladderResponse(ladder, complex(3)).re / layeredResponse(layers, complex(3)).re).toBeCloseTo(1, 5);
    expect(largestGap(nodesOf(gridByPoints(ladder, layers).dual), nodesOf(grid.dual))).toBeLessThan(0.02);
  });

  it('reduce the general equation to the standard one', () => {
    const [alpha, beta, eta, lambda] = [2, 5, 3, 7];
    const { layers, trueDepths } = standardForm([{ thickness: 1, alpha, beta, eta }]);
    const rate = Math.sqrt((lambda * beta + eta) / alpha);
    expect(layeredResponse(layers, complex(Math.sqrt(lambda))).re / Math.sqrt(lambda)).toBeCloseTo(
      Math.tanh(rate) / (alpha * rate),
      5,
    );
    expect(trueDepths.at(-1)).toBeCloseTo(1, 12);
  });

  const exponential = (lambda: number) => 1 / (1 + Math.sqrt(lambda + 1) / Math.tanh(Math.sqrt(lambda + 1)));
  const resistivity = (z: number) => Math.exp(-2 * z);

  it('invert σ = exp(2z), which an equidistant grid does not', () => {
    const lambdas = logSpaced(...interval, 20);
    const sounding = kernelSounding(lambdas, lambdas.map(exponential), 1);
    const ladder = sounding.fit(sounding.values, 10)!.ladder;
    const grid = sounding.grid(10)!;
    const { primary, dual } = impedanceOnGrid(ladder, grid);
    expect(largestError(primary, resistivity)).toBeLessThan(0.01);
    expect(largestError(dual, resistivity)).toBeLessThan(0.08);
    expect(
      largestError(impedanceOnGrid(ladder, equidistantGrid(10, 1)).primary, resistivity),
    ).toBeGreaterThan(5);
    expect(largestGap(schrodingerPotential(ladder, grid).slice(1, -1), new Array(8).fill(1))).toBeLessThan(
      0.1,
    );
  });

  it('measure the noise of a sounding, and take fewer nodes for it', () => {
    const lambdas = logSpaced(...interval, 30);
    const random = seededRandom(2);
    const sounding = kernelSounding(
      lambdas,
      lambdas.map((lambda) => exponential(lambda) * (1 + 1e-5 * random.normal())),
      1,
    );
    const noise = estimateNoise(sounding);
    expect(Math.abs(Math.log10(noise) + 5)).toBeLessThan(0.5);
    const { ladder, grid } = invertSounding(sounding, { noise, tolerance: 0.2, mostNodes: 8 })!;
    expect(grid.dual.length).toBeLessThan(8);
    expect(largestError(interleaved(impedanceOnGrid(ladder, grid)), resistivity)).toBeLessThan(0.2);
  });

  it.each(['schlumberger', 'wenner'] as const)('read a uniform earth from a %s sounding', (array) => {
    const spacings = logSpaced(1, 10, 4);
    const sounding = electrodeSounding(spacings, [30, 30, 30, 30], {
      array,
      scheme: 'multipoint',
      noise: 0.01,
    });
    const { ladder } = sounding.fit(sounding.values, 2)!;
    expect(largestError(interleaved(impedanceOnGrid(ladder, sounding.grid(2)!)), () => 30)).toBeLessThan(
      1e-3,
    );
  });

  it('invert samples among the poles, as waves give', () => {
    const roots = Array.from({ length: 16 }, (_, i) => 1.55 * i + 0.6);
    const lambdas = roots.map((root) => -1 - root ** 2);
    const values = roots.map((root) => 1 / (1 + root / Math.tan(root)));
    const sounding = kernelSounding(lambdas, values, 1);
    const profile = impedanceOnGrid(sounding.fit(values, 8)!.ladder, sounding.grid(8)!);
    expect(largestError(interleaved(profile), resistivity)).toBeLessThan(0.05);
  });
});
