/**
 * Maxwell's equations on Yee's grid in first order, with absorbing layers fixed at one frequency (Zimmerling, 2018,
 * sections 2.5 and 2.7). The fields are those of the stretched coordinates, so that the curls have constant weights:
 *
 *   (s ε + σ) E + Σ j − ∇×H = −J,   −s μ H − ∇×E = 0,   E − (L s + R) j − p = 0,   s C p − j = 0.
 *
 * A 2D model has one polarisation: E along y, which is also the acoustic case, or E in the plane.
 */
import { indexAt } from '../data/grid';
import { complex, div, mul } from '../numerics/complex';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { SparseBuilder } from '../numerics/sparse/matrix';
import type { ComplexArray, Component, Lattice, Link } from '../reduction/lattice';
import type { Layers } from '../reduction/layers';
import { fixedStretch } from '../reduction/layers';
import type { Branch, WaveMedium } from '../reduction/medium';
import type { Position, Space } from '../traveltime/space';
import type { Domain } from '../wave/frequency/domain';
import { padToDomain } from '../wave/frequency/domain';
import { samplingMatrix } from '../wave/frequency/stations';
import type { Direction } from './constants';
import { DIRECTIONS } from './constants';

export interface YeeOptions {
  /** Of the source. In 2D it picks the polarisation. */
  direction: Direction;
  /** The angular frequency at which the layers are matched. */
  matched: number;
  layers: Layers;
}

export interface Yee extends Lattice {
  domain: Domain;
  /** The directions of the first components, which are the electric field's. */
  electric: Direction[];
}

export function electricDirections(model: Space, source: Direction): Direction[] {
  return model.y ? [...DIRECTIONS] : source === 'y' ? ['y'] : ['x', 'z'];
}

const others = (direction: Direction): Direction[] => DIRECTIONS.filter((other) => other !== direction);

/** The sign of ∂ along b of the component along c, in the curl's component along a. */
const curlSign = (a: Direction, b: Direction): number =>
  (DIRECTIONS.indexOf(b) - DIRECTIONS.indexOf(a) + 3) % 3 === 1 ? 1 : -1;

/** The stretches across a component over the stretch along it, and zero where it lies on or beyond the outer wall. */
function geometry(
  domain: Domain,
  direction: Direction,
  halfway: Direction[],
  { layers, matched }: YeeOptions,
): ComplexArray {
  const factors = domain.axes.map((axis) => {
    const half = halfway.includes(axis.name);
    const stretchAt = fixedStretch(domain, axis, layers, matched);
    return Array.from({ length: axis.count }, (_, index) => {
      if (index === axis.count - 1 || (index === 0 && !half)) return complex(0);
      const stretch = stretchAt(half ? index + 0.5 : index);
      return axis.name === direction ? div(complex(1), stretch) : stretch;
    });
  });
  const result = { re: new Float64Array(domain.size), im: new Float64Array(domain.size) };
  for (let node = 0; node < domain.size; node++) {
    let product = factors[0][domain.positions[0][node]];
    for (let a = 1; a < factors.length; a++) product = mul(product, factors[a][domain.positions[a][node]]);
    result.re[node] = product.re;
    result.im[node] = product.im;
  }
  return result;
}

/** Node values moved half a cell along some axes, by a mean of two. */
function staggered(
  domain: Domain,
  values: ArrayLike<number>,
  halfway: Direction[],
  mean: (a: number, b: number) => number,
): Float64Array {
  return domain.axes
    .filter(({ name }) => halfway.includes(name))
    .reduce(
      (moved, { stride }) => moved.map((value, node) => mean(value, moved[node + stride] ?? value)),
      padToDomain(domain, values),
    );
}

/** Along an edge two media are in series. */
const inSeries = (a: number, b: number): number => (a + b ? (2 * a * b) / (a + b) : 0);

function product({ re, im }: ComplexArray, values: Float64Array, factor = 1): ComplexArray {
  return {
    re: re.map((part, i) => part * values[i] * factor),
    im: im.map((part, i) => part * values[i] * factor),
  };
}

/** Adds a branch's current and polarisation, where it has them, to an electric component. `amount` is its share, stretched. */
function addBranch(
  components: Component[],
  electric: number,
  branch: Branch,
  amount: (factor: number) => ComplexArray,
): void {
  const { inductance, resistance, elastance } = branch;
  const at = (from: number, factor: number): Link => ({ from, offset: 0, weight: amount(factor) });
  const first = components.length;
  if (!inductance) {
    components[electric].links.push(at(electric, 1 / resistance), at(first, -1 / resistance));
    components.push({
      mass: amount(1 / elastance),
      links: [at(first, 1 / resistance), at(electric, -1 / resistance)],
    });
    return;
  }
  components[electric].links.push(at(first, 1));
  components.push({ mass: amount(-inductance), links: [at(electric, 1), at(first, -resistance)] });
  if (!elastance) return;
  components[first].links.push(at(first + 1, -1));
  components.push({ mass: amount(1 / elastance), links: [at(first, -1)] });
}

/** How many arrays a lattice has, before it is built. */
export function componentCount({ space, branches }: WaveMedium, source: Direction): number {
  const { length } = electricDirections(space, source);
  const extra = branches.reduce(
    (sum, { inductance, elastance }) => sum + (inductance && elastance ? 2 : 1),
    0,
  );
  return (space.y ? 6 : 3) + length * extra;
}

export function yeeLattice(domain: Domain, medium: WaveMedium, options: YeeOptions): Yee {
  const electric = electricDirections(domain.model, options.direction);
  const magnetic = domain.model.y ? electric : DIRECTIONS.filter((one) => !electric.includes(one));
  /** −curl, by differences forward from edges or backward from faces. */
  const curl = (direction: Direction, of: Direction[], first: number, forward: boolean): Link[] =>
    domain.axes.flatMap(({ name, stride, step }) => {
      if (name === direction) return [];
      const from = first + of.indexOf(others(direction).filter((other) => other !== name)[0]);
      const weight = -curlSign(direction, name) / step;
      return [
        { from, offset: forward ? stride : 0, weight },
        { from, offset: forward ? 0 : -stride, weight: -weight },
      ];
    });
  const shapes = electric.map((direction) => geometry(domain, direction, [direction], options));
  const onEdges = (values: ArrayLike<number>, c: number, factor = 1): ComplexArray =>
    product(shapes[c], staggered(domain, values, [electric[c]], inSeries), factor);
  const components: Component[] = [
    ...electric.map((direction, c) => ({
      mass: onEdges(medium.permittivity, c),
      links: [
        ...curl(direction, magnetic, electric.length, false),
        ...(medium.conductivity ? [{ from: c, offset: 0, weight: onEdges(medium.conductivity, c) }] : []),
      ],
    })),
    ...magnetic.map((direction) => ({
      mass: product(
        geometry(domain, direction, others(direction), options),
        staggered(domain, medium.permeability, others(direction), (a, b) => (a + b) / 2),
        -1,
      ),
      links: curl(direction, electric, 0, true),
    })),
  ];
  for (const branch of medium.branches) {
    electric.forEach((_, c) =>
      addBranch(components, c, branch, (factor) => onEdges(branch.share, c, factor)),
    );
  }
  return { nodes: domain.size, components, domain, electric };
}

/**
 * Rows that read the electric field along a direction. The scalar field is smooth and takes sinc weights. The others
 * jump at interfaces, and are read linearly from the nearest edges.
 */
export function electricSampling(
  { domain, electric, nodes, components }: Yee,
  points: Position[],
  direction: Direction,
): SparseMatrix {
  const columns = nodes * components.length;
  if (electric.length === 1) return { ...samplingMatrix(domain, points), columns };
  const builder = new SparseBuilder(points.length, columns);
  points.forEach((point, row) => {
    let taps = [{ unknown: electric.indexOf(direction) * nodes, weight: 1 }];
    for (const axis of domain.axes) {
      const index = indexAt(axis, point[axis.name] ?? 0) - (axis.name === direction ? 0.5 : 0);
      const low = Math.floor(index);
      taps = taps.flatMap(({ unknown, weight }) => [
        { unknown: unknown + low * axis.stride, weight: weight * (low + 1 - index) },
        { unknown: unknown + (low + 1) * axis.stride, weight: weight * (index - low) },
      ]);
    }
    for (const { unknown, weight } of taps) builder.add(row, unknown, weight);
  });
  return builder.build();
}
