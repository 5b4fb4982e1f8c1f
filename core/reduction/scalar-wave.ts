/**
 * The scalar wave equation in 2D or 3D as a pencil (Zimmerling, 2018, chapter 2):
 *
 *   Q(s) u = −∇·(∇u / μ) + s (s ε + σ + Σ Y(s)) u.
 *
 * Each term is the product of one axis's stiffness or mass with the other axes' masses, and the absorbing layers make
 * those rational in s. Projecting the second-order form keeps the reduced model passive.
 */
import type { Complex } from '../numerics/complex';
import { add, complex, div, mul } from '../numerics/complex';
import { secondDerivativeWeights } from '../numerics/differences';
import { SparseBuilder } from '../numerics/sparse/matrix';
import type { Domain, DomainAxis } from '../wave/frequency/domain';
import { padToDomain } from '../wave/frequency/domain';
import type { Layers, Monomial } from './layers';
import { depthInLayer, gradedRate, optimalLengths } from './layers';
import type { WaveMedium } from './medium';
import { admittance } from './medium';
import type { Pencil, Term } from './pencil';

/** An entry of a mass matrix, `offset` unknowns from the diagonal. */
interface Entry extends Monomial {
  offset: number;
}

/** A difference with the node at `offset`, times s / (s + rate). That node has a sign: 0 on a wall, −1 as its image. */
interface Link extends Entry {
  rate: number;
  sign: number;
}

/** One axis's part of the equation at an index. */
interface Row {
  links: Link[];
  masses: Entry[];
}

const isWall = ({ count }: DomainAxis, index: number): boolean => index <= 0 || index >= count - 1;

/** Whether a node lies on the outer edge, where the field is zero. */
export function isFixed({ axes, positions }: Domain, node: number): boolean {
  return axes.some((axis, a) => isWall(axis, positions[a][node]));
}

/** Differences of higher order are sums of second differences over longer links. */
function gradedRow(domain: Domain, axis: DomainAxis, index: number, speed: number): Row {
  const rateAt = (at: number): number => gradedRate(domain, axis, Math.abs(at), speed);
  const links = secondDerivativeWeights(domain.order).flatMap((weight, reach) =>
    (reach ? [index - reach, index + reach] : []).map((far) => {
      const mirrored = far < 0 && axis.sides[0] === 'dirichlet';
      const other = mirrored ? -far : Math.max(0, Math.min(axis.count - 1, far));
      let rate = 0;
      for (let k = 0.5; k < reach; k++) rate += rateAt(Math.min(index, far) + k) / reach;
      return {
        offset: (other - index) * axis.stride,
        value: weight / axis.step ** 2,
        power: 0,
        rate: Number(rate.toPrecision(13)),
        sign: isWall(axis, other) ? 0 : mirrored ? -1 : 1,
      };
    }),
  );
  const masses = [1, rateAt(index)].map((value, k) => ({ offset: 0, value, power: -k }));
  return { links, masses: masses.filter(({ value }) => value) };
}

function optimalRow(axis: DomainAxis, index: number, lengths: Monomial[]): Row {
  const row: Row = { links: [], masses: [] };
  for (const side of [-1, 1]) {
    const depth = depthInLayer(axis, index + side / 2);
    const { value, power } = depth ? lengths[Math.floor(depth)] : { value: 1, power: 0 };
    const offset = side * axis.stride;
    const sign = Number(!isWall(axis, index + side));
    row.links.push({ offset, value: 1 / (value * axis.step ** 2), power: -power, rate: 0, sign });
    row.masses.push(
      { offset: 0, value: value / 4, power },
      { offset: 0, value: 1 / (4 * value), power: -power },
      { offset, value: (sign * value) / 4, power },
      { offset, value: -sign / (4 * value), power: -power },
    );
  }
  return { ...row, masses: merged(row.masses) };
}

function merged(entries: Entry[]): Entry[] {
  const sums: Entry[] = [];
  for (const entry of entries) {
    const like = sums.find(({ offset, power }) => offset === entry.offset && power === entry.power);
    if (like) like.value += entry.value;
    else sums.push({ ...entry });
  }
  return sums.filter(({ value }) => value);
}

function rowsAlong(domain: Domain, axis: DomainAxis, layers: Layers): Row[] {
  const indices = Array.from({ length: axis.count - 1 }, (_, index) => index);
  if (layers.type === 'graded') return indices.map((index) => gradedRow(domain, axis, index, layers.speed));
  const lengths = optimalLengths(domain, axis, layers);
  return indices.map((index) => optimalRow(axis, Math.max(1, index), lengths));
}

/** The entries of the product of some axes' masses. */
function massOf(rows: Row[]): Entry[] {
  return rows
    .map(({ masses }) => masses)
    .reduce((product, masses) =>
      product.flatMap((a) =>
        masses.map((b) => ({
          offset: a.offset + b.offset,
          value: a.value * b.value,
          power: a.power + b.power,
        })),
      ),
    );
}

function powerOf(s: Complex, power: number): Complex {
  if (!power) return complex(1);
  return power > 0 ? mul(s, powerOf(s, power - 1)) : div(powerOf(s, power + 1), s);
}

/** Gathers entries into one matrix for each function law(s) × s ** power, over s + rate where there is a rate. */
class TermBuilder {
  private readonly builders = new Map<number, Map<number, SparseBuilder>>();

  constructor(
    private readonly size: number,
    private readonly law: Term['weight'] = () => complex(1),
  ) {}

  of(power: number, rate = 0): SparseBuilder {
    const powers = this.builders.get(rate) ?? new Map<number, SparseBuilder>();
    const builder = powers.get(power) ?? new SparseBuilder(this.size);
    this.builders.set(rate, powers.set(power, builder));
    return builder;
  }

  /** Adds an entry times s / (s + rate). Splitting that into 1 − rate / (s + rate) halves the number of terms. */
  addDamped(row: number, column: number, value: number, power: number, rate: number): void {
    if (rate && power) {
      this.of(power + 1, rate).add(row, column, value);
      return;
    }
    this.of(power).add(row, column, value);
    if (rate) this.of(0, rate).add(row, column, -rate * value);
  }

  build(): Term[] {
    return [...this.builders].flatMap(([rate, powers]) =>
      [...powers].map(([power, builder]) => ({
        matrix: builder.build(),
        weight: (s: Complex) =>
          div(mul(this.law(s), powerOf(s, power)), rate ? add(s, complex(rate)) : complex(1)),
      })),
    );
  }
}

/** The top may be `dirichlet`; all else absorbs. Optimal layers take differences of order 2. */
export function scalarWavePencil(domain: Domain, medium: WaveMedium, layers: Layers): Pencil {
  const { size, axes, positions } = domain;
  const permeability = padToDomain(domain, medium.permeability);
  const stiffness = new TermBuilder(size);
  const materials = [
    { values: medium.permittivity, law: (s: Complex) => s },
    ...(medium.conductivity ? [{ values: medium.conductivity, law: () => complex(1) }] : []),
    ...medium.branches.map((branch) => ({ values: branch.share, law: admittance.bind(undefined, branch) })),
  ].map(({ values, law }) => ({ values: padToDomain(domain, values), terms: new TermBuilder(size, law) }));
  const along = axes.map((axis) => rowsAlong(domain, axis, layers));
  for (let node = 0; node < size; node++) {
    if (isFixed(domain, node)) {
      stiffness.of(0).add(node, node, 1 / (permeability[node] * axes[0].step ** 2));
      continue;
    }
    const rows = along.map((own, a) => own[positions[a][node]]);
    rows.forEach(({ links }, a) => {
      for (const across of massOf(rows.toSpliced(a, 1))) {
        for (const { offset, value, power, rate, sign } of links) {
          const link = (2 * value * across.value) / (permeability[node] + permeability[node + offset]);
          const column = node + across.offset;
          stiffness.addDamped(node, column, link, power + across.power, rate);
          if (sign) stiffness.addDamped(node, column + offset, -sign * link, power + across.power, rate);
        }
      }
    });
    for (const { offset, value, power } of massOf(rows)) {
      for (const { values, terms } of materials) {
        if (values[node]) terms.of(power + 1).add(node, node + offset, value * values[node]);
      }
    }
  }
  return {
    terms: [stiffness, ...materials.map(({ terms }) => terms)].flatMap((one) => one.build()),
    positions,
  };
}
