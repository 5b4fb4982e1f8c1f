import { describe, expect, it } from 'vitest';
import { velocityLayers } from '../../core/examples/layered-trace';
import { complex } from '../../core/numerics/complex';
import { kreinLosses, kreinMass, valueAlong } from '../../core/rom/direct/embedding';
import { ladderOf, nodesOf } from '../../core/rom/direct/ladder';
import { layeredResponse } from '../../core/rom/direct/layers';
import { vectorFit } from '../../core/rom/direct/vector-fit';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import { chooseBackend } from '../../core/stencil/device';
import { bump, curve, largestError } from '../support/profiles';
import { runExample, runJob } from '../support/jobs';
import { validationTable } from '../support/validation';

const record = validationTable('rom-embedding');
const source = 'Zimmerling et al. (2024)';

it("gathers the losses of an open domain at its last reflector, in the paper's band", async () => {
  await installDenseKernel((await chooseBackend()).backend);
  const [cells, top, pairs] = [2000, 200 * Math.PI, 108];
  const velocity = (x: number) =>
    2 + 0.4 * bump(x, 0.3, 0.1) - 0.3 * bump(x, 0.65, 0.1) + bump(x, 0.97, 0.006);
  const layers = [...velocityLayers(velocity, 1, cells), { thickness: Infinity, conductivity: 1 / 2 }];
  const samples = Array.from({ length: 1500 }, (_, i) => complex(0, ((i + 0.5) * top) / 1500)).map((s) => ({
    s,
    value: layeredResponse(layers, s),
    weight: 1,
  }));
  const start = Array.from({ length: pairs }, (_, j) => complex(-0.01 * top, (top * (j + 0.5)) / pairs));
  const { modes, misfit } = vectorFit(samples, start, 3);
  const ladder = ladderOf(modes);
  const position = nodesOf(Array(cells).fill(1 / cells));
  const mass = {
    position,
    value: nodesOf(position.slice(1).map((x) => velocity(x - 0.5 / cells) ** -2 / cells)),
  };
  const found = kreinMass(ladder);
  const massErrors = found.value.map((value, j) => Math.abs(value - valueAlong(mass, found.position[j])));
  const { primary, dual } = kreinLosses(ladder);
  const losses = primary.value.map((loss, j) => Math.max(Math.abs(loss), Math.abs(dual.value[j])));
  const row = (quantity: string) => ({
    source,
    quantity: `Open domain, ${pairs} pairs: ${quantity}`,
  });
  record({ ...row('misfit after three iterations'), published: 1e-11, ours: misfit, atMost: 1e-11 });
  record({
    ...row('largest error of the mass, over the total'),
    published: 'well recovered',
    ours: Math.max(...massErrors) / mass.value[cells],
  });
  record({
    ...row('largest loss in the first nine tenths of the cells, over the largest of all'),
    published: 'almost vanishes',
    ours: Math.max(...losses.slice(0, Math.floor(0.9 * losses.length))) / Math.max(...losses),
    atMost: 0.1,
  });
});

describe('rom-embedding', () => {
  const closed = (depth: number) => 2000 + 1000 * bump(depth, 1000, 250);

  it('finds the velocity of a closed medium on both grids', async () => {
    const run = await runExample('closed-embedding');
    ['primary nodes', 'dual nodes', 'Krein string'].forEach((name, series) =>
      record({
        source,
        quantity: `closed-embedding: largest relative error of the velocity, ${name}`,
        ours: largestError(curve(run, 'velocity', series), closed),
        atMost: 0.025,
      }),
    );
    await expect(runJob({ ...run.job, surfaceVelocity: 3000, poles: 36 }, run.folder)).rejects.toThrow(
      /that of 2000 m\/s at the surface/,
    );
  });

  it('finds the velocity over an open bottom, and will not take it for a closed one', async () => {
    const run = await runExample('open-embedding');
    const open = (depth: number) => 2000 + 600 * bump(depth, 600, 200) - 400 * bump(depth, 1300, 200);
    const row = (name: string) => ({
      source,
      quantity: `open-embedding: largest relative error of the velocity, ${name}`,
    });
    record({
      ...row('lossless medium'),
      ours: largestError(curve(run, 'velocity', 0), open, 1900),
      atMost: 0.01,
    });
    record({
      ...row('Krein-Nudelman string'),
      ours: largestError(curve(run, 'velocity', 1), open),
      atMost: 0.1,
    });
    expect(run.metrics.depth).toBeGreaterThan(1900);
    await expect(runJob({ ...run.job, bottom: 'closed', poles: 36 }, run.folder)).rejects.toThrow(
      /Set bottom to open/,
    );
  });
});
