import { join } from 'node:path';
import { it } from 'vitest';
import type { Grid } from '../../core/data/grid';
import { column, coordinate, distance, nearestIndex } from '../../core/data/grid';
import { writeGrid } from '../../core/formats/write';
import { twoInclusions } from '../../core/methods/rom/frequency-example';
import { runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { validationTable } from '../support/validation';

const record = validationTable('frequency-rom');
const source = 'Tataris et al.';

/** The position of the largest value between two depths, in all columns or in the one at `x`. */
function peakOf(image: Grid, [top, bottom]: number[], x?: number) {
  const [first, last] = [top, bottom].map((z) => nearestIndex(image.z, z));
  const columns =
    x === undefined ? Array.from({ length: image.x.count }, (_, ix) => ix) : [nearestIndex(image.x, x)];
  return columns
    .flatMap((ix) =>
      Array.from(column(image, ix).subarray(first, last), (value, i) => ({
        value,
        x: coordinate(image.x, ix),
        z: coordinate(image.z, first + i),
      })),
    )
    .reduce((a, b) => (b.value > a.value ? b : a));
}

it("images two inclusions with the paper's sources, wavenumbers and basis", async () => {
  const folder = scratchFolder();
  writeGrid(join(folder, 'truth.sgy'), twoInclusions(71), 'Truth');
  const job = {
    method: 'frequency-rom',
    model: { value: 0, nx: 71, nz: 71, dx: 1000 / 70, dz: 1000 / 70 },
    // The paper's unit square is 1 km here, so that its wavenumbers read as frequencies.
    velocity: 2000 * Math.PI,
    frequencies: { first: 20, step: 5, count: 8 },
    sources: { x: { first: 62.5, step: 125, count: 8 }, width: 65 },
    reference: 'truth.sgy',
    basis: { nx: 20, nz: 20 },
    iterations: 5,
  };
  const noisy = await runJob({ ...job, objectives: ['stiffness', 'fwi', 'traces'], noise: 0.025 }, folder);
  const clean = await runJob({ ...job, objectives: ['tridiagonal'] }, folder);
  const { stiffness, fwi } = noisy.metrics;
  record({
    source,
    quantity: 'Image error of S, 2.5% noise',
    published: 'best',
    ours: stiffness.imageError,
    atMost: Number(fwi.imageError.toPrecision(4)),
  });
  record({
    source,
    quantity: 'Image error of T, no noise',
    published: 'second',
    ours: clean.metrics.tridiagonal.imageError,
    atMost: Number(fwi.imageError.toPrecision(4)),
  });
  record({ source, quantity: 'Image error of FWI, 2.5% noise', published: 'worst', ours: fwi.imageError });
  record({
    source,
    quantity: 'Image error of FWI on the whole edge, 2.5% noise',
    ours: noisy.metrics.traces.imageError,
  });
  const image = noisy.grid('stiffness');
  const misplaced = [
    distance(peakOf(image, [450, 1000]), { x: 450, z: 600 }),
    Math.abs(peakOf(image, [0, 450], 500).z - 280),
  ];
  record({
    source,
    quantity: 'Misplacement of either body by S (m)',
    ours: Math.max(...misplaced),
    atMost: 47,
  });
});
