/** Shots under a free surface for the ROM's examples, which `model` cannot make where the other edges reflect too. */
import type { Axis, Grid, Point } from '../../data/grid';
import { extent } from '../../data/statistics';
import type { Spread, Survey } from '../../data/survey';
import type { Wavelet } from '../../data/wavelet';
import type { Experiment } from '../../rom/inversion/response';
import { mediumOf } from '../../rom/inversion/response';
import { chooseBackend, openDevice } from '../../stencil/device';
import { chooseTimeStep } from '../../wave/checks';
import { modellingTiming, modelShot } from '../../wave/shot';

export function stationLine(first: number, step: number, count: number, z: number): Point[] {
  return Array.from({ length: count }, (_, i) => ({ x: first + i * step, z }));
}

export function colocated(sensors: Point[]): Spread[] {
  return sensors.map((source, i) => ({ id: i + 1, source, receivers: sensors }));
}

export interface SyntheticOptions extends Pick<Experiment, 'edges'> {
  spreads: Spread[];
  wavelet: Wavelet;
  time: Axis;
}

/** Each shot is modelled when it is read. */
export async function syntheticSurvey(
  velocity: Grid,
  { spreads, wavelet, time, edges }: SyntheticOptions,
): Promise<Survey> {
  const device = await openDevice({ backend: (await chooseBackend()).backend, precision: 'f64' });
  const order = 8;
  const timeStep = chooseTimeStep({ velocity, top: 'free' }, order, wavelet);
  const absorbing = { cells: 20, velocity: extent(velocity.values)[1], frequency: wavelet.peakFrequency };
  const shared = {
    medium: mediumOf({ top: 'free', edges }, velocity),
    scheme: { order, timeStep, absorbing },
    everywhere: true,
  };
  const timing = modellingTiming(wavelet, time, timeStep);
  return {
    time,
    spreads,
    read: (shot) => ({
      ...spreads[shot],
      time,
      samples: Float32Array.from(modelShot(device, { ...shared, spread: spreads[shot] }, timing)),
    }),
  };
}
