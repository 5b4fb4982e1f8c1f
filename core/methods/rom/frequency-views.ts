/** What `frequency-rom` shows as it runs, and writes at the end. */
import type { Grid } from '../../data/grid';
import type { CurvesOutput, GridOutput, Output } from '../../data/outputs';
import { formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import type { Vector } from '../../numerics/optimise/vectors';
import { norm, plusScaled } from '../../numerics/optimise/vectors';
import { expandBasis } from '../../rom/basis';
import type { Objective, ObjectiveId } from '../../rom/frequency/objectives';
import { OBJECTIVE_TITLES, POTENTIAL } from './frequency-parameters';
import type { FrequencySetup } from './frequency-setup';
import { SPECTRUM_AXES, spectrumSeries } from './spectrum';

export interface Image {
  id: ObjectiveId;
  coefficients: Vector;
  /** The relative residual at the start and after each iteration. */
  residuals: number[];
}

export function potentialOf({ start, basis }: FrequencySetup, coefficients: Vector): Vector {
  return plusScaled(start.values, 1, expandBasis(basis, coefficients));
}

export function imageError(setup: FrequencySetup, { coefficients }: Image): number | undefined {
  const { reference } = setup;
  return (
    reference &&
    norm(plusScaled(potentialOf(setup, coefficients), -1, reference.values)) / (norm(reference.values) || 1)
  );
}

export function section(
  { start, acquisition }: FrequencySetup,
  name: string,
  title: string,
  grid: Grid,
): GridOutput {
  const points = acquisition.strips.map(([from, to]) => ({
    x: start.x.origin + (from + to) / 2,
    z: start.z.origin,
  }));
  return {
    kind: 'grid',
    name,
    title,
    role: 'model',
    quantity: POTENTIAL,
    grid,
    overlays: [{ kind: 'points', label: 'Sources', marker: 'source', points }],
  };
}

/** The reference, if there is one, and each image, in the same colours. */
export function sections(setup: FrequencySetup, images: Image[]): GridOutput[] {
  const { start, reference } = setup;
  const views = images.map((image) => {
    const error = imageError(setup, image);
    const title =
      OBJECTIVE_TITLES[image.id] + (error === undefined ? '' : `, error ${formatNumber(error, 2)}`);
    return section(setup, image.id, title, {
      ...start,
      values: Float32Array.from(potentialOf(setup, image.coefficients)),
    });
  });
  if (reference) views.unshift(section(setup, 'reference', 'Reference potential', reference));
  const limits = extent(views.flatMap(({ grid }) => extent(grid.values)));
  return views.map((view) => ({ ...view, limits: limits[1] > limits[0] ? limits : undefined }));
}

export function misfitCurves(images: Image[]): CurvesOutput {
  return {
    kind: 'curves',
    name: 'misfit',
    title: "Each objective's residual",
    x: { label: 'Iteration', unit: '' },
    y: { label: 'Relative residual', unit: '', log: true },
    series: images.map(({ id, residuals }) => ({
      name: OBJECTIVE_TITLES[id],
      x: [...residuals.keys()],
      y: residuals,
    })),
  };
}

export function spectra(objectives: Map<ObjectiveId, Objective>): Output[] {
  const series = [...objectives].flatMap(([id, { spectrum }]) =>
    spectrum ? spectrumSeries(id === 'stiffness' ? 'Stiffness matrix' : 'Mass matrix', spectrum.values) : [],
  );
  return series.length
    ? [
        {
          kind: 'curves',
          name: 'spectra',
          title: 'Eigenvalues of the measured ROM',
          ...SPECTRUM_AXES,
          series,
        },
      ]
    : [];
}
