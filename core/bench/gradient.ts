/** One shot's FWI gradient against its zlccic migration, on one grid and with one time step. */
import { timeAxis } from '../data/grid';
import type { Gather } from '../data/survey';
import { ricker } from '../data/wavelet';
import { saltModel } from '../examples/salt';
import { createMigrator } from '../imaging/rtm';
import { passbandOf } from '../inversion/selection';
import type { ShotSettings } from '../inversion/shot-misfit';
import { shotMisfit } from '../inversion/shot-misfit';
import { smoothedVelocity } from '../processing/smoothing';
import { openDevice } from '../stencil/device';
import { bornTiming } from '../wave/born-timing';
import { chooseTimeStep } from '../wave/checks';
import type { Medium } from '../wave/medium';
import { modellingTiming, modelShot } from '../wave/shot';
import type { Benchmark } from './benchmark';
import { leastSeconds } from './benchmark';
import { ZLCCIC } from './shots';

export const gradientBenchmark: Benchmark = {
  id: 'gradient',
  title: 'The FWI gradient of one shot',
  async run({ backend, report }) {
    const device = await openDevice({ backend });
    const truth: Medium = { velocity: saltModel(), top: 'absorbing' };
    const medium = { ...truth, velocity: smoothedVelocity(truth.velocity, 100) };
    const [wavelet, time] = [ricker(15), timeAxis(651, 0.004)];
    const timeStep = chooseTimeStep(truth, 8, wavelet);
    const scheme = { order: 8, timeStep, absorbing: { cells: 20, velocity: 4200, frequency: 15 } };
    const receivers = Array.from({ length: 241 }, (_, i) => ({ x: 600 + 20 * i, z: 20 }));
    const spread = { id: 1, source: { x: 3000, z: 20 }, receivers };
    const samples = modelShot(
      device,
      { medium: truth, scheme, spread },
      modellingTiming(wavelet, time, timeStep),
    );
    const gather = (): Gather => ({ ...spread, time, samples: new Float32Array(samples) });

    const migrate = createMigrator(device, { medium, scheme, wavelet, time, ...ZLCCIC });
    const band = passbandOf({}, wavelet, time);
    const settings: ShotSettings = {
      medium,
      scheme,
      band,
      timing: bornTiming(wavelet, time, timeStep, band),
      criterion: {
        selection: {},
        weights: { offsetPower: 0.25, timePower: 0, balance: 'none' },
        source: 'scale',
        misfit: 'l2',
      },
    };
    const [migration, gradient, fromBoundaries] = leastSeconds([
      () => migrate(gather(), 0),
      () => shotMisfit(device, settings, gather(), { gradient: true }),
      () => shotMisfit(device, { ...settings, history: 'boundaries' }, gather(), { gradient: true }),
    ]);
    const unit = 'zlccic migrations';
    report({
      title: 'Misfit and gradient, whole band',
      value: gradient / migration,
      unit,
      seconds: gradient,
      target: { atMost: 1.3 },
    });
    report({
      title: 'The same from saved boundaries',
      value: fromBoundaries / migration,
      unit,
      seconds: fromBoundaries,
    });
  },
};
