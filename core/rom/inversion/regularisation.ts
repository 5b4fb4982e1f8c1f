/**
 * Noise leaves the mass matrix indefinite. Truncation projects it on its leading eigenvectors, and restores causality by
 * block Lanczos (Borcea et al., 2023, Appendices E and F). Loading, which is ours, adds a white spectrum at each sensor.
 */
import type { Matrix } from '../../numerics/dense';
import { add, identity, symmetricEigen, symmetricEigenvalues } from '../../numerics/dense';
import { gramiansOf, loadedSamples, massMatrix } from '../assembly';
import { leadingVectors, truncatedModel } from '../truncation';
import type { ArrayData } from './data';

/** It is fixed by the observed data, and applied to observed and modelled data alike. */
export interface Regulariser {
  /** Π. */
  projection?: Matrix;
  /** What is added to the diagonal of D₀. */
  load?: number;
}

/** Eigenvalues of mass matrices, descending. */
export interface MassSpectra {
  observed: Float64Array;
  /** Of a model's data, and of the same with the observed noise added. */
  modelled: Float64Array;
  noisy: Float64Array;
}

/**
 * Noise that moves an eigenvalue by this share has spoilt it (eq. F-2). The paper takes 0.01. But a seismic wavelet, unlike
 * its pulse, is weak at low frequencies, and those lie in the small eigenvalues that 0.01 would discard.
 */
const TOLERANCE = 0.25;
/** Traces in single precision leave nothing below this share of the largest eigenvalue. */
const ROUNDING = 1e-7;

/** All hold the same even number of samples. */
export interface NoisyData {
  observed: ArrayData;
  /** Of a model like the medium. */
  modelled: ArrayData;
  /** A sample of the observed data's. */
  noise: ArrayData;
}

export function massSpectra({ observed, modelled, noise }: NoisyData): MassSpectra {
  const spectrum = (values: Matrix[]): Float64Array =>
    symmetricEigenvalues(massMatrix(values, values.length / 2)).reverse();
  return {
    observed: spectrum(observed.values),
    modelled: spectrum(modelled.values),
    noisy: spectrum(modelled.values.map((matrix, k) => add(matrix, noise.values[k]))),
  };
}

/** The size of eigenvalue that errors are known to reach: they have made one as negative as half of this. */
function errorFloor({ observed, noisy }: MassSpectra): number {
  return Math.max(ROUNDING * observed[0], -2 * observed[observed.length - 1], -2 * noisy[noisy.length - 1]);
}

/** How many eigenvalues stand clear of the noise. */
export function cleanEigenvalues(spectra: MassSpectra): number {
  const { observed, modelled, noisy } = spectra;
  const floor = errorFloor(spectra);
  const spoilt = observed.findIndex(
    (value, j) => value <= floor || Math.abs(noisy[j] / modelled[j] - 1) >= TOLERANCE,
  );
  return spoilt < 0 ? observed.length : spoilt;
}

/** The load that lifts every eigenvalue of the observed mass matrix clear of the noise. */
export function sufficientLoad(spectra: MassSpectra): number {
  const shifts = spectra.noisy.map((value, j) => Math.abs(value - spectra.modelled[j]));
  return 4 * Math.max(errorFloor(spectra), ...shifts.subarray(shifts.length >> 1));
}

/** Adds the data of a medium in which each sensor alone hears all frequencies up to Nyquist's equally. */
export function loaded(data: ArrayData, load: number): ArrayData {
  if (!load) return data;
  const unit = identity(data.values[0].rows);
  return {
    values: loadedSamples(data.values, load),
    curvatures: data.curvatures.map((matrix, k) =>
      add(matrix, unit, load * (k ? (2 * (-1) ** k) / k ** 2 : Math.PI ** 2 / 3)),
    ),
  };
}

/**
 * Π, with `rank` blocks of columns, or undefined if it would keep an eigenvalue that is not positive. We take Z Λ^(−1/2) Q, and
 * start Lanczos from Λ^(1/2) Zᵀ e₀. The paper's Z Q (eq. E-15) is not causal even at full rank.
 */
export function spectralProjection({ values }: ArrayData, rank: number): Matrix | undefined {
  const width = values[0].rows;
  const gramians = gramiansOf(values);
  return truncatedModel(gramians, leadingVectors(symmetricEigen(gramians.mass), rank * width), width)?.basis;
}
