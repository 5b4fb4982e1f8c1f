/** Removing the wave that runs straight from source to receiver, which images as noise near the surface. */
import { coordinate } from '../data/grid';
import { dot } from '../data/statistics';
import type { Gather, Samples, Station } from '../data/survey';
import { trace } from '../data/survey';
import type { Wavelet } from '../data/wavelet';
import { separation } from '../traveltime/space';
import type { Medium } from '../wave/medium';
import { propertyAt } from '../wave/medium';

/** In periods after the direct wave's peak: silence until the first, full amplitude from the second. */
const MUTE_PERIODS = [1.1, 1.9];

function straightRayTime(medium: Medium, from: Station, to: Station): number {
  const { velocity } = medium;
  const length = separation(from, to);
  const pieces = Math.min(32, Math.ceil(length / velocity.x.step) + 1);
  let slowness = 0;
  for (let i = 0.5; i < pieces; i++) {
    const along = (axis: 'x' | 'y' | 'z'): number =>
      (from[axis] ?? 0) + (((to[axis] ?? 0) - (from[axis] ?? 0)) * i) / pieces;
    const point = { x: along('x'), y: along('y'), z: along('z') };
    slowness += 1 / propertyAt(medium, velocity, point);
  }
  return (length * slowness) / pieces;
}

/** Silences each trace until the direct wave has passed. Diving waves, which come earlier, go with it. */
export function muteDirectWave(gather: Gather, medium: Medium, wavelet: Wavelet): void {
  gather.receivers.forEach((receiver, r) => {
    const peak = straightRayTime(medium, gather.source, receiver) + wavelet.delay;
    const [start, end] = MUTE_PERIODS.map((periods) => peak + periods / wavelet.peakFrequency);
    const samples = trace(gather, r);
    for (let i = 0; i < samples.length && coordinate(gather.time, i) < end; i++) {
      const opened = (coordinate(gather.time, i) - start) / (end - start);
      samples[i] *= opened > 0 ? Math.sin((Math.PI / 2) * opened) ** 2 : 0;
    }
  });
}

/** Subtracts traces modelled in the migration velocity, scaled to fit, since the data's units are unknown. */
export function subtractDirectWave({ samples }: Gather, modelled: Samples): void {
  const scale = dot(samples, modelled) / (dot(modelled, modelled) || 1);
  for (let i = 0; i < samples.length; i++) samples[i] -= scale * modelled[i];
}
