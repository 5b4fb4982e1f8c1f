/**
 * Reduced models of observed and reference data that stay comparable when noise or oversampling makes the mass
 * matrix indefinite. `truncated` is Algorithm 2.6 of Borcea, Druskin, Mamonov and Zaslavsky (2019). Its two
 * Lanczos runs drift apart at late times, which `shared` and `loading` avoid; those two are not in the paper.
 */
import type { Matrix, SymmetricEigen } from '../../numerics/dense';
import {
  add,
  block,
  blockLanczos,
  identity,
  matrixFunction,
  multiply,
  project,
  symmetricEigen,
} from '../../numerics/dense';
import type { Gramians, ReducedModel } from './reduced-model';
import { causalModel, gramiansOf } from './reduced-model';

/** Of the observed and the reference data. A model is undefined where its mass matrix is indefinite. */
export type ModelPair = [ReducedModel | undefined, ReducedModel | undefined];

/** Adding to the first sample adds white, unscattered energy. */
function loaded(data: readonly Matrix[], loading: number): Matrix[] {
  return [add(data[0], identity(data[0].rows), loading), ...data.slice(1)];
}

export function loadedModel(data: readonly Matrix[], loading: number): ReducedModel | undefined {
  return causalModel(gramiansOf(loaded(data, loading)), data[0].rows);
}

/** The model on the span of `basis`, made block tridiagonal, and the basis in which it is so. */
function lanczosModel(
  { mass, stiffness }: Gramians,
  basis: Matrix,
  width: number,
): (ReducedModel & { basis: Matrix }) | undefined {
  const spectrum = symmetricEigen(project(mass, basis));
  if (!(spectrum.values[0] > 0)) return undefined;
  const orthonormal = multiply(
    basis,
    matrixFunction(spectrum, (value) => value ** -0.5),
  );
  const start = multiply(matrixFunction(spectrum, Math.sqrt), block(basis, 0, 0, width, basis.columns), 'NT');
  const lanczos = blockLanczos(project(stiffness, orthonormal), start);
  return {
    propagator: lanczos.tridiagonal,
    sensors: multiply(lanczos.basis, start, 'TN'),
    basis: multiply(orthonormal, lanczos.basis),
  };
}

/** Both models on the `rank` blocks of the observed mass matrix's leading eigenvectors. */
export function truncatedModels(
  [observed, reference]: Gramians[],
  { vectors }: SymmetricEigen<Matrix>,
  { rank, width, shared }: { rank: number; width: number; shared: boolean },
): ModelPair {
  const leading = block(vectors, 0, vectors.columns - rank * width, vectors.rows, rank * width);
  const model = lanczosModel(observed, leading, width);
  if (!model) return [undefined, undefined];
  if (!shared) return [model, lanczosModel(reference, leading, width)];
  const { basis } = model;
  const { mass, stiffness } = reference;
  const overlaps = multiply(basis, block(mass, 0, 0, mass.rows, width), 'TN');
  return [
    model,
    causalModel({ mass: project(mass, basis), stiffness: project(stiffness, basis) }, width, overlaps),
  ];
}
