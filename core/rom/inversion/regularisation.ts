/**
 * Noise leaves the mass matrix indefinite. Truncation projects it on its leading eigenvectors, and restores causality by
 * block Lanczos (Borcea et al., 2023, Appendices E and F). Loading, which is ours, adds a white spectrum at each sensor.
 */
import type { Matrix } from '../../numerics/dense';
import {
  add,
  block,
  blockLanczos,
  identity,
  multiply,
  project,
  scaleColumns,
  symmetricEigen,
  symmetricEigenvalues,
  transpose,
} from '../../numerics/dense';
import { massMatrix, propagatorStiffness } from '../assembly';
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

/** Noise that moves an eigenvalue by this share has spoilt it (eq. F-2). */
const TOLERANCE = 0.01;
/** Traces in single precision leave nothing below this share of the largest eigenvalue. */
const ROUNDING = 1e-7;

const blocksIn = ({ values }: ArrayData): number => Math.floor(values.length / 2);

/** All data hold 2·blocks samples. */
export function massSpectra(observed: ArrayData, modelled: ArrayData, noise: ArrayData): MassSpectra {
  const spectrum = (values: Matrix[]): Float64Array =>
    symmetricEigenvalues(massMatrix(values, blocksIn(observed))).reverse();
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
    values: data.values.map((matrix, k) => (k ? matrix : add(matrix, unit, load))),
    curvatures: data.curvatures.map((matrix, k) =>
      add(matrix, unit, load * (k ? (2 * (-1) ** k) / k ** 2 : Math.PI ** 2 / 3)),
    ),
  };
}

/**
 * Π, with `rank` blocks of columns (eq. E-15). The kept eigenvalues must be positive. Lanczos starts from the ROM's initial
 * state Λ^(1/2) Zᵀ e₀, where the paper prints Λ^(−1/2).
 */
export function spectralProjection(observed: ArrayData, rank: number): Matrix {
  const width = observed.values[0].rows;
  const blocks = blocksIn(observed);
  const { values, vectors } = symmetricEigen(massMatrix(observed.values, blocks));
  const first = (blocks - rank) * width;
  const kept = block(vectors, 0, first, vectors.rows, rank * width);
  const roots = values.subarray(first).map(Math.sqrt);
  const whitened = scaleColumns(
    kept,
    roots.map((root) => 1 / root),
  );
  const start = transpose(scaleColumns(block(kept, 0, 0, width, kept.columns), roots));
  const { basis } = blockLanczos(project(propagatorStiffness(observed.values, blocks), whitened), start);
  return multiply(kept, basis);
}
