import { test } from 'vitest';
import { valueAt } from '../../core/data/grid';
import { runExample } from '../support/jobs';
import { validationTable } from '../support/validation';

const record = validationTable('joint-salt');
const source = 'Treister and Haber (2017), on a smaller salt model';

/** The paper's. After the example's single sweep, the misfits have not settled. */
const sweeps = 3;

test('the strategies rank as in the paper', async () => {
  const changes = { strategies: ['joint', 'sequential', 'fwi', 'tomography'], sweeps };
  const { metrics, grid } = await runExample('salt-joint-fwi', changes);
  const { start, joint, sequential, fwi, tomography } = metrics;
  for (const [name, { modelError }] of Object.entries({
    'the start': start,
    'tomography alone': tomography,
    'FWI alone': fwi,
  })) {
    record({ source, quantity: `Model error of ${name}, %`, ours: 100 * modelError });
  }
  record({
    source,
    quantity: 'Model error of tomography then FWI, %',
    ours: 100 * sequential.modelError,
    atMost: Number((100 * fwi.modelError).toFixed(2)),
  });
  record({
    source,
    quantity: 'Model error of the joint inversion, %',
    ours: 100 * joint.modelError,
    atMost: Number((100 * sequential.modelError).toFixed(2)),
  });
  for (const [key, name] of [
    ['pickRms', 'Pick residual'],
    ['waveformMisfit', 'Waveform misfit'],
  ]) {
    record({
      source,
      quantity: `${name}: joint over tomography then FWI`,
      published: 'below 1',
      ours: joint[key] / sequential[key],
      atMost: 1,
    });
    record({
      source,
      quantity: `${name}: tomography then FWI over FWI alone`,
      published: 'below 1',
      ours: sequential[key] / fwi[key],
      atMost: 1,
    });
  }
  record({
    source,
    quantity: 'Joint velocity in the slow zone under the salt (2305 in truth), m/s',
    ours: valueAt(grid('velocity'), 3600, 1450),
    atMost: 2600,
    missed: 'With only two frequencies the slow zone is there, but about 300 m too deep.',
  });
});

test('at the default vertical weight', async () => {
  const changes = { strategies: ['sequential', 'fwi'], verticalWeight: 0.5, sweeps };
  const { sequential, fwi } = (await runExample('salt-joint-fwi', changes)).metrics;
  const pair = 'at a vertical weight of 0.5, not 0.25: tomography then FWI over FWI alone';
  record({
    source,
    quantity: `Model error ${pair}`,
    ours: sequential.modelError / fwi.modelError,
    atMost: 1,
  });
  record({
    source,
    quantity: `Waveform misfit ${pair}`,
    published: 'below 1',
    ours: sequential.waveformMisfit / fwi.waveformMisfit,
    atMost: 1,
    missed: 'Tomography smears the salt downwards, and the waveforms undo that only slowly.',
  });
});
