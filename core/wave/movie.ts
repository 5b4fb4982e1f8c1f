import type { Axis } from '../data/grid';
import { timeAxis } from '../data/grid';
import type { FramesOutput } from '../data/outputs';
import type { Wavelet } from '../data/wavelet';
import type { Device } from '../stencil/device';
import { onModel } from './layout';
import type { ShotOptions } from './shot';
import { openShot } from './shot';
import { clockFor, solverWavelet } from './time-transfer';

/** Snapshots of a shot's field over the whole model, evenly spaced until about the end of `time`. */
export function shotMovie(
  device: Device,
  options: Omit<ShotOptions, 'clock'>,
  wavelet: Wavelet,
  { time, frames }: { time: Axis; frames: number },
): Pick<FramesOutput, 'x' | 'z' | 'along' | 'values'> {
  const { x, z } = options.medium.velocity;
  const clock = clockFor(wavelet, time, options.scheme.timeStep);
  const interval = Math.max(1, Math.floor((clock.count - 1) / frames));
  const count = Math.min(frames, clock.count - 1);
  const values = new Float32Array(count * x.count * z.count);
  device.scoped(() => {
    const shot = openShot(device, { ...options, clock, everywhere: true });
    const field = shot.sourceField(solverWavelet(wavelet, clock));
    for (let frame = 0; frame < count; frame++) {
      field.run([], frame * interval, interval);
      const pressure = onModel(shot.propagator.layout, field.pressure((frame + 1) * interval));
      values.set(device.download(pressure, x.count, z.count), frame * x.count * z.count);
    }
  });
  return {
    x,
    z,
    values,
    along: timeAxis(count, interval * clock.step, clock.origin + interval * clock.step),
  };
}
