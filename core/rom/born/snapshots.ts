/**
 * Snapshots of one sensor's wave, and their orthonormal counterparts V = U R⁻¹ and W = Lᵀ V L⁻ᵀ (Borcea et al.,
 * 2018, eqs. 78 and 88). Each is a sum of snapshots, so it is the field at time 0 of signals sent in backwards.
 */
import type { Axis, Grid, Point } from '../../data/grid';
import { axisEnd, timeAxis } from '../../data/grid';
import { largestMagnitude } from '../../data/statistics';
import type { Wavelet } from '../../data/wavelet';
import { abs, complex } from '../../numerics/complex';
import type { Matrix } from '../../numerics/dense';
import { matrixOf, multiply, solve, transpose, zeros } from '../../numerics/dense';
import type { Device } from '../../stencil/device';
import { onModel } from '../../wave/layout';
import type { Medium, Scheme } from '../../wave/medium';
import { openShot } from '../../wave/shot';
import { uploadSignals } from '../../wave/signals';
import { arrayPulse, WATER_LEVEL } from './array';
import { periodOf, waveletTransform } from './shaping';

const FREQUENCIES = 400;

export interface SnapshotOptions {
  medium: Medium;
  scheme: Scheme;
  wavelet: Wavelet;
  sensors: Point[];
  even: Axis;
  /** R⁻¹ and L of this medium's reduced model. */
  orthonormaliser: Matrix;
  factor: Matrix;
  /** Which snapshot, of which sensor. */
  level: number;
  sensor: number;
}

/** For each sensor, −Σ c_j (g′(t − jτ) + g′(t + jτ)), where the spectrum of g is the root of the pulse's. */
function signalsOf(
  { wavelet, sensors, even }: SnapshotOptions,
  coefficients: Matrix,
  clock: Axis,
): Float64Array {
  const omegas = Array.from(
    { length: FREQUENCIES },
    (_, l) => ((l + 0.5) * 1.3 * 2 * Math.PI * wavelet.maxFrequency) / FREQUENCIES,
  );
  const pulse = arrayPulse({ wavelet, quantity: 'pressure' });
  const amplitudes = omegas.map((omega) => abs(waveletTransform(wavelet, complex(0, omega))));
  const peak = Math.max(...amplitudes);
  const slopes = omegas.map((omega, l) => {
    const level = amplitudes[l] / peak;
    return Math.sqrt(omega * abs(pulse(omega, level ** 2 / Math.hypot(level, WATER_LEVEL))));
  });
  const levels = { ...coefficients, rows: coefficients.rows / sensors.length, columns: sensors.length };
  const spectra = multiply(
    levels,
    matrixOf(levels.rows, FREQUENCIES, (j, l) => slopes[l] * Math.cos(omegas[l] * j * even.step)),
    'TN',
  );
  const { re } = multiply(
    spectra,
    matrixOf(FREQUENCIES, clock.count, (l, n) => Math.sin(omegas[l] * n * clock.step)),
  );
  return normalised(re);
}

function normalised<Values extends Float32Array | Float64Array>(values: Values): Values {
  const largest = largestMagnitude(values) || 1;
  return values.map((value) => value / largest) as Values;
}

function pressureOf(device: Device, options: SnapshotOptions, coefficients: Matrix): Grid {
  const { medium, scheme, wavelet, sensors, even } = options;
  const { x, z } = medium.velocity;
  const steps = Math.ceil((axisEnd(even) / 2 + 3 * periodOf(wavelet)) / scheme.timeStep);
  const clock = { ...timeAxis(steps, scheme.timeStep), anchor: 0 };
  return device.scoped(() => {
    const spread = { id: 1, source: sensors[0], receivers: sensors };
    const shot = openShot(device, { medium, scheme, clock, spread, everywhere: true });
    const field = shot.receiverField(
      uploadSignals(device, signalsOf(options, coefficients, clock), sensors.length),
    );
    field.run([], steps - 1, steps - 1);
    return {
      x,
      z,
      values: new Float32Array(
        device.download(onModel(shot.propagator.layout, field.pressure(0)), x.count, z.count),
      ),
    };
  });
}

/** Each over the root of the density, and with a peak of 1. Of the dual one, a vector, the vertical part. */
export function snapshotsOf(
  device: Device,
  options: SnapshotOptions,
): Record<'primary' | 'orthonormal' | 'dual', Grid> {
  const { medium, sensors, orthonormaliser, factor, level, sensor } = options;
  const unit = zeros(factor.rows, 1);
  unit.re[level * sensors.length + sensor] = 1;
  const balanced = (grid: Grid): Grid => ({
    ...grid,
    values: normalised(grid.values.map((value, i) => value / Math.sqrt(medium.density?.values[i] ?? 1))),
  });
  const potential = pressureOf(device, options, multiply(orthonormaliser, solve(transpose(factor), unit)));
  const { values, z } = potential;
  const slope = values.map((_, i) => (i % z.count && (i + 1) % z.count ? values[i + 1] - values[i - 1] : 0));
  return {
    primary: balanced(pressureOf(device, options, unit)),
    orthonormal: balanced(pressureOf(device, options, multiply(orthonormaliser, unit))),
    dual: balanced({ ...potential, values: slope }),
  };
}
