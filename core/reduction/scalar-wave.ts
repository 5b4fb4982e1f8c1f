/**
 * The 2D scalar wave equation as a pencil (Zimmerling, 2018, chapter 2):
 *
 *   Q(s) u = −∇·(∇u / μ) + s (s ε + σ + Σ Y(s)) u,
 *
 * with derivatives stretched by 1 + d / s in the layers. Since (s + d′) / (s + d) = 1 + (d′ − d) / (s + d), the layers
 * add one fixed matrix for each value of d. Projecting the second-order form keeps the reduced model passive.
 */
import type { Complex } from '../numerics/complex';
import { add, complex, div, mul } from '../numerics/complex';
import { secondDerivativeWeights } from '../numerics/differences';
import { SparseBuilder } from '../numerics/sparse/matrix';
import type { Domain } from '../wave/frequency/domain';
import { modelNodes, padToDomain } from '../wave/frequency/domain';
import type { WaveMedium } from './medium';
import { admittance, layerRate, speedRange } from './medium';
import type { Pencil, Term } from './pencil';
import { constantTerm } from './pencil';

/** Whether a node lies on the outer edge, where the field is zero. */
export function isFixed({ axes, positions }: Domain, node: number): boolean {
  return axes.some(({ count }, a) => positions[a][node] === 0 || positions[a][node] === count - 1);
}

/** Differences of higher order are sums of second differences over longer links. */
function stiffnessTerms(
  domain: Domain,
  permeability: Float64Array,
  rates: Float64Array[],
  speed: number,
): Term[] {
  const { size, axes, positions } = domain;
  const weights = secondDerivativeWeights(domain.order);
  const plain = new SparseBuilder(size);
  const layers = new Map<number, SparseBuilder>();
  const layerOf = (rate: number): SparseBuilder => {
    const key = Number(rate.toPrecision(13));
    return layers.get(key) ?? (layers.set(key, new SparseBuilder(size)).get(key) as SparseBuilder);
  };
  const fixed = new Uint8Array(size).map((_, node) => Number(isFixed(domain, node)));
  fixed.forEach((held, node) => held && plain.add(node, node, 1 / (permeability[node] * axes[0].step ** 2)));
  axes.forEach((axis, a) => {
    for (let reach = 1; reach < weights.length; reach++) {
      const spanRates = Float64Array.from({ length: axis.count + reach }, (_, last) => {
        let sum = 0;
        for (let k = 0.5; k < reach; k++) sum += layerRate(domain, axis, Math.abs(last - k), speed);
        return sum / reach;
      });
      for (let node = 0; node < size; node++) {
        if (fixed[node]) continue;
        const index = positions[a][node];
        for (const far of [index - reach, index + reach]) {
          const mirrored = far < 0 && axis.sides[0] === 'dirichlet';
          const inside = mirrored ? -far : Math.max(0, Math.min(axis.count - 1, far));
          const other = node + (inside - index) * axis.stride;
          const link = (2 * weights[reach]) / (permeability[node] + permeability[other]) / axis.step ** 2;
          const addLink = (builder: SparseBuilder, value: number): void => {
            builder.add(node, node, value);
            if (!fixed[other]) builder.add(node, other, mirrored ? value : -value);
          };
          const along = spanRates[Math.max(index, far)];
          const across = rates[1 - a][positions[1 - a][node]];
          addLink(plain, link);
          if (across !== along) addLink(layerOf(along), link * (across - along));
        }
      }
    }
  });
  return [
    constantTerm(plain.build()),
    ...[...layers].map(([rate, builder]) => ({
      matrix: builder.build(),
      weight: (s: Complex) => div(complex(1), add(s, complex(rate))),
    })),
  ];
}

/** f(s) × values × (1 + d / s) (1 + d′ / s), as three diagonal terms. */
function massTerms(
  domain: Domain,
  values: ArrayLike<number>,
  rates: Float64Array[],
  law: Term['weight'],
): Term[] {
  const { size, positions } = domain;
  const builders = [0, 1, 2].map(() => new SparseBuilder(size));
  modelNodes(domain).forEach((inModel, node) => {
    if (!values[inModel] || isFixed(domain, node)) return;
    const [down, across] = [rates[0][positions[0][node]], rates[1][positions[1][node]]];
    [1, down + across, down * across].forEach((factor, power) => {
      if (factor) builders[power].add(node, node, factor * values[inModel]);
    });
  });
  const weights: Term['weight'][] = [(s) => mul(law(s), s), law, (s) => div(law(s), s)];
  return builders.map((builder, power) => ({ matrix: builder.build(), weight: weights[power] }));
}

/** The top may be `dirichlet`; all else absorbs. `speed` is what the layers are tuned to. */
export function scalarWavePencil(domain: Domain, medium: WaveMedium, speed = speedRange(medium)[1]): Pencil {
  const rates = domain.axes.map((axis) =>
    Float64Array.from({ length: axis.count }, (_, index) => layerRate(domain, axis, index, speed)),
  );
  const terms = [
    ...stiffnessTerms(domain, padToDomain(domain, medium.permeability), rates, speed),
    ...massTerms(domain, medium.permittivity, rates, (s) => s),
    ...massTerms(domain, medium.conductivity ?? [], rates, () => complex(1)),
    ...medium.branches.flatMap((branch) =>
      massTerms(domain, branch.share, rates, (s) => admittance(branch, s)),
    ),
  ];
  return { terms: terms.filter(({ matrix }) => matrix.indices.length), positions: domain.positions };
}
