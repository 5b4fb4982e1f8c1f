import type { Point } from '../../core/data/grid';
import { coordinates, timeAxis } from '../../core/data/grid';
import { largestMagnitude } from '../../core/data/statistics';
import { ricker } from '../../core/data/wavelet';
import type { Device } from '../../core/stencil/device';
import type { Medium } from '../../core/wave/medium';
import { modellingTiming, modelShot, openShot } from '../../core/wave/shot';
import { fastestVelocity, stabilityLimit } from '../../core/wave/stability';
import { solverWavelet } from '../../core/wave/time-transfer';
import { analyticTrace, modelOf, relativeError, schemeOf } from '../support/waves';

export function schemeFor(medium: Medium, { order = 8, share = 0.9, frequency = 15 } = {}) {
  const fastest = largestMagnitude(fastestVelocity(medium).values);
  return schemeOf(order, share * stabilityLimit(medium, order), fastest, frequency);
}

/** The traces of a Ricker wavelet that peaks at 0.1 s, every 2 ms. */
export function record(device: Device, medium: Medium, source: Point, receivers: Point[], options = {}) {
  const { duration, everywhere, frequency } = { duration: 0.8, everywhere: false, frequency: 15, ...options };
  const time = timeAxis(Math.round(duration / 0.002) + 1, 0.002);
  const scheme = schemeFor(medium, options);
  const spread = { id: 1, source, receivers };
  const timing = modellingTiming(ricker(frequency, 0.1), time, scheme.timeStep);
  const traces = modelShot(device, { medium, scheme, spread, everywhere }, timing);
  const each = receivers.map((_, r) => traces.subarray(r * time.count, (r + 1) * time.count));
  return { times: coordinates(time), traces, each };
}

/** The largest pressure anywhere, after each of `parts` runs of `steps`, at the largest time step allowed. */
export function peaksOverTime(
  device: Device,
  medium: Medium,
  source: Point,
  { steps, parts = 2, frequency = 15 }: { steps: number; parts?: number; frequency?: number },
) {
  const scheme = schemeFor(medium, { share: 0.98, frequency });
  const clock = { ...timeAxis(steps * parts, scheme.timeStep), anchor: 1.5 / frequency };
  return device.scoped(() => {
    const spread = { id: 1, source, receivers: [] };
    const shot = openShot(device, { medium, scheme, clock, spread, everywhere: true });
    const field = shot.sourceField(solverWavelet(ricker(frequency, clock.anchor), clock));
    return Array.from({ length: parts }, (_, i) => {
      field.run([], i * steps, steps);
      return largestMagnitude(field.pressure(0).values);
    });
  });
}

/**
 * The worst error of seven traces under a tilted plane, against the source and, under a free top, minus its mirror
 * image. There are 20 points per peak wavelength, and the stations are 15 to 420 m deep.
 */
export function tiltedPlaneError(
  device: Device,
  { degrees = 20, order = 8, top = 'free' as Medium['top'], grid = 'mapped' as 'mapped' | 'staircase' },
) {
  const slope = Math.tan((degrees * Math.PI) / 180);
  const below = (x: number, depth: number) => ({ x, z: 5 + slope * x + depth });
  const ground = Float64Array.from({ length: 201 }, (_, i) => below(10 * i, 0).z);
  const velocity = modelOf(201, 45 + (grid === 'mapped' ? 0 : Math.ceil(200 * slope)), 10, 10, () => 2000);
  const source = below(1003, 54);
  const receivers = [
    [500, 15],
    [1500, 15],
    [500, 100],
    [1500, 100],
    [1000, 420],
    [700, 400],
    [1300, 400],
  ].map(([x, depth]) => below(x, depth));
  const drop = (2 * 54) / (1 + slope ** 2);
  const image = { x: source.x + slope * drop, z: source.z - drop };
  const options = { order, frequency: 10, duration: 0.6 };
  const { times, each } = record(
    device,
    { velocity, top, topography: { ground, grid } },
    source,
    receivers,
    options,
  );
  const errors = receivers.map((receiver, r) => {
    const [direct, ghost] = [source, image].map((from) =>
      analyticTrace(from, receiver, 2000, 10, 0.1, times),
    );
    return relativeError(each[r], top === 'free' ? direct.map((value, i) => value - ghost[i]) : direct);
  });
  return Math.max(...errors);
}
