/** The vector work of complex symmetric Lanczos on a lattice, as stencil kernels. Products never conjugate. */
import type { Complex } from '../numerics/complex';
import { complex, div } from '../numerics/complex';
import type { Bindings, Device } from '../stencil/device';
import type { Assignment, Expression, Kernel } from '../stencil/expression';
import { assign, field, kernel, scalar, sum } from '../stencil/expression';
import { formula } from '../stencil/formula';
import type { Box, View } from '../stencil/view';
import { boxOf, viewFrom, wholeVectors } from '../stencil/view';
import type { ComplexArray, Lattice, Link } from './lattice';

/** The nodes run on through columns of this length, so that a neighbour on any axis is the same array, shifted. */
const ROWS = 112;

type Pair<Part> = [re: Part, im: Part];

const fields = (name: string): Pair<ReturnType<typeof field>> => [field(`${name}Re`), field(`${name}Im`)];
const scalars = (name: string): Pair<Expression> => [scalar(`${name}Re`), scalar(`${name}Im`)];
const times = ([a, b]: Pair<Expression>, [c, d]: Pair<Expression>): Pair<Expression> => [
  formula`${a} * ${c} - ${b} * ${d}`,
  formula`${a} * ${d} + ${b} * ${c}`,
];
const plus = (...terms: Pair<Expression>[]): Pair<Expression> => [
  sum(terms.map(([re]) => re)),
  sum(terms.map(([, im]) => im)),
];
const store = (name: string, value: Pair<Expression>): Assignment[] =>
  fields(name).map((target, part) => assign(target, value[part]));

function bound(name: string, value: Pair<View> | Complex): Bindings {
  const [re, im] = Array.isArray(value) ? value : [value.re, value.im];
  return { [`${name}Re`]: re, [`${name}Im`]: im };
}

/** other ← a W⁻¹ S z + b other, and total += z · S z. */
function multiplyKernel(links: Link[]): Kernel {
  const image = plus(
    ...links.map(({ weight }, k): Pair<Expression> => {
      const [re, im] = fields(`from${k}`);
      if (typeof weight !== 'number') return times(fields(`weight${k}`), [re, im]);
      return [formula`${scalar(`weight${k}`)} * ${re}`, formula`${scalar(`weight${k}`)} * ${im}`];
    }),
  );
  return kernel(
    'latticeMultiply',
    ...store(
      'other',
      plus(times(scalars('a'), times(fields('inverse'), image)), times(scalars('b'), fields('other'))),
    ),
    ...store('total', plus(fields('total'), times(fields('z'), image))),
  );
}

const UPDATED = plus(fields('other'), times(scalars('a'), fields('z')));
const SQUARE = times(fields('mass'), times(UPDATED, UPDATED));

/** other += a z, total += other · W other, and size += the same without cancellation. */
const UPDATE = kernel(
  'latticeUpdate',
  ...store('other', UPDATED),
  ...store('total', plus(fields('total'), SQUARE)),
  assign(field('size'), formula`${field('size')} + abs(${SQUARE[0]}) + abs(${SQUARE[1]})`),
);

/** One array for each component. */
export type LatticeVector = Pair<View>[];

/** The bytes that a lattice, its operator and two vectors take for each unknown. */
export const BYTES_PER_UNKNOWN = 150;

/** Lives in a device's memory, in double precision: make and use it inside `device.scoped`. */
export class LatticeOperator {
  private readonly box: Box;
  private readonly halo: number;
  private readonly total: Pair<View>;
  private readonly size: View;
  private readonly parts: { kernel: Kernel; bindings: Bindings }[];

  constructor(
    private readonly device: Device,
    readonly lattice: Lattice,
  ) {
    const { nodes, components } = lattice;
    this.box = boxOf(Math.ceil(nodes / ROWS), ROWS);
    this.halo = wholeVectors(
      Math.max(...components.flatMap(({ links }) => links.map(({ offset }) => Math.abs(offset)))),
    );
    this.total = [device.zeros(ROWS, 0), device.zeros(ROWS, 0)];
    this.size = device.zeros(ROWS, 0);
    this.parts = components.map(({ mass, links }) => {
      const inverse = this.array();
      for (let node = 0; node < nodes; node++) {
        if (!mass.re[node] && !mass.im[node]) continue;
        const { re, im } = div(complex(1), complex(mass.re[node], mass.im[node]));
        inverse[0].values[this.halo + node] = re;
        inverse[1].values[this.halo + node] = im;
      }
      const bindings = {
        ...bound('mass', this.array(mass)),
        ...bound('inverse', inverse),
        ...bound('total', this.total),
        size: this.size,
      };
      links.forEach(({ weight }, k) =>
        Object.assign(
          bindings,
          typeof weight === 'number' ? { [`weight${k}`]: weight } : bound(`weight${k}`, this.array(weight)),
        ),
      );
      return { kernel: multiplyKernel(links), bindings };
    });
  }

  vector(): LatticeVector {
    return this.parts.map(() => this.array());
  }

  /** other ← a W⁻¹ S z + b other. Returns z · S z. */
  multiply(z: LatticeVector, other: LatticeVector, a: Complex, b: Complex): Complex {
    this.parts.forEach((part, c) => {
      const bindings = {
        ...part.bindings,
        ...bound('z', z[c]),
        ...bound('other', other[c]),
        ...bound('a', a),
        ...bound('b', b),
      };
      this.lattice.components[c].links.forEach(({ from, offset }, k) =>
        Object.assign(
          bindings,
          bound(`from${k}`, [viewFrom(z[from][0], 0, offset), viewFrom(z[from][1], 0, offset)]),
        ),
      );
      this.device.run(part.kernel, this.box, bindings);
    });
    return complex(this.drain(this.total[0]), this.drain(this.total[1]));
  }

  /** other += a z. Returns other · W other, and the sum of its terms' sizes. */
  update(z: LatticeVector, other: LatticeVector, a: Complex): { square: Complex; size: number } {
    this.parts.forEach(({ bindings }, c) =>
      this.device.run(UPDATE, this.box, {
        ...bindings,
        ...bound('z', z[c]),
        ...bound('other', other[c]),
        ...bound('a', a),
      }),
    );
    return {
      square: complex(this.drain(this.total[0]), this.drain(this.total[1])),
      size: this.drain(this.size),
    };
  }

  entry(vector: LatticeVector, unknown: number): Complex {
    const { nodes } = this.lattice;
    const [re, im] = vector[Math.floor(unknown / nodes)];
    return complex(re.values[this.halo + (unknown % nodes)], im.values[this.halo + (unknown % nodes)]);
  }

  read(vector: LatticeVector): ComplexArray {
    const { nodes } = this.lattice;
    const [re, im] = [0, 1].map((part) => {
      const values = new Float64Array(nodes * vector.length);
      vector.forEach((pair, c) =>
        values.set(pair[part].values.subarray(this.halo, this.halo + nodes), c * nodes),
      );
      return values;
    });
    return { re, im };
  }

  write(vector: LatticeVector, { re, im }: ComplexArray): void {
    const { nodes } = this.lattice;
    vector.forEach((pair, c) => {
      pair[0].values.set(re.subarray(c * nodes, (c + 1) * nodes), this.halo);
      pair[1].values.set(im.subarray(c * nodes, (c + 1) * nodes), this.halo);
    });
  }

  private array(values?: ComplexArray): Pair<View> {
    const part = (given?: Float64Array): View => {
      const view = this.device.zeros(this.box.x1 * ROWS + 2 * this.halo, ROWS);
      if (given) view.values.set(given, this.halo);
      return viewFrom(view, 0, this.halo);
    };
    return [part(values?.re), part(values?.im)];
  }

  private drain({ values }: View): number {
    this.device.flush();
    let total = 0;
    for (let i = 0; i < ROWS; i++) total += values[i];
    values.fill(0);
    return total;
  }
}
