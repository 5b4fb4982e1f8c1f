/**
 * From traces of any wavelet w to even data and back. Reduced models need D(t) = p(t) + p(−t) of a zero-phase
 * pulse whose spectrum is not negative, so traces pass through a filter H, and corrections through its inverse.
 */
import type { Axis } from '../../data/grid';
import { axisEnd, coordinate, coordinates, timeAxis } from '../../data/grid';
import type { Wavelet } from '../../data/wavelet';
import type { Complex } from '../../numerics/complex';
import { abs, complex, div, mul, scale } from '../../numerics/complex';
import type { Matrix } from '../../numerics/dense';
import { add, matrixOf, multiply, scaleColumns } from '../../numerics/dense';

/** What H makes of the wavelet, at an angular frequency where the wavelet has this share of its peak amplitude. */
export type PulseSpectrum = (omega: number, level: number) => Complex;

export interface Sampling {
  /** Of the even data, from time 0. Their count is even. */
  even: Axis;
  /** The part of the record for which they give a correction. */
  output: Axis;
}

export interface Shaping extends Sampling {
  /** The matrix that takes a trace on this axis to its even data. */
  toEven(record: Axis): Matrix;
  /** The matrix that takes a correction of the even data to one of the trace. */
  fromEven: Matrix;
  /** The even data of the pulse's part that lies below the wavelet's band. */
  belowBand: Float64Array;
}

/** In periods: the end of a record that the filter cannot use, and the end of a correction that fades out. */
const FILTER_REACH = 1.25;
const FADE = 0.75;

/** The dominant period, or for a wavelet rich in low frequencies that of a Ricker wavelet with the same top. */
export function periodOf({ peakFrequency, maxFrequency }: Wavelet): number {
  return Math.min(1 / peakFrequency, 2.8 / maxFrequency);
}

export function samplingOf(wavelet: Wavelet, record: Axis, interval: number): Sampling {
  const period = periodOf(wavelet);
  const usable = axisEnd(record) - wavelet.delay - FILTER_REACH * period;
  const even = timeAxis(2 * Math.max(0, Math.floor((usable / interval + 1) / 2)), interval);
  const end = axisEnd(even) - FADE * period + wavelet.delay;
  return {
    even,
    output: { ...record, count: Math.max(0, Math.floor((end - record.origin) / record.step) + 1) },
  };
}

/** ∫ w(t) exp(−st) dt */
export function waveletTransform({ time, samples }: Pick<Wavelet, 'time' | 'samples'>, s: Complex): Complex {
  const sum = complex(0);
  samples.forEach((value, i) => {
    const t = coordinate(time, i);
    const weight = value * time.step * Math.exp(-s.re * t);
    sum.re += weight * Math.cos(s.im * t);
    sum.im -= weight * Math.sin(s.im * t);
  });
  return sum;
}

/** A convolution from samples on an axis to any times, by the midpoint rule on evenly spaced frequencies. */
function filterMatrix(
  omegas: number[],
  response: Complex[],
  from: Axis,
  times: number[],
  folded: boolean,
): Matrix {
  const weight = (2 * omegas[0] * from.step) / Math.PI;
  const sources = coordinates(from);
  const term = (wave: (angle: number) => number, part: keyof Complex): Matrix =>
    multiply(
      matrixOf(times.length, omegas.length, (k, l) => {
        const angle = omegas[l] * times[k];
        const turn = folded ? complex(2 * Math.cos(angle)) : complex(Math.cos(angle), Math.sin(angle));
        return weight * mul(response[l], turn)[part];
      }),
      matrixOf(omegas.length, from.count, (l, j) => wave(omegas[l] * sources[j])),
    );
  return add(term(Math.cos, 're'), term(Math.sin, 'im'));
}

/** Frequencies at which the wavelet is below `waterLevel` times its peak are left as they are. */
export function shapingOf(
  wavelet: Wavelet,
  sampling: Sampling,
  pulse: PulseSpectrum,
  waterLevel: number,
): Shaping {
  const { even, output } = sampling;
  const period = periodOf(wavelet);
  const step = (2 * Math.PI) / (2 * axisEnd(even) + 16 * period);
  const top = Math.min(
    Math.PI / output.step,
    Math.PI / wavelet.time.step,
    4 * Math.PI * wavelet.maxFrequency,
  );
  const omegas = Array.from({ length: Math.floor(top / step) }, (_, l) => (l + 0.5) * step);
  const spectrum = omegas.map((omega) => waveletTransform(wavelet, complex(0, omega)));
  const peak = Math.max(...spectrum.map(abs));
  const levels = spectrum.map((value) => abs(value) / peak);
  const pulses = omegas.map((omega, l) => pulse(omega, Math.hypot(levels[l], waterLevel)));
  const trust = levels.map((level) => level ** 2 / (level ** 2 + waterLevel ** 2));
  const forward = spectrum.map((w, l) => (trust[l] ? scale(div(pulses[l], w), trust[l]) : complex(0)));
  const unaliased = omegas.filter((omega) => omega * even.step < Math.PI);
  const backward = unaliased.map((_, l) => div(spectrum[l], pulses[l]));
  const fade = coordinates(even).map(
    (t) => Math.sin((Math.PI / 2) * Math.min(1, (axisEnd(even) - t) / (FADE * period))) ** 2,
  );
  fade[0] /= 2;
  const lost = pulses
    .slice(0, levels.indexOf(1))
    .map(({ re }, l) => (2 * step * re * (1 - trust[l])) / Math.PI);
  return {
    ...sampling,
    belowBand: Float64Array.from(coordinates(even), (t) =>
      lost.reduce((sum, weight, l) => sum + weight * Math.cos(omegas[l] * t), 0),
    ),
    toEven: (record) => filterMatrix(omegas, forward, record, coordinates(even), true),
    fromEven: scaleColumns(filterMatrix(unaliased, backward, even, coordinates(output), false), fade),
  };
}
