/** The Green's function by a direct Helmholtz solve, which `hankel-green` checks itself against. */
import { complex } from '../../numerics/complex';
import { analyseSparse, sparseCost } from '../../numerics/sparse/analysis';
import { factorSparse } from '../../numerics/sparse/factor';
import type { EllipticMedium } from '../../traveltime/media/hankel/medium';
import type { Position } from '../../traveltime/space';
import { cropToModel, helmholtzDomain } from '../../wave/frequency/domain';
import { helmholtz } from '../../wave/frequency/helmholtz';
import { pointSources } from '../../wave/frequency/stations';
import type { Resources } from '../method';
import { memoryFor } from './models';

export interface Wavefield {
  re: Float64Array;
  im: Float64Array;
}

export function directGreen(
  medium: EllipticMedium,
  source: Position,
  omega: number,
  resources: Resources,
): Wavefield {
  const domain = helmholtzDomain(
    medium,
    medium.y ? { order: 2, layerCells: 6 } : { order: 4, layerCells: 20 },
  );
  const [[xx, xy, xz], [, yy, yz], [, , zz]] = medium.tensor;
  const used = Object.entries(medium.y ? { xx, xy, xz, yy, yz, zz } : { xx, xz, zz }).filter(([, values]) =>
    Array.from(values).some(Boolean),
  );
  const squaredSlowness = Float64Array.from(medium.velocity, (v) => 1 / (v * v));
  const { matrix } = helmholtz(
    domain,
    { squaredSlowness, tensor: Object.fromEntries(used) },
    complex(0, -omega),
  );
  const analysis = analyseSparse(matrix, domain.positions);
  memoryFor(
    sparseCost(analysis, { complex: true, symmetric: true }).peakBytes,
    resources,
    'lower the frequency, or turn compare off',
  );
  const { re, im = re.map(() => 0) } = factorSparse(matrix, analysis).solve(pointSources(domain, [source]));
  return { re: cropToModel(domain, re), im: cropToModel(domain, im) };
}

/** The norm of the difference over that of the reference, on the nodes that count. */
export function misfitOf(field: Wavefield, reference: Wavefield, counts: (node: number) => boolean): number {
  let difference = 0;
  let norm = 0;
  reference.re.forEach((re, node) => {
    if (!counts(node)) return;
    difference += (field.re[node] - re) ** 2 + (field.im[node] - reference.im[node]) ** 2;
    norm += re ** 2 + reference.im[node] ** 2;
  });
  return Math.sqrt(difference / norm);
}
