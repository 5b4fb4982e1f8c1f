/** `transient-em` against closed forms, and on the papers' cases. */
import { join } from 'node:path';
import { test } from 'vitest';
import { depthAxis, distanceAxis } from '../../core/data/grid';
import { crosslineAxis, volumeFrom } from '../../core/data/volume';
import { VACUUM_PERMITTIVITY } from '../../core/em/constants';
import { writeVolume } from '../../core/formats/write';
import { add, scale } from '../../core/numerics/complex';
import type { Law } from '../em/closed-forms';
import { debyeLaw, dispersiveDecay, halfSpaceDecay, seabedDecay, wholeSpaceDecay } from '../em/closed-forms';
import { decayOfJob, greatestError, TWO_RELAXATIONS, uniformCore, wholeSpaceJob } from '../em/jobs';
import { rowsOf } from '../reduction/jobs';
import { runExample, runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { validationTable } from '../support/validation';
import { relativeError as misfit } from '../support/waves';

const record = validationTable('transient-em');
const EXACT = 'Closed form';
const KINDS = ['electric', 'magnetic'] as const;

/** Writes a volume of cubic cells about the z axis, and returns its name. */
function volumeIn(
  folder: string,
  name: string,
  [across, down]: number[],
  step: number,
  top: number,
  valueAt: (x: number, y: number, z: number) => number,
): string {
  const first = (-step * (across - 1)) / 2;
  const shape = {
    x: distanceAxis(across, step, first),
    y: crosslineAxis(across, step, first),
    z: depthAxis(down, step, top + step / 2),
  };
  writeVolume(join(folder, `${name}.rsf`), volumeFrom(shape, valueAt));
  return `${name}.rsf`;
}

test.each(KINDS)('a %s dipole in a whole space', async (kind) => {
  const { times, values } = await decayOfJob({ ...wholeSpaceJob(kind, 8), padding: 6 });
  const ours = greatestError(
    values,
    times.map((time) => wholeSpaceDecay(kind, 40, 1, time)),
  );
  record({
    source: EXACT,
    quantity: `Whole-space ${kind} dipole on 20³ cells, greatest error`,
    ours,
    atMost: 0.05,
  });
});

// Along the beds' normal a loop senses only their plane. A wire senses the conductivity across them, times √(σₕ / σᵥ).
test.each(KINDS.flatMap((kind) => ['yee', 'lebedev'].map((grid) => [kind, grid] as const)))(
  'a %s dipole across tilted beds on the %s grid',
  async (kind, grid) => {
    const job = { ...wholeSpaceJob(kind, 6, 50), anisotropy: { normal: 0.25, dip: -40 }, padding: 6, grid };
    const { times, values } = await decayOfJob(job);
    const exact = times.map((time) =>
      kind === 'magnetic' ? wholeSpaceDecay(kind, 40, 1, time) : 2 * wholeSpaceDecay(kind, 40, 0.25, time),
    );
    const quantity = `The ${kind} dipole across beds of anisotropy 4 that dip 40°, grid ${grid}`;
    record({ source: EXACT, quantity, ours: greatestError(values, exact), atMost: 0.05 });
  },
);

test('loops on a half-space under air', async () => {
  const folder = scratchFolder();
  const conductivity = volumeIn(folder, 'sigma', [8, 8], 12.5, -25, (_x, _y, z) => Number(z > 0));
  const { times, values } = await decayOfJob(
    { ...wholeSpaceJob('magnetic', 8), conductivity, padding: 7 },
    folder,
  );
  const ours = greatestError(
    values,
    times.map((time) => halfSpaceDecay(40, 1, time)),
  );
  record({ source: EXACT, quantity: 'Loops on a half-space under air, greatest error', ours, atMost: 0.05 });
});

test('dispersive whole spaces', async () => {
  // The stored charge leaves a near field, which takes eight cells between the dipoles.
  const job = { ...wholeSpaceJob('electric', 8), conductivity: uniformCore(1, 10, 50), padding: 7 };
  const relaxing = await decayOfJob({ ...job, polarisation: TWO_RELAXATIONS });
  const { times } = relaxing;
  record({
    source: EXACT,
    quantity: 'Wire in a whole space with two relaxations, error',
    ours: misfit(relaxing.values, dispersiveDecay('electric', 40, debyeLaw(1, TWO_RELAXATIONS), times)),
    atMost: 0.05,
  });

  const permittivity = 3e6;
  const displaced: Law = (s) => add(debyeLaw(1)(s), scale(s, permittivity * VACUUM_PERMITTIVITY));
  const change = (one: number[], other: number[]) => one.map((value, i) => value / other[i] - 1);
  const [plain, dielectric] = [
    await decayOfJob({ ...job, tolerance: 1e-5 }),
    await decayOfJob({ ...job, permittivity, tolerance: 1e-5 }),
  ];
  const exact = change(
    dispersiveDecay('electric', 40, displaced, times),
    dispersiveDecay('electric', 40, debyeLaw(1), times),
  );
  record({
    source: EXACT,
    quantity: 'The change that displacement currents make, error',
    ours: misfit(change(dielectric.values, plain.values), exact),
    atMost: 0.05,
  });
});

test('induced polarisation', async () => {
  const source = 'Zaslavsky and Druskin (2010)';
  const body = await runExample('polarised-body');
  const plain = await runJob({ ...body.job, polarisation: [] }, body.folder);
  record({
    source,
    quantity: 'Changes of sign over a chargeable body',
    published: 'reverses',
    ours: body.metrics.reversals[0].length,
    atLeast: 1,
  });
  record({
    source,
    quantity: 'The same without chargeability',
    published: 0,
    ours: plain.metrics.reversals[0].length,
    atMost: 0,
  });
  const first = (run: typeof plain) => rowsOf(run, 'responses')[0][3];
  record({
    source,
    quantity: 'Ratio of the two at 0.01 τ',
    published: 'they agree for t ≪ τ',
    ours: first(body) / first(plain),
    atLeast: 0.95,
    atMost: 1.05,
  });

  // The same layers without sides have an exact solution. The body's stored charge already shows in it at 0.02 τ.
  const folder = scratchFolder();
  const layers = (name: string, [water, rock, layer]: number[]) =>
    volumeIn(folder, name, [10, 21], 25, -100, (_x, _y, z) =>
      z < 0 ? water : z > 100 && z < 400 ? layer : rock,
    );
  const job = {
    ...body.job,
    conductivity: layers('sigma', [3, 1, 0.5]),
    times: { from: 0.02, to: 2, count: 41 },
    padding: 8,
  };
  const polarised = await decayOfJob(
    { ...job, polarisation: [{ chargeability: layers('eta', [0, 0, 0.5]), timeConstant: 1 }] },
    folder,
  );
  const inductive = await decayOfJob({ ...job, polarisation: [] }, folder);
  const [exactPolarised, exactInductive] = [0.5, 0].map((chargeability) => {
    const layer = { law: debyeLaw(0.5, [{ chargeability, timeConstant: 1 }]), thickness: 300 };
    return seabedDecay(
      { water: 3, height: 50, layers: [{ law: debyeLaw(1), thickness: 100 }, layer], basement: debyeLaw(1) },
      polarised.times,
    );
  });
  const ratio = exactPolarised[0] / exactInductive[0];
  const reversal = polarised.times[exactPolarised.findIndex((value) => value < 0)] / 10 ** 0.025;
  for (const [quantity, exact, ours, share] of [
    [
      'Chargeable layer, ratio to the plain decay at 0.02 τ',
      ratio,
      polarised.values[0] / inductive.values[0],
      0.01,
    ],
    ['Chargeable layer, time of the reversal (s)', reversal, polarised.metrics.reversals[0][0], 0.13],
    ['Chargeable layer, field at 2 τ over the exact one', 1, polarised.values[40] / exactPolarised[40], 0.1],
  ] as const) {
    record({
      source: 'Hankel integral',
      quantity,
      published: Number(exact.toPrecision(3)),
      ours,
      atLeast: Number(((1 - share) * exact).toPrecision(3)),
      atMost: Number(((1 + share) * exact).toPrecision(3)),
    });
  }
});

test('the anisotropic cube', async () => {
  const source = 'Zimmerling et al. (2018)';
  const folder = scratchFolder();
  const property = (name: string, inside: number) =>
    volumeIn(folder, name, [8, 8], 25, -25, (x, y, z) =>
      z < 0 ? 0 : Math.max(Math.abs(x), Math.abs(y), Math.abs(z - 100)) < 50 ? inside : 1,
    );
  const job = {
    method: 'transient-em',
    conductivity: property('sigma', 0.01),
    anisotropy: { strike: property('strike', 0.04), normal: property('normal', 0.02), dip: 30, azimuth: 15 },
    sources: { type: 'magnetic', x: -25, z: 0 },
    receivers: { type: 'magnetic', x: 25, z: 0 },
    times: { from: 1e-3, to: 0.1, count: 21 },
    padding: 6,
  };
  const rational = await decayOfJob({ ...job, tolerance: 1e-4 }, folder);
  const polynomial = await decayOfJob({ ...job, subspace: 'polynomial', tolerance: 1e-5 }, folder);
  const lebedev = await decayOfJob({ ...job, grid: 'lebedev' }, folder);
  record({
    source,
    quantity: 'Anisotropic cube on 20³ cells, rational against polynomial',
    published: 1e-4,
    ours: greatestError(rational.values, polynomial.values),
    atMost: 1e-4,
  });
  record({ source, quantity: 'Shifts for that', published: 33, ours: rational.metrics.order, atMost: 40 });
  record({
    source,
    quantity: 'Lanczos steps, to a change of 1e-5',
    published: '18700 for 1e-4',
    ours: polynomial.metrics.order,
  });
  record({
    source,
    quantity: 'Yee’s grid against Lebedev’s',
    published: '0.03 between two homogenisations',
    ours: misfit(rational.values, lebedev.values),
  });
});
