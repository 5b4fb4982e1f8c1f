import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { depthAxis, distanceAxis, gridFrom } from '../../core/data/grid';
import { writeGrid } from '../../core/formats/write';
import * as dense from '../../core/numerics/dense';
import { addScaled, plusScaled } from '../../core/numerics/optimise/vectors';
import { seededRandom } from '../../core/numerics/random';
import { basisSize, expandBasis, latticeBasis } from '../../core/rom/basis';
import { blocksOf, noisyBlocks, pencilOf, stack } from '../../core/rom/frequency/blocks';
import { edgeNodes } from '../../core/rom/frequency/boundary';
import { objectiveOf } from '../../core/rom/frequency/objectives';
import { Schrodinger } from '../../core/rom/frequency/schrodinger';
import { tridiagonalOf } from '../../core/rom/frequency/tridiagonal';
import { refusal, runJob } from '../support/jobs';
import { matrixError } from '../support/matrices';
import { scratchFolder } from '../support/scratch';

const { add, block, columnOf, conjugate, matrixOf, multiply, scale } = dense;
const shape = { x: distanceAxis(25, 1 / 24), z: depthAxis(21, 1 / 24) };
const bump = (x: number, z: number): number => 60 * Math.exp(-((x - 0.6) ** 2 + (z - 0.4) ** 2) / 0.02);
const potential = Float64Array.from(gridFrom(shape, bump).values);
const wavenumbers = [9, 13, 17, 21];
const arcs = edgeNodes(shape).map(({ arc }) => arc);
const acquisition = {
  wavenumbers,
  receivers: arcs,
  strips: [0.1, 0.4, 0.7].map((from): [number, number] => [from, from + 0.2]),
};
const equation = new Schrodinger(shape, acquisition);
const solution = equation.solve(potential);
const pencil = pencilOf(solution.blocks, wavenumbers);

describe('the frequency-domain ROM', () => {
  it('has the closed form of an empty line', () => {
    // u = i exp(ikx) / 2k on [0, 1], at its two ends.
    const ends = (part: (k: number, x: number) => number) =>
      matrixOf(4, 2, (j, x) => part(wavenumbers[j], x));
    const values = {
      ...ends((k, x) => -Math.sin(k * x) / (2 * k)),
      im: ends((k, x) => Math.cos(k * x) / (2 * k)).re,
    };
    const derivatives = {
      ...ends((k, x) => (Math.sin(k * x) / k - x * Math.cos(k * x)) / (2 * k)),
      im: ends((k, x) => -(Math.cos(k * x) / k + x * Math.sin(k * x)) / (2 * k)).re,
    };
    const quadrature = { weights: Float64Array.of(1, 1), sources: columnOf(Float64Array.of(1, 0)) };
    const { stiffness, mass } = pencilOf(blocksOf({ values, derivatives }, quadrature), wavenumbers);
    const over = (part: (gap: number) => number) =>
      matrixOf(4, 4, (i, j) => part(wavenumbers[j] - wavenumbers[i]) / 4);
    const expected = {
      ...over((gap) => (gap ? Math.sin(gap) / gap : 1)),
      im: over((gap) => (gap ? (1 - Math.cos(gap)) / gap : 0)).re,
    };
    expect(matrixError(stiffness, expected)).toBeLessThan(1e-12);
    const diagonal = dense.scaleColumns(dense.identity(4), wavenumbers);
    expect(matrixError(dense.project(mass, diagonal), expected)).toBeLessThan(1e-12);
  });

  it('gives the volume integrals from the boundary alone, and returns the data', () => {
    const volume = equation.volumePencil(solution);
    expect(matrixError(pencil.stiffness, volume.stiffness)).toBeLessThan(1e-10);
    expect(matrixError(pencil.mass, volume.mass)).toBeLessThan(1e-10);
    const { b, d } = solution.blocks;
    const loads = conjugate(stack(d));
    wavenumbers.forEach((k, j) => {
      const raw = multiply(
        block(solution.traces.values, 3 * j, 0, 3, arcs.length),
        equation.quadrature.sources,
      );
      expect(matrixError(raw, dense.transpose(raw))).toBeLessThan(1e-10);
      expect(
        matrixError(scale(block(b, 3 * j, 3 * j, 3, 3), k), { rows: 3, columns: 3, re: d[j].im }),
      ).toBeLessThan(1e-10);
      const system = add(
        add(pencil.stiffness, pencil.mass, -k * k),
        { ...b, re: b.im, im: b.re.map((value) => -value) },
        k,
      );
      expect(matrixError(multiply(loads, dense.solve(system, loads), 'HN'), d[j])).toBeLessThan(1e-10);
    });
  });

  it.each(['source', 'paper'] as const)("keeps the pencil's eigenvalues in T, from the %s start", (start) => {
    const { matrix } = tridiagonalOf({ ...pencil, loads: conjugate(stack(solution.blocks.d)) }, start)!;
    const expected = dense.eigen(dense.solve(pencil.mass, pencil.stiffness)).values.re.sort();
    expect(matrixError(columnOf(dense.symmetricEigenvalues(matrix)), columnOf(expected))).toBeLessThan(1e-8);
  });

  it('truncates to what noise leaves positive', () => {
    const noisy = noisyBlocks(solution.blocks, 0.3, seededRandom(2));
    const { values, rank } = objectiveOf('tridiagonal', noisy, {
      wavenumbers,
      start: 'source',
      length: 1,
    }).spectrum!;
    expect(values.at(-1)).toBeLessThan(0);
    expect(values[3 * rank - 1]).toBeGreaterThanOrEqual(-values.at(-1)!);
    expect(values[3 * rank + 2]).toBeLessThan(-values.at(-1)!);
  });

  const sparse = new Schrodinger(shape, {
    ...acquisition,
    receivers: arcs.filter((_, i) => i % 2).map((arc) => arc + 0.01),
  });
  const basis = latticeBasis(shape, { shape: 'gaussian', nx: 3, nz: 3 });
  const direction = Float64Array.from({ length: basisSize(basis) }, (_, l) => Math.sin(l * l + 1));
  const [before, here, after] = [-1e-3, 0, 1e-3].map((step) =>
    sparse.solve(plusScaled(potential, step, expandBasis(basis, direction))),
  );

  it.each([
    ['stiffness', 'source', 3],
    ['tridiagonal', 'source', 4],
    ['tridiagonal', 'paper', 3],
    ['fwi', 'source', 4],
    ['traces', 'source', 4],
  ] as const)('has the Jacobian of central differences: %s, %s start, rank %i', (id, start, rank) => {
    const { linearise, reads } = objectiveOf(id, here.blocks, { wavenumbers, start, rank, length: 1 });
    const difference = plusScaled(linearise(after.blocks)!.residual, -1, linearise(before.blocks)!.residual);
    const { tangent } = linearise(here.blocks)!;
    const column = sparse
      .jacobian(here, basis, reads)
      .reduce(
        (sum, change, l) => addScaled(sum, 2e-3 * direction[l], tangent(change)),
        new Float64Array(difference.length),
      );
    expect(matrixError(columnOf(column), columnOf(difference))).toBeLessThan(1e-5);
  });
});

describe('frequency-rom', async () => {
  const folder = scratchFolder();
  const metres = { x: distanceAxis(26, 40), z: depthAxis(21, 40) };
  writeGrid(
    join(folder, 'truth.sgy'),
    gridFrom(metres, (x, z) => 1e-6 * bump(x / 1000, z / 1000)),
    'Truth',
  );
  const base = {
    method: 'frequency-rom',
    model: { value: 0, nx: 26, nz: 21, dx: 40, dz: 40 },
    velocity: 2000,
    sources: { x: [200, 400, 600, 800], width: 150 },
    reference: 'truth.sgy',
  };
  const modelled = await runJob({ ...base, frequencies: [3, 4.3, 5.6, 7], iterations: 0 }, folder);
  const [heading, ...rows] = readFileSync(join(modelled.out, 'boundary-data.csv'), 'utf8').trim().split('\n');
  function jobOn(lines: string[]) {
    writeFileSync(join(folder, 'data.csv'), [heading, ...lines].join('\n'));
    return { ...base, data: 'data.csv' };
  }

  it("images a user's table, in any order and from half the receivers", async () => {
    const lines = rows.filter((_, i) => i % 2).reverse();
    const { metrics, grid } = await runJob(
      { ...jobOn(lines), objectives: ['stiffness', 'tridiagonal'], iterations: 3 },
      folder,
    );
    for (const id of ['stiffness', 'tridiagonal']) {
      expect(metrics[id].lastResidual).toBeLessThan(0.2 * metrics[id].firstResidual);
      const { values } = grid(id);
      const peak = values.indexOf(Math.max(...values));
      expect(Math.hypot(40 * Math.floor(peak / 21) - 600, 40 * (peak % 21) - 400)).toBeLessThan(100);
    }
  });

  it('images the boundary integrals as it does the traces that they come from', async () => {
    const [first, ...lines] = readFileSync(join(modelled.out, 'boundary-integrals.csv'), 'utf8')
      .trim()
      .split('\n');
    function onBlocks(given: string[]) {
      writeFileSync(join(folder, 'blocks.csv'), [first, ...given].join('\n'));
      return { ...base, blocks: 'blocks.csv', iterations: 1 };
    }
    const fromBlocks = await runJob(onBlocks(lines.toReversed()), folder);
    const fromTraces = await runJob({ ...jobOn(rows), iterations: 1 }, folder);
    expect(fromBlocks.metrics.stiffness.imageError).toBeLessThan(0.9);
    expect(fromBlocks.metrics.stiffness.imageError).toBeCloseTo(fromTraces.metrics.stiffness.imageError, 4);
    expect(await refusal(onBlocks(lines.slice(1)), folder)).toMatch(/^blocks: .*255 rows.*need 256/);
    expect(await refusal(onBlocks(lines.with(0, lines[1])), folder)).toMatch(/Line 3 .* repeats/);
    expect(await refusal(onBlocks(lines.with(0, lines[0].replace(/[^,]*$/, ''))), folder)).toMatch(
      /Line 2 .* has no dfim/,
    );
    expect(await refusal({ ...onBlocks(lines), objectives: ['traces'] }, folder)).toMatch(
      /do not hold the traces/,
    );
  });

  it('refuses data that cannot make a ROM', async () => {
    const onTop = rows.filter((row) => row.split(',')[3] === '0');
    expect(await refusal(jobOn(onTop), folder)).toMatch(
      /No receiver lies on the 2600 m of edge clockwise from \(1000, 0\)/,
    );
    expect(await refusal(jobOn(rows.slice(1)), folder)).toMatch(/1439 rows.*need 1440/);
    expect(await refusal(jobOn([rows[1], ...rows.slice(1)]), folder)).toMatch(/Line 3 .* repeats/);
    expect(await refusal(jobOn(['3,1,500,300,0,0,0,0']), folder)).toMatch(
      /\(500, 300\) m, which is not on the model's edge/,
    );
    expect(await refusal({ ...base, frequencies: 20 }, folder)).toMatch(
      /2.5 cells.*Resample the model to 14 m/,
    );
    expect(
      await refusal({ ...base, frequencies: 5, sources: { x: [200, 300], width: 150 } }, folder),
    ).toMatch(/100 m apart/);
    expect(await refusal(base, folder)).toMatch(/Give boundary data/);
  });

  it('says so when the data have the other sign of time', async () => {
    const conjugated = rows.map((row) =>
      row
        .split(',')
        .map((cell, i) => (i === 5 || i === 7 ? -Number(cell) : cell))
        .join(','),
    );
    await expect(runJob(jobOn(conjugated), folder)).rejects.toThrow(/exp\(−iωt\)/);
  });
});
