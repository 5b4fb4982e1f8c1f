/**
 * One plane-wave trace to impedance and to its singly scattered part (Borcea, Druskin, Mamonov and Zaslavsky,
 * 2018, sections 2 and 3.1). Under a rigid top the pressure is w ∗ (δ + s), and a uniform medium has s = 0.
 */
import type { Axis } from '../../data/grid';
import { clamp, coordinate, coordinates } from '../../data/grid';
import type { Wavelet } from '../../data/wavelet';
import type { Complex } from '../../numerics/complex';
import { abs, complex, div, exp, mul, scale, sub } from '../../numerics/complex';
import type { Matrix } from '../../numerics/dense';
import { add, block, columnOf, matrixOf, multiply } from '../../numerics/dense';
import { realFft } from '../../numerics/fft';
import { staggeredFactor } from '../born/reduced-model';
import type { Sampling } from '../born/shaping';
import { shapingOf, waveletTransform } from '../born/shaping';
import type { BornSettings, BornTransform } from '../born/transform';
import { dataToBorn } from '../born/transform';
import type { StaggeredProfile } from './embedding';
import { impedanceOnGrid } from './embedding';
import type { Ladder } from './ladder';

/** `rigid`: pressure under a rigid top. `free`: particle velocity on a free surface. `none`: no surface multiples. */
export const SURFACES = ['rigid', 'free', 'none'] as const;

export interface TraceSettings extends BornSettings {
  wavelet: Wavelet;
  time: Axis;
  sampling: Sampling;
  surface: (typeof SURFACES)[number];
  waterLevel: number;
}

export interface TraceTransform extends BornTransform {
  /** On the sampling's output axis. */
  primaries: Float64Array;
}

/** The standard deviation of the Gaussian pulse whose band ends where the wavelet's does. */
export function pulseWidth({ maxFrequency }: Wavelet): number {
  return Math.sqrt(2 * Math.log(100)) / (2 * Math.PI * maxFrequency);
}

/** How far the damping of a transform lowers what wraps round, as a logarithm. */
const WRAP_DECAY = 12;
/** A wavelet that lacks less than this of the pulse, whose even data start at 2, lacks no low frequencies. */
const NEGLIGIBLE_LOSS = 0.01;
/** The echoes at low frequencies are the deep impedance over the surface's, less 1. */
const MOST_LOW_ECHO = 4;

/** Turns w ∗ R into w ∗ s, with s = 2R / (1 − R): the multiples that a rigid top would add. */
function surfaceMultiples({
  wavelet,
  time,
  waterLevel,
}: TraceSettings): (trace: Float64Array) => Float64Array {
  const fft = realFft(8 * time.count);
  const damping = WRAP_DECAY / (fft.size * time.step);
  const bins = Math.min(fft.size / 2, Math.ceil(2 * wavelet.maxFrequency * fft.size * time.step));
  const spectrum = Array.from({ length: bins }, (_, k) => {
    const s = complex(damping, (2 * Math.PI * k) / (fft.size * time.step));
    return scale(mul(waveletTransform(wavelet, s), exp(scale(s, time.origin))), 1 / time.step);
  });
  const floor = (waterLevel * Math.max(...spectrum.map(abs))) ** 2;
  return (trace) => {
    const values = fft.forward(trace.map((value, i) => 2 * value * Math.exp(-damping * i * time.step)));
    spectrum.forEach((w, k) => {
      const doubled = complex(values[2 * k], values[2 * k + 1]);
      const reflection = scale(mul(doubled, complex(w.re, -w.im)), 0.5 / (abs(w) ** 2 + floor));
      ({ re: values[2 * k], im: values[2 * k + 1] } = div(doubled, sub(complex(1), reflection)));
    });
    return fft
      .inverse(values)
      .slice(0, time.count)
      .map((value, i) => value * Math.exp(damping * i * time.step));
  };
}

export function scalarData(values: ArrayLike<number>): Matrix[] {
  return Array.from(values, (value) => columnOf(Float64Array.of(value)));
}

function ladderOfFactor(factor: Matrix, sensors: Matrix): Ladder {
  const { primaryRoots, dualRoots } = staggeredFactor(factor, sensors);
  const [primary, dual] = [primaryRoots, dualRoots].map((roots) => roots.map(({ re }) => re[0] ** -2));
  return { primary, dual };
}

/** Returns a function of the echoes: a trace less its direct wave, in units where that is the wavelet. */
export function traceTransformer(settings: TraceSettings): (echoes: Float64Array) => TraceTransform {
  const { wavelet, time, sampling, surface, waterLevel } = settings;
  const width = pulseWidth(wavelet);
  const pulse = (omega: number): Complex =>
    complex(Math.sqrt(2 * Math.PI) * width * Math.exp(-0.5 * (omega * width) ** 2));
  const { even, output, toEven, fromEven, belowBand } = shapingOf(wavelet, sampling, pulse, waterLevel);
  const folding = toEven(time);
  const direct = columnOf(Float64Array.from(coordinates(even), (t) => 2 * Math.exp(-0.5 * (t / width) ** 2)));
  const underRigidTop = surface === 'none' ? surfaceMultiples(settings) : (trace: Float64Array) => trace;

  return (echoes) => {
    const trace = columnOf(underRigidTop(echoes));
    const measured = multiply(folding, trace);
    // Nothing has scattered by time 0, which tells how strong the echoes are below the wavelet's band.
    const level =
      belowBand[0] > NEGLIGIBLE_LOSS ? clamp(-measured.re[0] / belowBand[0], -1, MOST_LOW_ECHO) : 0;
    const scattered = add(measured, columnOf(belowBand), level);
    const transform = dataToBorn(scalarData(add(direct, scattered).re), scalarData(direct.re), settings);
    const change = columnOf(scattered.re.map((value, k) => transform.scattered[k].re[0] - value));
    const primaries = add(block(trace, 0, 0, output.count, 1), multiply(fromEven, change)).re;
    return { ...transform, primaries: surface === 'none' ? primaries.map((value) => value / 2) : primaries };
  };
}

/**
 * The impedance under a rigid top over that at the surface, against one-way time, from a transform that was not truncated. The
 * paper puts node j at j τ. We add the lead of the orthonormal snapshots' centroids, about one pulse width.
 */
export function traceImpedance({ models, factors }: BornTransform, even: Axis): StaggeredProfile {
  const [ladder, grid] = factors.map((factor, i) => ladderOfFactor(factor, models[i].sensors));
  const ratios = impedanceOnGrid(ladder, grid);
  const { orthonormaliser } = models[1];
  if (!orthonormaliser) throw new Error('A truncated model has no causal basis.');
  const moments = multiply(
    matrixOf(2, orthonormaliser.rows, (power, k) => k ** power),
    orthonormaliser,
  );
  const lead = (j: number): number => moments.re[moments.columns + j] / moments.re[j] - j;
  // The lead alternates about its limit.
  const delay = (lead(moments.columns - 1) + lead(moments.columns - 2)) / 2;
  const [primary, dual] = [ratios.primary, ratios.dual].map(({ value }, half) => ({
    position: value.map((_, j) => coordinate(even, j + delay + half / 2)),
    value,
  }));
  return { primary, dual };
}
