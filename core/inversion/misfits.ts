/** How far modelled traces are from observed ones. Each misfit is zero where they agree, and has an exact derivative. */
import { largestMagnitude } from '../data/statistics';
import { realFft } from '../numerics/fft';
import type { Vector } from '../numerics/optimise/vectors';
import { dot, norm } from '../numerics/optimise/vectors';
import { transportCost } from './transport';

export interface Discrepancy {
  value: number;
  /** The value's derivative by each modelled sample. */
  adjointSource: Vector;
}

/** Both gathers hold traces of `length` samples, one after another. */
export type Misfit = (modelled: Vector, observed: Vector, length: number) => Discrepancy;

interface NamedMisfit {
  title: string;
  /** Whether it needs the traces within half a cycle of each other. */
  inPhase: boolean;
  measure: Misfit;
}

/** Returns one trace's misfit, and fills its adjoint source. */
type TraceMisfit = (modelled: Vector, observed: Vector, adjointSource: Vector) => number;

/** Amplitudes below this share of the typical one count as silence, where a misfit divides by amplitude. */
const SILENCE = 1e-3;
/** The share of a trace's peak over which its positive part is rounded off, for transport. */
const ROUNDING = 0.02;

/** `start` sees the whole observed gather, from which alone a misfit may take its scales. */
function byTrace(start: (observed: Vector, length: number) => TraceMisfit): Misfit {
  return (modelled, observed, length) => {
    const measure = start(observed, length);
    const adjointSource = new Float64Array(modelled.length);
    let value = 0;
    for (let at = 0; at < modelled.length; at += length) {
      const [u, d, g] = [modelled, observed, adjointSource].map((gather) => gather.subarray(at, at + length));
      value += measure(u, d, g);
    }
    return { value, adjointSource };
  };
}

function meanMagnitude(values: Vector): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += Math.abs(values[i]);
  return sum / values.length || 1;
}

/** Half the square of each residual up to the threshold, and linear beyond (Guitton and Symes, 2003). */
function huber(threshold: number): TraceMisfit {
  return (u, d, g) => {
    let value = 0;
    for (let i = 0; i < u.length; i++) {
      const residual = u[i] - d[i];
      g[i] = residual > threshold ? threshold : residual < -threshold ? -threshold : residual;
      value += g[i] * (residual - g[i] / 2);
    }
    return value;
  };
}

/** One minus the correlation of each pair of traces (Choi and Alkhalifah, 2012). */
function correlation(observed: Vector, length: number): TraceMisfit {
  const floor = SILENCE * meanMagnitude(observed) * Math.sqrt(length);
  return (u, d, g) => {
    const [uSize, dSize] = [u, d].map((trace) => Math.hypot(norm(trace), floor));
    for (let i = 0; i < length; i++) g[i] = u[i] / uSize - d[i] / dSize;
    const value = dot(g, g) / 2;
    const along = dot(g, u) / uSize ** 2;
    for (let i = 0; i < length; i++) g[i] = (g[i] - along * u[i]) / uSize;
    return value;
  };
}

/** Least squares between envelopes (Bozdağ et al., 2011). */
function envelope(observed: Vector, length: number): TraceMisfit {
  const floor = (SILENCE * meanMagnitude(observed)) ** 2;
  const fft = realFft(1.25 * length);
  const hilbert = (trace: Vector): Vector => {
    const spectrum = fft.forward(trace);
    for (let k = 0; k < spectrum.length; k += 2) {
      const real = spectrum[k];
      spectrum[k] = spectrum[k + 1];
      spectrum[k + 1] = -real;
    }
    return fft.inverse(spectrum);
  };
  return (u, d, g) => {
    const [uTurned, dTurned] = [hilbert(u), hilbert(d)];
    let value = 0;
    for (let i = 0; i < length; i++) {
      const own = Math.sqrt(u[i] ** 2 + uTurned[i] ** 2 + floor);
      const difference = own - Math.sqrt(d[i] ** 2 + dTurned[i] ** 2 + floor);
      value += difference ** 2 / 2;
      g[i] = (difference / own) * u[i];
      uTurned[i] *= difference / own;
    }
    // The Hilbert transform's transpose is its negative.
    const back = hilbert(uTurned.subarray(0, length));
    for (let i = 0; i < length; i++) g[i] -= back[i];
    return value;
  };
}

/** The squared Wasserstein distance between the traces' positive parts (Yang et al., 2018), in samples². */
const transport: TraceMisfit = (u, d, g) => {
  const rounding = ROUNDING * largestMagnitude(d);
  if (!rounding) return 0;
  const positive = (value: number): number => value + Math.sqrt(value ** 2 + rounding ** 2);
  const mass = u.map(positive);
  const { cost, derivative } = transportCost(mass, d.map(positive));
  for (let i = 0; i < u.length; i++) g[i] = (derivative[i] * mass[i]) / (mass[i] - u[i]);
  return cost;
};

export const MISFITS = {
  l2: { title: 'Least squares', inPhase: true, measure: byTrace(() => huber(Infinity)) },
  correlation: { title: 'Normalised correlation', inPhase: true, measure: byTrace(correlation) },
  huber: { title: 'Huber', inPhase: true, measure: byTrace((observed) => huber(meanMagnitude(observed))) },
  envelope: { title: 'Envelope', inPhase: false, measure: byTrace(envelope) },
  transport: { title: 'Optimal transport', inPhase: false, measure: byTrace(() => transport) },
} satisfies Record<string, NamedMisfit>;

export type MisfitId = keyof typeof MISFITS;

export const MISFIT_IDS = Object.keys(MISFITS) as [MisfitId, ...MisfitId[]];
