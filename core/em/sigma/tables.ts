/** A neutron tool's responses in uniform rock, and its sensitivities, interpolated in the capture cross-section Σ. */

/** A small volume around the tool. Lengths are in metres, and count from the borehole wall and the measure point. */
export interface SensedCell {
  inner: number;
  outer: number;
  along: number;
  /** From the direction that the detector faces, in radians. */
  azimuth: number;
}

export interface Detector {
  /** Ascending, in capture units. */
  sigmas: number[];
  times: number[];
  /** The logarithm of the counts in uniform rock, for each Σ and time bin. */
  logCounts: number[][];
  cells: SensedCell[];
  /** For each Σ and cell: the counts' relative change for a relative change of Σ there. Its sum is negative. */
  sensitivities: number[][];
}

/** Weights of the tabulated values at Σ: a cubic whose slope is continuous, and straight beyond the table. */
export function interpolation(sigmas: number[], sigma: number): number[] {
  const weights = sigmas.map(() => 0);
  const last = sigmas.length - 1;
  const low = Math.max(
    0,
    Math.min(
      last - 1,
      sigmas.findLastIndex((value) => value <= sigma),
    ),
  );
  const width = sigmas[low + 1] - sigmas[low];
  const t = Math.max(0, Math.min(1, (sigma - sigmas[low]) / width));
  const addSlope = (k: number, factor: number): void => {
    const [before, after] = [Math.max(0, k - 1), Math.min(last, k + 1)];
    weights[after] += factor / (sigmas[after] - sigmas[before]);
    weights[before] -= factor / (sigmas[after] - sigmas[before]);
  };
  weights[low] += (1 + 2 * t) * (1 - t) ** 2;
  weights[low + 1] += t * t * (3 - 2 * t);
  addSlope(low, width * t * (1 - t) ** 2 + Math.min(0, sigma - sigmas[0]));
  addSlope(low + 1, width * t * t * (t - 1) + Math.max(0, sigma - sigmas[last]));
  return weights;
}
