import { describe, it } from 'vitest';
import { timeAxis } from '../../core/data/grid';
import { largestMagnitude } from '../../core/data/statistics';
import { openDevice } from '../../core/stencil/device';
import { shoot, uniform } from '../support/elastic';
import { validationTable } from '../support/validation';
import { modelOf, relativeError, testDevice } from '../support/waves';

const record = validationTable('elastic');
const source = 'The elastic propagator';

describe('the elastic propagator', () => {
  it.each([
    ['a fluid', () => 0],
    ['a stiff solid', () => 1700],
    ['a slow layer, which guides backward waves', (z: number) => (z < 40 ? 400 : 1100)],
  ])('stays stable for 10,000 steps in %s', async (name, vs) => {
    const medium = { ...uniform('free'), shearVelocity: modelOf(81, 51, 6, 5, (_, z) => vs(z)) };
    const { z } = shoot(
      await testDevice(),
      medium,
      'z',
      { x: 50, z: 0 },
      { x: 100, z: 0 },
      timeAxis(700, 0.02),
    );
    const ours = largestMagnitude(z.subarray(600)) / largestMagnitude(z);
    record({ source, quantity: `Share of the peak left after 12 s in ${name}`, ours, atMost: 0.01 });
  });

  it('gives the same on both back ends', async () => {
    const devices = [await testDevice(), await openDevice({ backend: 'wasm' })];
    const [best, portable] = devices.map(
      (device) => shoot(device, uniform('free'), 'x', { x: 101, z: 0 }, { x: 322, z: 8 }).z,
    );
    const ours = relativeError(portable, best);
    record({ source, quantity: 'Difference between the two back ends', ours, atMost: 1e-3 });
  });
});
