/**
 * The induction equations projected on the fields of earlier full solves (Zimmerling, 2018, equations 5.9 to 5.13).
 * At the tensors of those solves the readings and their Jacobian are exact.
 */
import type { ComplexMatrix, Matrix } from '../numerics/dense';
import { add, multiply, qr, selectColumns, transpose } from '../numerics/dense';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { Basis } from '../reduction/basis';
import { applied, joined, scaledRows } from '../reduction/blocks';
import { solveReduced } from '../reduction/projection';
import type { Fields, FullFields, InductionModel } from './induction';
import type { Tensor } from './tensor';

/** A complex basis for each frequency (5.10), or a real one (5.11), which unlike the thesis's serves all frequencies. */
export type BasisKind = 'real' | 'complex';

/** What does not change with the region's tensors. */
interface Projected {
  vectors: Matrix;
  stiffness: Matrix;
  outsideMass: Matrix;
  loads: Matrix;
  /** The vectors on the region's unknowns. */
  inside: Matrix;
}

/** V M Vᵀ, never conjugated. */
const bilinear = (matrix: SparseMatrix, vectors: Matrix): Matrix =>
  multiply(vectors, applied(matrix, vectors), 'NT');

export class ReducedInduction {
  private readonly shared: Basis;
  private spaces: Projected[] = [];

  constructor(
    private readonly model: InductionModel,
    private readonly kind: BasisKind,
  ) {
    this.shared = new Basis(model.region.mesh.unknowns);
  }

  remember(fields: FullFields[]): void {
    const blocks = fields.map(({ everywhere }) => everywhere);
    if (this.kind === 'real') {
      for (const block of blocks) this.shared.add(block);
      this.spaces = [this.projected(this.shared.vectors)];
      return;
    }
    this.spaces = blocks.map((block, k) => {
      const all = this.spaces.length ? joined([this.spaces[k].vectors, block]) : block;
      return this.projected(transpose(qr(transpose(all)).q));
    });
  }

  /** Only the region's mass is projected anew. */
  fields(tensors: Tensor[]): Fields[] {
    const insideMass = this.model.insideMass(tensors, 'region');
    const masses = this.spaces.map(({ outsideMass, inside }) =>
      add(outsideMass, bilinear(insideMass, inside)),
    );
    return this.model.shifts.map((s, frequency) => {
      const k = this.kind === 'real' ? 0 : frequency;
      const { stiffness, loads, inside } = this.spaces[k];
      const matrix = add(scaledRows(masses[k], Array(loads.rows).fill(s)), stiffness);
      const solutions: ComplexMatrix = solveReduced(matrix, loads, s);
      return { couplings: multiply(solutions, loads, 'TN'), inside: () => multiply(solutions, inside, 'TN') };
    });
  }

  private projected(vectors: Matrix): Projected {
    const { stiffness, outsideMass, dipoles, insideUnknowns } = this.model;
    return {
      vectors,
      stiffness: bilinear(stiffness, vectors),
      outsideMass: bilinear(outsideMass, vectors),
      loads: applied(dipoles, vectors),
      inside: selectColumns(vectors, insideUnknowns),
    };
  }
}
