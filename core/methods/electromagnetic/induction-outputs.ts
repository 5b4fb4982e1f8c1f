/** The tables and pictures of `induction-inversion`. */
import type { Axis } from '../../data/grid';
import { coordinate } from '../../data/grid';
import type { CurvesOutput, Output, Series, TableOutput } from '../../data/outputs';
import type { VolumeShape } from '../../data/volume';
import type { Direction } from '../../em/constants';
import { DIRECTIONS } from '../../em/constants';
import type { InductionSurvey } from '../../em/induction';
import type { TensorIterate } from '../../em/induction-inversion';
import type { Tensor } from '../../em/tensor';
import { COMPONENTS } from '../../em/tensor';
import type { Anisotropy } from '../../em/tensor-parameters';
import { PARAMETER_COUNTS } from '../../em/tensor-parameters';
import { nodePosition } from '../../traveltime/space';
import type { Optimiser } from './induction-parameters';
import { OPTIMISERS } from './induction-parameters';
import { CONDUCTIVITY } from './meshes';
import { layerSeries } from './profiles';

/** The region's outline and the dipoles, seen along y. */
export function layoutCurves({ dipoles, measurements }: InductionSurvey, blocks: VolumeShape): CurvesOutput {
  const [[left, right], [top, bottom]] = [blocks.x, blocks.z].map((axis) =>
    [-0.5, axis.count - 0.5].map((index) => coordinate(axis, index)),
  );
  const stations = (name: string, end: 'source' | 'receiver'): Series => {
    const own = [...new Set(measurements.map((one) => dipoles[one[end]]))];
    return { name, x: own.map(({ x }) => x), y: own.map(({ z }) => z), style: 'points' };
  };
  return {
    kind: 'curves',
    name: 'survey',
    title: 'Region and dipoles',
    x: { label: 'x', unit: 'm' },
    y: { label: 'z', unit: 'm', reversed: true },
    series: [
      { name: 'Region', x: [left, right, right, left, left], y: [top, top, bottom, bottom, top] },
      stations('Sources', 'source'),
      stations('Receivers', 'receiver'),
    ],
  };
}

export interface Search {
  optimiser: Optimiser;
  history: TensorIterate[];
}

export function convergenceOf(searches: Search[]): CurvesOutput {
  return {
    kind: 'curves',
    name: 'convergence',
    title: 'Misfit against full solves',
    x: { label: 'Full solves', unit: '' },
    y: { label: 'Relative misfit', unit: '', log: true },
    series: searches.map(({ optimiser, history }) => ({
      name: OPTIMISERS[optimiser],
      x: history.map(({ fullSolves }) => fullSolves),
      y: history.map(({ misfit }) => misfit),
    })),
  };
}

export function tensorTable(tensors: Tensor[], blocks: VolumeShape): TableOutput {
  const columns = [
    ...DIRECTIONS.map((label) => ({ label, unit: 'm' })),
    ...COMPONENTS.map((label) => ({ label, unit: 'S/m' })),
  ];
  const rows = tensors.map((tensor, b) => [
    ...DIRECTIONS.map((name) => nodePosition(blocks, b)[name] ?? 0),
    ...tensor,
  ]);
  return { kind: 'table', name: 'tensors', title: 'Conductivity of each block', columns, rows };
}

/** The path of one block, a profile where blocks lie in a line, and else a volume for each component. */
export function tensorPictures(
  history: TensorIterate[],
  blocks: VolumeShape,
  anisotropy: Anisotropy,
): Output[] {
  const { tensors } = history[history.length - 1];
  const names =
    anisotropy === 'isotropic' ? ['isotropic'] : COMPONENTS.slice(0, PARAMETER_COUNTS[anisotropy]);
  const varying = DIRECTIONS.filter((name) => blocks[name].count > 1);
  const named = { kind: 'curves', name: 'conductivity', title: 'Conductivity' } as const;
  if (!varying.length) {
    const x = history.map(({ fullSolves }) => fullSolves);
    const series = names.map((name, k) => ({ name, x, y: history.map((iterate) => iterate.tensors[0][k]) }));
    return [{ ...named, x: { label: 'Full solves', unit: '' }, y: CONDUCTIVITY, series }];
  }
  if (varying.length === 1) {
    const axis = blocks[varying[0]];
    const boundaries = Array.from({ length: axis.count + 1 }, (_, b) => coordinate(axis, b - 0.5));
    const series = names.map((name, k) =>
      layerSeries(
        name,
        tensors.map((tensor) => tensor[k]),
        boundaries,
      ),
    );
    return [{ ...named, x: CONDUCTIVITY, y: { label: varying[0], unit: 'm', reversed: true }, series }];
  }
  const labelled = (label: Direction): Axis => ({ ...blocks[label], label });
  return names.map((name, k): Output => {
    const notes = {
      name: `conductivity-${name}`,
      title: `Conductivity, ${name}`,
      role: k < 3 ? 'model' : 'field',
      quantity: CONDUCTIVITY,
    } as const;
    const { x, y, z } = blocks;
    const values = Float32Array.from(tensors, (tensor) => tensor[k]);
    if (varying.length === 3)
      return { kind: 'frames', ...notes, x, z, along: y, values, featured: y.count >> 1 };
    return {
      kind: 'grid',
      ...notes,
      grid: { x: labelled(y.count > 1 ? 'y' : 'x'), z: labelled(z.count > 1 ? 'z' : 'x'), values },
    };
  });
}
