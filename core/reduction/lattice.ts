/**
 * A first-order system (S + s W) u = b on a regular grid, with S complex symmetric and W diagonal. Each component is
 * one array over the grid's nodes, and S is a short list of links between components at fixed offsets.
 */
import type { Complex } from '../numerics/complex';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { SparseBuilder } from '../numerics/sparse/matrix';

export interface ComplexArray {
  re: Float64Array;
  im: Float64Array;
}

export interface Link {
  /** The component that is read, at the row's node plus `offset`. */
  from: number;
  offset: number;
  weight: number | ComplexArray;
}

export interface Component {
  /** W. Where it is zero the unknown does not exist, and stays zero. */
  mass: ComplexArray;
  links: Link[];
}

/** Unknown `component * nodes + node`. */
export interface Lattice {
  nodes: number;
  components: Component[];
}

/** S + s W. Unknowns that do not exist get the equation u = 0. */
export function latticeMatrix({ nodes, components }: Lattice, s: Complex): SparseMatrix {
  const builder = new SparseBuilder(nodes * components.length);
  const exists = (component: number, node: number): boolean =>
    Boolean(components[component].mass.re[node] || components[component].mass.im[node]);
  components.forEach(({ mass, links }, component) => {
    for (let node = 0; node < nodes; node++) {
      const row = component * nodes + node;
      if (!exists(component, node)) {
        builder.add(row, row, 1);
        continue;
      }
      const [re, im] = [mass.re[node], mass.im[node]];
      builder.add(row, row, s.re * re - s.im * im, s.re * im + s.im * re);
      for (const { from, offset, weight } of links) {
        if (!exists(from, node + offset)) continue;
        const column = from * nodes + node + offset;
        if (typeof weight === 'number') builder.add(row, column, weight);
        else builder.add(row, column, weight.re[node], weight.im[node]);
      }
    }
  });
  return builder.build();
}

/**
 * The system (K + s² W) u = s b of a lattice's first components, where those link only to the others and the others
 * only back, as E and H do in a lossless medium.
 */
export function secondOrderLattice({ nodes, components }: Lattice, kept: number): Lattice {
  function squared(links: Link[]): Link[] {
    const sums = new Map<string, Link & { weight: ComplexArray }>();
    for (const out of links) {
      const { mass, links: returning } = components[out.from];
      for (const back of returning) {
        const [from, offset] = [back.from, out.offset + back.offset];
        const key = `${from} ${offset}`;
        const sum = sums.get(key) ?? {
          from,
          offset,
          weight: { re: new Float64Array(nodes), im: new Float64Array(nodes) },
        };
        sums.set(key, sum);
        const product = (out.weight as number) * (back.weight as number);
        for (let node = 0, via = out.offset; node < nodes; node++, via++) {
          const square = mass.re[via] ** 2 + mass.im[via] ** 2;
          if (!square) continue;
          sum.weight.re[node] -= (product * mass.re[via]) / square;
          sum.weight.im[node] += (product * mass.im[via]) / square;
        }
      }
    }
    return [...sums.values()];
  }
  return {
    nodes,
    components: components.slice(0, kept).map(({ mass, links }) => ({ mass, links: squared(links) })),
  };
}
