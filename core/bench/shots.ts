/** The cases that speed is stated on. */
import type { Grid } from '../data/grid';
import { axisEnd, depthAxis, distanceAxis, timeAxis } from '../data/grid';
import type { Gather } from '../data/survey';
import { ricker } from '../data/wavelet';
import { saltModel } from '../examples/salt';
import type { RtmSettings } from '../imaging/rtm-plan';
import { resampledVelocity } from '../processing/model-building';
import type { Device } from '../stencil/device';
import { modellingTiming, modelShot } from '../wave/shot';

/** A plain migration, with the whole model as its aperture and every snapshot kept. */
export const ZLCCIC: Omit<RtmSettings, 'medium' | 'scheme' | 'wavelet' | 'time'> = {
  conditions: ['zlccic'],
  directWave: 'mute',
  normalise: false,
  window: 3,
  aperture: Infinity,
  taper: 0.05,
  historyBudget: Infinity,
};

/** The salt section on any grid, stretched to fit and from 1500 to 5500 m/s like Marmousi. */
export function benchModel(nx: number, nz: number, spacing: number): Grid {
  const salt = saltModel();
  const { values } = resampledVelocity(salt, {
    x: distanceAxis(nx, axisEnd(salt.x) / (nx - 1)),
    z: depthAxis(nz, axisEnd(salt.z) / (nz - 1)),
  });
  return {
    x: distanceAxis(nx, spacing),
    z: depthAxis(nz, spacing),
    values: values.map((velocity) => 1500 + ((velocity - 1500) * 4000) / 2700),
  };
}

/** One shot of Gao et al. (2025): 663 by 234 nodes at 6.25 m, order 8, 6000 steps of 0.5 ms at 20 Hz. */
export function paperShot(device: Device): { settings: RtmSettings; gather: Gather } {
  const medium = { velocity: benchModel(663, 234, 6.25), top: 'absorbing' as const };
  const scheme = { order: 8, timeStep: 0.0005, absorbing: { cells: 20, velocity: 5500, frequency: 20 } };
  const wavelet = ricker(20, 0.0625);
  const time = timeAxis(1501, 0.002);
  const spread = {
    id: 1,
    source: { x: 331 * 6.25, z: 12.5 },
    receivers: Array.from({ length: 663 }, (_, i) => ({ x: 6.25 * i, z: 12.5 })),
  };
  const samples = modelShot(
    device,
    { medium, scheme, spread },
    modellingTiming(wavelet, time, scheme.timeStep),
  ) as Float32Array;
  return {
    gather: { ...spread, time, samples },
    settings: { medium, scheme, wavelet, time, ...ZLCCIC },
  };
}
