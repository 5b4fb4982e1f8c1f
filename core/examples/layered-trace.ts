import type { Axis } from '../data/grid';
import { coordinates, timeAxis } from '../data/grid';
import type { Wavelet } from '../data/wavelet';
import { sampledWavelet } from '../data/wavelet';
import type { Complex } from '../numerics/complex';
import { complex, mul } from '../numerics/complex';
import { realFft } from '../numerics/fft';
import { waveletTransform } from '../rom/born/shaping';
import type { Layer } from '../rom/direct/layers';

/** exp(−t² / 2 width²), delayed until it starts from rest. */
export function gaussianPulse(width: number, step: number): Wavelet {
  const half = Math.ceil((6.5 * width) / step);
  const time = timeAxis(2 * half + 1, step);
  return sampledWavelet(
    time,
    Float64Array.from(coordinates(time), (t) => Math.exp(-0.5 * ((t - half * step) / width) ** 2)),
  );
}

/** A wavelet through a transfer function of the Laplace frequency, from time 0. */
export function syntheticTrace(
  transfer: (s: Complex) => Complex,
  wavelet: Wavelet,
  time: Axis,
): Float64Array {
  const fft = realFft(4 * time.count);
  const period = fft.size * time.step;
  const damping = 25 / period;
  const spectrum = new Float64Array(fft.size + 2);
  for (let k = 0; k < Math.min(fft.size / 2, 3 * wavelet.maxFrequency * period); k++) {
    const s = complex(damping, (2 * Math.PI * k) / period);
    ({ re: spectrum[2 * k], im: spectrum[2 * k + 1] } = mul(transfer(s), waveletTransform(wavelet, s)));
  }
  return fft
    .inverse(spectrum)
    .slice(0, time.count)
    .map((value, i) => (value * Math.exp(damping * i * time.step)) / time.step);
}

/** A velocity profile of constant density as `count` layers in traveltime. */
export function velocityLayers(velocity: (depth: number) => number, depth: number, count: number): Layer[] {
  return Array.from({ length: count }, (_, i) => {
    const slowness = 1 / velocity(((i + 0.5) * depth) / count);
    return { thickness: (slowness * depth) / count, conductivity: slowness };
  });
}
