/** Point sources and receivers of the Helmholtz equation, anywhere between the nodes. */
import { indexAt } from '../../data/grid';
import { sincTaps } from '../../numerics/sinc';
import type { SparseMatrix, Values } from '../../numerics/sparse/matrix';
import { SparseBuilder } from '../../numerics/sparse/matrix';
import type { Position } from '../../traveltime/space';
import type { Domain } from './domain';
import { folded } from './domain';

/** Row k interpolates a field at point k. Its transpose spreads residuals for an adjoint solve. */
export function samplingMatrix({ size, axes }: Domain, points: Position[]): SparseMatrix {
  const builder = new SparseBuilder(points.length, size);
  points.forEach((point, row) => {
    let taps = [{ index: 0, weight: 1 }];
    for (const axis of axes) {
      const { first, weights } = sincTaps(indexAt(axis, point[axis.name] ?? 0));
      const along = folded(
        axis,
        weights.map((weight, i) => ({ index: first + i, weight })),
      );
      taps = taps.flatMap((tap) =>
        along.map(({ index, weight }) => ({
          index: tap.index + index * axis.stride,
          weight: tap.weight * weight,
        })),
      );
    }
    for (const { index, weight } of taps) builder.add(row, index, weight);
  });
  return builder.build();
}

/** The right-hand sides δ(x − point), one after another. */
export function pointSources(domain: Domain, points: Position[]): Values {
  const { starts, indices, re: weights } = samplingMatrix(domain, points);
  const re = new Float64Array(points.length * domain.size);
  for (let k = 0; k < points.length; k++) {
    for (let entry = starts[k]; entry < starts[k + 1]; entry++) {
      re[k * domain.size + indices[entry]] = weights[entry] / domain.cellVolume;
    }
  }
  return { re };
}
