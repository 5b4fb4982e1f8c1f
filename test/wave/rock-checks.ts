/** Measurements of anisotropic and attenuated waves against closed forms. */
import { extent } from '../../core/data/statistics';
import { ricker } from '../../core/data/wavelet';
import type { Device } from '../../core/stencil/device';
import type { Medium } from '../../core/wave/medium';
import { modelOf } from '../support/waves';
import { record } from './shots';

/** The exact acoustic P phase velocity (Alkhalifah, 1998), over that along the axis. */
function phaseVelocity(epsilon: number, delta: number, angle: number) {
  const stretch = 1 + 2 * epsilon * Math.sin(angle) ** 2;
  return Math.sqrt(
    (stretch + Math.sqrt(stretch ** 2 - 2 * (epsilon - delta) * Math.sin(2 * angle) ** 2)) / 2,
  );
}

/** A wavefront is the envelope of its plane waves, so a point's time is the latest of theirs. */
export function ttiTime(x: number, z: number, { velocity = 2000, epsilon = 0.25, delta = 0.05, tilt = 0 }) {
  const times = Array.from({ length: 1440 }, (_, i) => {
    const angle = (i * Math.PI) / 720;
    const speed = velocity * phaseVelocity(epsilon, delta, angle - (tilt * Math.PI) / 180);
    return (x * Math.sin(angle) + z * Math.cos(angle)) / speed;
  });
  return extent(times)[1];
}

function peakTime(trace: Float32Array | Float64Array) {
  const i = trace.indexOf(extent(trace)[1]);
  return 0.002 * (i + (trace[i + 1] - trace[i - 1]) / (2 * (2 * trace[i] - trace[i - 1] - trace[i + 1])));
}

/** The worst relative error of the time from 300 to 700 m, in twelve directions. */
export function ttiArrivalError(device: Device, tilt: number) {
  const filled = (value: number) => modelOf(151, 151, 10, 10, () => value);
  const anisotropy = { epsilon: filled(0.25), delta: filled(0.05), tilt: filled(tilt) };
  const ways = Array.from({ length: 12 }, (_, i) => [
    Math.sin((i * Math.PI) / 12),
    Math.cos((i * Math.PI) / 12),
  ]);
  const receivers = ways.flatMap(([x, z]) =>
    [300, 700].map((range) => ({ x: 750 + range * x, z: 750 + range * z })),
  );
  const medium: Medium = { velocity: filled(2000), anisotropy, top: 'absorbing' };
  const peaks = record(device, medium, { x: 750, z: 750 }, receivers, { duration: 0.55 }).each.map(peakTime);
  return Math.max(
    ...ways.map(([x, z], i) =>
      Math.abs((peaks[2 * i + 1] - peaks[2 * i]) / ttiTime(400 * x, 400 * z, { tilt }) - 1),
    ),
  );
}

export const attenuationOf = (quality: Medium['velocity']): Medium['attenuation'] => ({
  quality,
  frequency: 15,
  band: [15 / 4, ricker(15).maxFrequency],
});

/**
 * The worst relative errors from 6 to 34 Hz of Q and of the phase velocity, as the spectral ratio of a trace to its
 * lossless twin gives them, against Kjartansson (1979).
 */
export function constantQErrors(device: Device, quality: number) {
  const filled = (value: number) => modelOf(90, 20, 10, 10, () => value);
  const traveltime = 800 / 2000;
  const [lossless, lossy] = [undefined, attenuationOf(filled(quality))].map((attenuation) => {
    const medium: Medium = { velocity: filled(2000), attenuation, top: 'absorbing' };
    return record(device, medium, { x: 40, z: 100 }, [{ x: 840, z: 100 }], { duration: 1, share: 0.5 })
      .traces;
  });
  const gamma = Math.atan(1 / quality) / Math.PI;
  const errors = [6, 10, 15, 20, 27, 34].map((f) => {
    const omega = 2 * Math.PI * f;
    const [a, b] = [lossless, lossy].map((trace) =>
      [Math.cos, Math.sin].map((wave) =>
        Array.from(trace).reduce((sum, p, i) => sum + p * wave(omega * 0.002 * i), 0),
      ),
    );
    const speedUp = (f / 15) ** gamma;
    // The far field of a line source is k^−½ exp(−i k r), and k has the phase −πγ / 2.
    const delay =
      (Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]) + (Math.PI * gamma) / 4) / omega;
    const decay = Math.log((Math.hypot(...a) * Math.sqrt(speedUp)) / Math.hypot(...b));
    const expected = ((omega * traveltime) / speedUp) * Math.tan((Math.PI * gamma) / 2);
    return [Math.abs(expected / decay - 1), Math.abs(traveltime / (traveltime + delay) / speedUp - 1)];
  });
  return { quality: Math.max(...errors.map(([q]) => q)), velocity: Math.max(...errors.map(([, v]) => v)) };
}
