/**
 * Reduced models of observed and reference data that stay comparable when noise or oversampling makes the mass
 * matrix indefinite. `truncated` is Algorithm 2.6 of Borcea, Druskin, Mamonov and Zaslavsky (2019). Its two
 * Lanczos runs drift apart at late times, which `shared` and `loading` avoid; those two are not in the paper.
 */
import type { Matrix, SymmetricEigen } from '../../numerics/dense';
import { block, multiply, project } from '../../numerics/dense';
import type { Gramians } from '../assembly';
import { gramiansOf, loadedSamples } from '../assembly';
import { leadingVectors, truncatedModel } from '../truncation';
import type { ReducedModel } from './reduced-model';
import { causalModel } from './reduced-model';

/** Of the observed and the reference data. A model is undefined where its mass matrix is indefinite. */
export type ModelPair = [ReducedModel | undefined, ReducedModel | undefined];

export function loadedModel(data: readonly Matrix[], loading: number): ReducedModel | undefined {
  return causalModel(gramiansOf(loadedSamples(data, loading)), data[0].rows);
}

/** Both models on the `rank` blocks of the observed mass matrix's leading eigenvectors. */
export function truncatedModels(
  [observed, reference]: Gramians[],
  eigen: SymmetricEigen<Matrix>,
  { rank, width, shared }: { rank: number; width: number; shared: boolean },
): ModelPair {
  const leading = leadingVectors(eigen, rank * width);
  const model = truncatedModel(observed, leading, width);
  if (!model) return [undefined, undefined];
  if (!shared) return [model, truncatedModel(reference, leading, width)];
  const { basis } = model;
  const { mass, stiffness } = reference;
  const overlaps = multiply(basis, block(mass, 0, 0, mass.rows, width), 'TN');
  return [
    model,
    causalModel({ mass: project(mass, basis), stiffness: project(stiffness, basis) }, width, overlaps),
  ];
}
