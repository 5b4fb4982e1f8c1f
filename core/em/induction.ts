/**
 * Magnetic fields of magnetic dipoles at a few frequencies, and their derivatives by the conductivity tensors of
 * blocks (Zimmerling, 2018, equations 5.4 to 5.13). The same fields serve as sources' and as adjoint ones.
 */
import type { Complex } from '../numerics/complex';
import { add, complex, exp, mul, scale, sqrt, sub } from '../numerics/complex';
import type { ComplexMatrix, Matrix } from '../numerics/dense';
import { complexZeros, multiply } from '../numerics/dense';
import { addScaled, dot } from '../numerics/optimise/vectors';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { SparseBuilder } from '../numerics/sparse/matrix';
import { applied, blockOf, entryOf } from '../reduction/blocks';
import type { MemoryLimit, Pencil } from '../reduction/pencil';
import { constantTerm, directInverter, linearTerm, solverOf } from '../reduction/pencil';
import { projected, Projection, solveReduced } from '../reduction/projection';
import { VACUUM_PERMEABILITY } from './constants';
import type { Dipole, Tensor } from './curl-curl';
import {
  dipoleRows,
  eachMassEntry,
  edgePositions,
  massMatrix,
  stiffnessMatrix,
  unitVector,
} from './curl-curl';
import type { Mesh, Triple } from './mesh';
import { eachIndex } from './mesh';

/** Its numbers are places in the survey's lists. */
export interface Measurement {
  frequency: number;
  source: number;
  receiver: number;
}

export interface InductionSurvey {
  frequencies: number[];
  dipoles: Dipole[];
  measurements: Measurement[];
}

/** Equal blocks of whole cells, numbered as a volume's values are, in an isotropic background. */
export interface Region {
  mesh: Mesh;
  background: number;
  firstCell: Triple;
  blocks: Triple;
  cellsPerBlock: Triple;
  /** How many of a tensor's components vary: the 3 diagonal ones, or all 6. */
  components: number;
}

/** A block of fields for each frequency, with a vector for each dipole. */
export type Fields = ComplexMatrix[];

/** The mass matrix's derivative by one component of one block. */
interface Entries {
  rows: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

/** H of a unit magnetic dipole in a whole space, along the receiver. */
export function wholeSpaceField(
  source: Dipole,
  receiver: Dipole,
  frequency: number,
  conductivity: number,
): Complex {
  const offset = [receiver.x - source.x, receiver.y - source.y, receiver.z - source.z];
  const range = Math.hypot(...offset);
  const [m, n] = [unitVector(source), unitVector(receiver)];
  const radial = (dot(m, offset) * dot(n, offset)) / range ** 2;
  const kr = scale(sqrt(complex(0, 2 * Math.PI * frequency * VACUUM_PERMEABILITY * conductivity)), range);
  const pattern = add(
    scale(mul(kr, kr), radial - dot(m, n)),
    scale(add(kr, complex(1)), 3 * radial - dot(m, n)),
  );
  return scale(mul(exp(scale(kr, -1)), pattern), 1 / (4 * Math.PI * range ** 3));
}

function blockAt({ firstCell, blocks, cellsPerBlock }: Region, cell: Triple): number {
  const [ix, iy, iz] = cell.map((index, a) => Math.floor((index - firstCell[a]) / cellsPerBlock[a]));
  return [ix, iy, iz].every((index, a) => index >= 0 && index < blocks[a])
    ? (iy * blocks[0] + ix) * blocks[2] + iz
    : -1;
}

function entriesOf(region: Region): Entries[] {
  const { mesh, blocks, components } = region;
  const sums = Array.from(
    { length: blocks[0] * blocks[1] * blocks[2] * components },
    () => new Map<number, number>(),
  );
  eachIndex(mesh.cells, (cell) => {
    const block = blockAt(region, cell);
    for (let component = 0; block >= 0 && component < components; component++) {
      const sum = sums[block * components + component];
      eachMassEntry(mesh, cell, component, (row, column, value) => {
        const key = row * mesh.edges + column;
        sum.set(key, (sum.get(key) ?? 0) + value);
      });
    }
  });
  return sums.map((sum) => ({
    rows: Int32Array.from(sum.keys(), (key) => Math.floor(key / mesh.edges)),
    columns: Int32Array.from(sum.keys(), (key) => key % mesh.edges),
    values: Float64Array.from(sum.values()),
  }));
}

export class InductionModel {
  /** Each is a factorisation at every frequency. */
  fullSolves = 0;
  private readonly outside: Pencil;
  private readonly entries: Entries[];
  private readonly rows: SparseMatrix;
  private readonly loads: Matrix;
  private readonly shifts: Complex[];
  private readonly projection: Projection;
  private readonly invert;
  private corrections: Complex[];

  constructor(
    readonly region: Region,
    readonly survey: InductionSurvey,
    limit?: MemoryLimit,
  ) {
    const { mesh, background } = region;
    const mass = massMatrix(mesh, (cell) =>
      blockAt(region, cell) < 0 ? [background, background, background] : [],
    );
    this.outside = { terms: [constantTerm(stiffnessMatrix(mesh)), linearTerm(mass)] };
    this.entries = entriesOf(region);
    this.rows = dipoleRows(mesh, survey.dipoles);
    this.loads = blockOf(this.rows);
    this.shifts = survey.frequencies.map((frequency) => complex(0, 2 * Math.PI * frequency));
    this.projection = new Projection(this.outside);
    this.invert = directInverter(limit, edgePositions(mesh));
    this.corrections = survey.measurements.map(() => complex(0));
  }

  /** Replaces the mesh's field in the bare background by the exact one, which removes most of its error near the tool. */
  calibrate(): Fields {
    const { background, components } = this.region;
    const { frequencies, dipoles, measurements } = this.survey;
    const fields = this.fullFields(
      Array(this.entries.length / components).fill([background, background, background, 0, 0, 0]),
    );
    this.corrections = this.readings(fields).map((value, i) => {
      const { frequency, source, receiver } = measurements[i];
      const exact = wholeSpaceField(dipoles[source], dipoles[receiver], frequencies[frequency], background);
      return add(this.corrections[i], sub(exact, value));
    });
    return fields;
  }

  fullFields(tensors: Tensor[]): Fields {
    this.fullSolves++;
    const solver = solverOf(
      { terms: [...this.outside.terms, linearTerm(this.inside(tensors))] },
      this.invert,
    );
    return this.shifts.map((s) => solver.inverseAt(s)(this.loads) as ComplexMatrix);
  }

  /**
   * Adds fields to the reduced model, which then gives them and their Jacobian exactly. The thesis keeps a basis for
   * each frequency. One for all is richer, at no cost in full solves.
   */
  remember(fields: Fields): void {
    for (const block of fields) this.projection.basis.add(block);
  }

  reducedFields(tensors: Tensor[]): Fields {
    const { projection } = this;
    const { vectors } = projection.basis;
    const inside = projected(this.inside(tensors), vectors);
    const loads = projection.coordinates(this.loads);
    return this.shifts.map((s) => {
      const matrix = projection.combine(s);
      addScaled(matrix.im, s.im, inside.re);
      return multiply(solveReduced(matrix, loads, s), vectors, 'TN');
    });
  }

  /** H in A/m, for unit moments. */
  readings(fields: Fields): Complex[] {
    const couplings = fields.map((block) => applied(this.rows, block));
    return this.survey.measurements.map(({ frequency, source, receiver }, i) =>
      add(
        scale(entryOf(couplings[frequency], source, receiver), 1 / VACUUM_PERMEABILITY),
        this.corrections[i],
      ),
    );
  }

  /** −s vᵀ (∂B / ∂σ) u / μ₀: a row for each measurement, and a column for each component of each block. */
  jacobian(fields: Fields): ComplexMatrix {
    const result = complexZeros(this.survey.measurements.length, this.entries.length);
    this.survey.measurements.forEach(({ frequency, source, receiver }, i) => {
      const { re, im, columns: size } = fields[frequency];
      const factor = this.shifts[frequency].im / VACUUM_PERMEABILITY;
      this.entries.forEach(({ rows, columns, values }, j) => {
        let [sumRe, sumIm] = [0, 0];
        for (let at = 0; at < values.length; at++) {
          const u = source * size + rows[at];
          const v = receiver * size + columns[at];
          sumRe += values[at] * (re[u] * re[v] - im[u] * im[v]);
          sumIm += values[at] * (re[u] * im[v] + im[u] * re[v]);
        }
        result.re[i * result.columns + j] = factor * sumIm;
        result.im[i * result.columns + j] = -factor * sumRe;
      });
    });
    return result;
  }

  private inside(tensors: Tensor[]): SparseMatrix {
    const { mesh, components } = this.region;
    const builder = new SparseBuilder(mesh.edges);
    this.entries.forEach(({ rows, columns, values }, j) => {
      const sigma = tensors[Math.floor(j / components)][j % components];
      values.forEach((value, at) => builder.add(rows[at], columns[at], sigma * value));
    });
    return builder.build();
  }
}
