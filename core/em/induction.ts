/**
 * Magnetic fields of magnetic dipoles at a few frequencies, and their derivatives by the conductivity tensors of
 * blocks (Zimmerling, 2018, equations 5.4 to 5.8). The same fields serve as sources' and as adjoint ones.
 */
import type { Complex } from '../numerics/complex';
import { add, complex, exp, mul, scale, sqrt, sub } from '../numerics/complex';
import type { ComplexMatrix } from '../numerics/dense';
import { complexZeros, selectColumns } from '../numerics/dense';
import { dot } from '../numerics/optimise/vectors';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { SparseBuilder } from '../numerics/sparse/matrix';
import { applied, blockOf, entryOf } from '../reduction/blocks';
import type { Inverter, MemoryLimit } from '../reduction/pencil';
import { constantTerm, directInverter, linearTerm, solverOf } from '../reduction/pencil';
import { eachMassEntry, massMatrix } from './conductance';
import { VACUUM_PERMEABILITY } from './constants';
import type { Dipole } from './curl-curl';
import { dipoleRows, stiffnessMatrix, unknownPositions } from './curl-curl';
import type { Mesh, Triple } from './mesh';
import { eachIndex } from './mesh';
import type { Tensor } from './tensor';
import { isotropic, unitVector } from './tensor';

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

/** The fields of all dipoles at one frequency, with a row for each. */
export interface Fields {
  /** What each dipole reads of them. */
  couplings: ComplexMatrix;
  /** On the region's unknowns. */
  inside(): ComplexMatrix;
}

export interface FullFields extends Fields {
  everywhere: ComplexMatrix;
}

/** The mass matrix's derivative by one component of one block, among the region's unknowns. */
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

function entriesOf(region: Region): { entries: Entries[]; unknowns: number[] } {
  const { mesh, blocks, components } = region;
  const sums = Array.from(
    { length: blocks[0] * blocks[1] * blocks[2] * components },
    () => new Map<number, number>(),
  );
  const places = new Map<number, number>();
  const placeOf = (unknown: number): number => {
    if (!places.has(unknown)) places.set(unknown, places.size);
    return places.get(unknown) as number;
  };
  eachIndex(mesh.cells, (cell) => {
    const block = blockAt(region, cell);
    for (let component = 0; block >= 0 && component < components; component++) {
      const sum = sums[block * components + component];
      eachMassEntry(mesh, cell, component, (row, column, value) => {
        const key = placeOf(row) * mesh.unknowns + placeOf(column);
        sum.set(key, (sum.get(key) ?? 0) + value);
      });
    }
  });
  const entries = sums.map((sum) => ({
    rows: Int32Array.from(sum.keys(), (key) => Math.floor(key / mesh.unknowns)),
    columns: Int32Array.from(sum.keys(), (key) => key % mesh.unknowns),
    values: Float64Array.from(sum.values()),
  }));
  return { entries, unknowns: [...places.keys()] };
}

export class InductionModel {
  /** Each is a factorisation at every frequency. */
  fullSolves = 0;
  readonly stiffness: SparseMatrix;
  /** The mass of the cells outside the region. */
  readonly outsideMass: SparseMatrix;
  /** The mesh's unknowns that the region touches. */
  readonly insideUnknowns: number[];
  readonly dipoles: SparseMatrix;
  readonly shifts: Complex[];
  private readonly entries: Entries[];
  private readonly invert: Inverter;
  private corrections: Complex[];

  constructor(
    readonly region: Region,
    readonly survey: InductionSurvey,
    limit?: MemoryLimit,
  ) {
    const { mesh, background } = region;
    const { entries, unknowns } = entriesOf(region);
    this.entries = entries;
    this.insideUnknowns = unknowns;
    this.stiffness = stiffnessMatrix(mesh);
    this.outsideMass = massMatrix(mesh, (cell) => (blockAt(region, cell) < 0 ? isotropic(background) : []));
    this.dipoles = dipoleRows(mesh, survey.dipoles);
    this.shifts = survey.frequencies.map((frequency) => complex(0, 2 * Math.PI * frequency));
    this.invert = directInverter(limit, unknownPositions(mesh));
    this.corrections = survey.measurements.map(() => complex(0));
  }

  /** Replaces the mesh's field in the bare background by the exact one, which removes most of its error near the tool. */
  calibrate(): FullFields[] {
    const { background, components } = this.region;
    const { frequencies, dipoles, measurements } = this.survey;
    const fields = this.fullFields(Array(this.entries.length / components).fill(isotropic(background)));
    this.corrections = this.readings(fields).map((value, i) => {
      const { frequency, source, receiver } = measurements[i];
      const exact = wholeSpaceField(dipoles[source], dipoles[receiver], frequencies[frequency], background);
      return add(this.corrections[i], sub(exact, value));
    });
    return fields;
  }

  /** For each frequency. */
  fullFields(tensors: Tensor[]): FullFields[] {
    this.fullSolves++;
    const inside = this.insideMass(tensors, 'mesh');
    const terms = [constantTerm(this.stiffness), linearTerm(this.outsideMass), linearTerm(inside)];
    const solver = solverOf({ terms }, this.invert);
    const loads = blockOf(this.dipoles);
    return this.shifts.map((s) => {
      const everywhere = solver.inverseAt(s)(loads) as ComplexMatrix;
      return {
        everywhere,
        couplings: applied(this.dipoles, everywhere) as ComplexMatrix,
        inside: () => selectColumns(everywhere, this.insideUnknowns),
      };
    });
  }

  /** H in A/m, for unit moments. */
  readings(fields: Fields[]): Complex[] {
    return this.survey.measurements.map(({ frequency, source, receiver }, i) =>
      add(
        scale(entryOf(fields[frequency].couplings, source, receiver), 1 / VACUUM_PERMEABILITY),
        this.corrections[i],
      ),
    );
  }

  /** −s vᵀ (∂B / ∂σ) u / μ₀: a row for each measurement, and a column for each component of each block. */
  jacobian(fields: Fields[]): ComplexMatrix {
    const result = complexZeros(this.survey.measurements.length, this.entries.length);
    const insides = fields.map((one) => one.inside());
    this.survey.measurements.forEach(({ frequency, source, receiver }, i) => {
      const { re, im, columns: size } = insides[frequency];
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

  /** The mass of the region's cells, among the unknowns of the region or of the whole mesh. */
  insideMass(tensors: Tensor[], among: 'region' | 'mesh'): SparseMatrix {
    const { mesh, components } = this.region;
    const builder = new SparseBuilder(among === 'mesh' ? mesh.unknowns : this.insideUnknowns.length);
    const index = (place: number): number => (among === 'mesh' ? this.insideUnknowns[place] : place);
    this.entries.forEach(({ rows, columns, values }, j) => {
      const sigma = tensors[Math.floor(j / components)][j % components];
      values.forEach((value, at) => builder.add(index(rows[at]), index(columns[at]), sigma * value));
    });
    return builder.build();
  }
}
