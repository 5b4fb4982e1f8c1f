/**
 * Fits each shot's source to its data by least squares before they are compared (Pratt, 1999). The fit depends
 * on the modelled traces, and its derivative is carried through, so the gradient is exact for every misfit.
 */
import { realFft } from '../numerics/fft';
import type { Vector } from '../numerics/optimise/vectors';
import { addScaled, dot, scaled } from '../numerics/optimise/vectors';

export interface SourceFit {
  /** The modelled traces with the fitted source. */
  matched: Vector;
  /** Turns a derivative by the matched traces into one by the modelled traces. */
  pullBack(adjointSource: Vector): Vector;
  /** Passes one trace through the fitted filter, where there is one. */
  reshape?(trace: Vector): Vector;
}

type Estimator = (modelled: Vector, observed: Vector, length: number) => SourceFit;

/** The share of the mean power that is added at each frequency, so that the filter stays finite out of band. */
const WATER_LEVEL = 1e-4;

const known: Estimator = (modelled) => ({ matched: modelled, pullBack: (adjointSource) => adjointSource });

const scale: Estimator = (modelled, observed) => {
  const own = dot(modelled, modelled) || 1;
  const factor = dot(modelled, observed) / own;
  return {
    matched: scaled(factor, modelled),
    pullBack(adjointSource) {
      const along = dot(adjointSource, modelled) / own;
      const pulled = addScaled(scaled(factor, adjointSource), along, observed);
      return addScaled(pulled, -2 * factor * along, modelled);
    },
  };
};

/** Least squares would shrink traces that are out of phase to nothing. This matches their energy instead. */
const energy: Estimator = (modelled, observed) => {
  const own = dot(modelled, modelled) || 1;
  const factor = Math.sqrt(dot(observed, observed) / own);
  return {
    matched: scaled(factor, modelled),
    pullBack: (adjointSource) =>
      addScaled(scaled(factor, adjointSource), (-factor * dot(adjointSource, modelled)) / own, modelled),
  };
};

/** total += a × b, or conj(a) × b, at each frequency. */
function addProduct(total: Vector, a: Vector, b: Vector, sign: 1 | -1 = 1): Vector {
  for (let k = 0; k < total.length; k += 2) {
    total[k] += a[k] * b[k] - sign * a[k + 1] * b[k + 1];
    total[k + 1] += a[k] * b[k + 1] + sign * a[k + 1] * b[k];
  }
  return total;
}

/** The filter W = Σ conj(U) D / (Σ |U|² + ε), summed over traces. */
const wavelet: Estimator = (modelled, observed, length) => {
  const fft = realFft(1.5 * length);
  const empty = (): Vector => new Float64Array(fft.size + 2);
  const spectraOf = (gather: Vector): Vector[] =>
    Array.from({ length: gather.length / length }, (_, r) =>
      fft.forward(gather.subarray(r * length, (r + 1) * length)),
    );
  const gatherOf = (spectrum: (r: number) => Vector): Vector => {
    const gather = new Float64Array(modelled.length);
    for (let at = 0; at < gather.length; at += length)
      gather.set(fft.inverse(spectrum(at / length)).subarray(0, length), at);
    return gather;
  };
  const cross = (a: Vector[], b: Vector[]): Vector =>
    a.reduce((sum, each, r) => addProduct(sum, each, b[r], -1), empty());
  /** Adds to the real parts their mean over positive and negative frequencies, times the water level. */
  const levelled = (spectrum: Vector): Vector => {
    const real = spectrum.map((value, i) => (i % 2 ? 0 : value));
    const mean = (2 * real.reduce((sum, value) => sum + value, 0) - real[0] - real[fft.size]) / fft.size;
    return real.map((value, i) => (i % 2 ? 0 : value + WATER_LEVEL * mean));
  };
  const [u, d] = [spectraOf(modelled), spectraOf(observed)];
  const power = levelled(cross(u, u));
  const divided = (spectrum: Vector): Vector => spectrum.map((value, i) => value / (power[i - (i % 2)] || 1));
  const filter = divided(cross(u, d));
  return {
    matched: gatherOf((r) => addProduct(empty(), filter, u[r])),
    reshape: (trace) => fft.inverse(addProduct(empty(), filter, fft.forward(trace))).slice(0, length),
    pullBack(adjointSource) {
      const g = spectraOf(adjointSource);
      const byCross = divided(cross(g, u));
      const byPower = scaled(-2, levelled(addProduct(empty(), byCross, filter)));
      return gatherOf((r) =>
        addProduct(addProduct(addProduct(empty(), filter, g[r], -1), byCross, d[r]), byPower, u[r]),
      );
    },
  };
};

export const SOURCE_ESTIMATORS = { scale, energy, wavelet, known };

export type SourceEstimate = 'scale' | 'wavelet' | 'known';
