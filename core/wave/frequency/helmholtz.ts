/**
 * The Helmholtz equation at a complex frequency s, in 2D or 3D:
 *
 *   −∇·(A ∇u) + (s² + γ s) m u = f,
 *
 * with squared slowness m, attenuation γ and a scalar or tensor A. Fields vary as exp(s t): s = iω gives
 * outgoing waves exp(−iωT), and s = −iω gives exp(iωT). In the layers each derivative is divided by
 * 1 + d / s. Differences are staggered, and the matrix is complex symmetric.
 */
import type { Complex } from '../../numerics/complex';
import { add, complex, div, mul, scale } from '../../numerics/complex';
import { firstDerivativeWeights, staggeredWeights } from '../../numerics/differences';
import type { SparseMatrix } from '../../numerics/sparse/matrix';
import { SparseBuilder } from '../../numerics/sparse/matrix';
import type { AxisTaps, Domain, DomainAxis, Side } from './domain';
import { folded, modelNodes } from './domain';

type Component = 'xx' | 'yy' | 'zz' | 'xz' | 'yz' | 'xy';

/** Values at the model's nodes. */
export interface HelmholtzMedium {
  squaredSlowness: ArrayLike<number>;
  /** In 1/s. */
  attenuation?: ArrayLike<number>;
  /** The components of A. Those left out are the identity's. */
  tensor?: Partial<Record<Component, ArrayLike<number>>>;
  /** The velocity that the layers are tuned to, by default the fastest. Fix it where m is varied. */
  layerVelocity?: number;
}

export interface Helmholtz {
  /** Row i is the equation at node i, times its share of a cell and its stretches. */
  matrix: SparseMatrix;
  /** What multiplies m on the diagonal: the matrix's derivative by m at each unknown, radiating sides apart. */
  massWeights: { re: Float64Array; im: Float64Array };
}

/** The logarithm of the amplitude that a layer takes from a wave on its way in and out, for each cell. */
const DECAY_PER_CELL = 0.9;

/** 1 + d / s at a fractional index. */
function stretch(
  { layerCells }: Domain,
  axis: DomainAxis,
  index: number,
  velocity: number,
  s: Complex,
): Complex {
  const depth = Math.max(axis.first - index, index - axis.last) / layerCells;
  if (!(depth > 0)) return complex(1);
  const damping = ((1.5 * DECAY_PER_CELL * velocity) / axis.step) * depth ** 2;
  return add(complex(1), div(complex(damping), s));
}

function edgeSide({ count, sides }: DomainAxis, index: number): Side | undefined {
  return index === 0 ? sides[0] : index === count - 1 ? sides[1] : undefined;
}

/** The derivative at each index of an axis, or halfway to the next. */
function derivativeTaps(axis: DomainAxis, order: number, staggered: boolean): AxisTaps[] {
  const weights = staggered ? staggeredWeights(order) : firstDerivativeWeights(order);
  return Array.from({ length: axis.count }, (_, index) =>
    folded(
      axis,
      weights.flatMap((weight, k) => [
        { index: index + k + 1, weight: weight / axis.step },
        { index: index - k - (staggered ? 0 : 1), weight: -weight / axis.step },
      ]),
    ),
  );
}

function fastestVelocity({ squaredSlowness, tensor = {} }: HelmholtzMedium): number {
  let fastest = 0;
  for (let i = 0; i < squaredSlowness.length; i++) {
    const largest = Math.max(tensor.xx?.[i] ?? 1, tensor.yy?.[i] ?? 0, tensor.zz?.[i] ?? 1);
    fastest = Math.max(fastest, Math.sqrt(largest / squaredSlowness[i]));
  }
  return fastest;
}

/** The pattern is the same at every s. Unknowns on a Dirichlet side have an equation of their own, u = 0. */
export function helmholtz(domain: Domain, medium: HelmholtzMedium, s: Complex): Helmholtz {
  const { size, axes, positions, order } = domain;
  const { squaredSlowness, attenuation, tensor = {}, layerVelocity = fastestVelocity(medium) } = medium;
  const inModel = modelNodes(domain);
  const builder = new SparseBuilder(size);
  const massWeights = { re: new Float64Array(size), im: new Float64Array(size) };
  const along = axes.map((axis) => {
    const stretches = (shift: number): Complex[] =>
      Array.from({ length: axis.count }, (_, i) => stretch(domain, axis, i + shift, layerVelocity, s));
    const atNodes = stretches(0);
    return {
      atNodes,
      halfway: stretches(0.5),
      lengths: atNodes.map((value, i) => scale(value, edgeSide(axis, i) ? 0.5 : 1)),
      staggered: derivativeTaps(axis, order, true),
      centred: derivativeTaps(axis, order, false),
    };
  });

  /** Adds weight × (the derivative along a)ᵀ (the derivative along b), both taken at a node. */
  function addCoupling(node: number, [a, b]: number[], weight: Complex): void {
    const kind = a === b ? 'staggered' : 'centred';
    const own = positions[a][node];
    const other = positions[b][node];
    for (const row of along[a][kind][own]) {
      for (const column of along[b][kind][other]) {
        const i = node + (row.index - own) * axes[a].stride;
        const j = node + (column.index - other) * axes[b].stride;
        const product = row.weight * column.weight;
        builder.add(i, j, product * weight.re, product * weight.im);
      }
    }
  }

  const components = axes.map((a) =>
    axes.map((b) => tensor[(a.name + b.name) as Component] ?? tensor[(b.name + a.name) as Component]),
  );
  for (let node = 0; node < size; node++) {
    const fixed = axes.map((axis, a) => edgeSide(axis, positions[a][node]) === 'dirichlet');
    const here = inModel[node];
    const volume = along.reduce(
      (product, { lengths }, a) => mul(product, lengths[positions[a][node]]),
      complex(1),
    );
    const mass = mul(volume, mul(s, add(s, complex(attenuation?.[here] ?? 0))));
    massWeights.re[node] = mass.re;
    massWeights.im[node] = mass.im;
    let diagonal = scale(mass, squaredSlowness[here]);
    axes.forEach((axis, a) => {
      const index = positions[a][node];
      const area = div(volume, along[a].lengths[index]);
      const values = components[a][a];
      if (edgeSide(axis, index) === 'radiating') {
        const admittance = Math.sqrt(squaredSlowness[here] * (values?.[here] ?? 1)) / axis.step;
        diagonal = add(diagonal, scale(mul(area, s), admittance));
      }
      if (fixed.some((isFixed, b) => isFixed && b !== a)) return;
      if (index < axis.count - 1) {
        const mean = values ? (values[here] + values[inModel[node + axis.stride]]) / 2 : 1;
        addCoupling(node, [a, a], scale(div(area, along[a].halfway[index]), mean));
      }
      components[a].forEach((cross, b) => {
        if (!cross || b === a || fixed[a]) return;
        const stretches = mul(along[a].atNodes[index], along[b].atNodes[positions[b][node]]);
        addCoupling(node, [a, b], scale(div(volume, stretches), cross[here]));
      });
    });
    if (fixed.includes(true)) diagonal = complex(axes[0].step ** -2);
    builder.add(node, node, diagonal.re, diagonal.im);
  }
  return { matrix: builder.build(), massWeights };
}
