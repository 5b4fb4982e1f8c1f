/**
 * (−Δ + q − k²) u = 0 in a rectangle, with (∂n − ik) u = p_s on its edge, by five-point differences.
 * In matrices A u = B p with A = K + W (q − k²) − ik B, and A ∂u/∂k = (2k W + i B) u.
 */
import type { GridShape, Range } from '../../data/grid';
import { complex } from '../../numerics/complex';
import type { ComplexMatrix, Matrix } from '../../numerics/dense';
import {
  add,
  complexZeros,
  conjugate,
  hermitianPart,
  identity,
  multiply,
  scale,
  scaleColumns,
  selectColumns,
  setBlock,
  toComplex,
  transpose,
} from '../../numerics/dense';
import type { SparseAnalysis } from '../../numerics/sparse/analysis';
import { analyseSparse } from '../../numerics/sparse/analysis';
import { factorSparse } from '../../numerics/sparse/factor';
import type { SparseMatrix } from '../../numerics/sparse/matrix';
import { combineSparse, diagonalSparse, multiplySparse } from '../../numerics/sparse/matrix';
import { helmholtzDomain } from '../../wave/frequency/domain';
import { helmholtz } from '../../wave/frequency/helmholtz';
import type { Basis } from '../basis';
import { basisSize, projectOnBasis } from '../basis';
import type { Blocks, Pencil, Reads, Traces } from './blocks';
import { blocksOf, rowsOf, stack, symmetrised } from './blocks';
import type { Quadrature } from './boundary';
import { edgeInterpolation, edgeNodes, perimeterOf, quadratureOf } from './boundary';

export interface Acquisition {
  wavenumbers: number[];
  /** The arcs of the edge that each source covers, and the rising arcs of the receivers. */
  strips: Range[];
  receivers: number[];
}

/** The fields in one potential. */
export interface Solution {
  potential: Float64Array;
  fields: Traces;
  traces: Traces;
  blocks: Blocks;
  /** A⁻¹ at wavenumber j, applied to each row. */
  solve(j: number, rightSides: Matrix): ComplexMatrix;
}

export class Schrodinger {
  readonly quadrature: Quadrature;
  private readonly laplacian: SparseMatrix;
  private readonly analysis: SparseAnalysis;
  /** The diagonals of W and B. */
  private readonly areas: Float64Array;
  private readonly lengths: Float64Array;
  private readonly edge: number[];
  private readonly sampling: Matrix;
  private readonly sources: Matrix;

  constructor(
    shape: GridShape,
    readonly acquisition: Acquisition,
  ) {
    const domain = helmholtzDomain(shape, { sides: 'neumann' });
    const medium = { squaredSlowness: new Float64Array(domain.size), layerVelocity: 1 };
    const { matrix, massWeights } = helmholtz(domain, medium, complex(1));
    this.laplacian = combineSparse([{ matrix, re: domain.cellVolume }]);
    this.analysis = analyseSparse(this.laplacian, domain.positions);
    this.areas = massWeights.re.map((share) => share * domain.cellVolume);
    const nodes = edgeNodes(shape);
    const arcs = nodes.map(({ arc }) => arc);
    const perimeter = perimeterOf(shape);
    const own = quadratureOf(arcs, perimeter, acquisition.strips);
    this.edge = nodes.map(({ node }) => node);
    this.lengths = this.fromEdge({ rows: 1, columns: arcs.length, re: own.weights }).re;
    this.sources = this.fromEdge(transpose(own.sources));
    this.sampling = edgeInterpolation(arcs, acquisition.receivers, perimeter);
    this.quadrature = quadratureOf(acquisition.receivers, perimeter, acquisition.strips);
  }

  private fromEdge(values: Matrix): ComplexMatrix {
    const result = complexZeros(values.rows, this.areas.length);
    for (let row = 0; row < values.rows; row++) {
      this.edge.forEach((node, i) => {
        result.re[row * result.columns + node] = values.re[row * values.columns + i];
        result.im[row * result.columns + node] = values.im?.[row * values.columns + i] ?? 0;
      });
    }
    return result;
  }

  /** −∂A/∂k applied to each row. */
  private slope(j: number, fields: ComplexMatrix): ComplexMatrix {
    const { re, im } = scaleColumns(fields, this.lengths);
    const turned = { ...fields, re: im.map((value) => -value), im: re };
    return add(turned, scaleColumns(fields, this.areas), 2 * this.acquisition.wavenumbers[j]);
  }

  solve(potential: Float64Array): Solution {
    const factors = this.acquisition.wavenumbers.map((k) => {
      const diagonal = diagonalSparse({
        re: this.areas.map((area, node) => area * (potential[node] - k * k)),
        im: this.lengths.map((length) => -k * length),
      });
      return factorSparse(
        combineSparse([this.laplacian, diagonal].map((matrix) => ({ matrix, re: 1 }))),
        this.analysis,
      );
    });
    const solve = (j: number, rightSides: Matrix): ComplexMatrix =>
      ({ ...rightSides, ...factors[j].solve(rightSides) }) as ComplexMatrix;
    const each = factors.map((_, j) => solve(j, this.sources));
    const fields = {
      values: stack(each),
      derivatives: stack(each.map((own, j) => solve(j, this.slope(j, own)))),
    };
    const sampled = (all: ComplexMatrix): ComplexMatrix =>
      multiply(selectColumns(all, this.edge), this.sampling, 'NT');
    const traces = { values: sampled(fields.values), derivatives: sampled(fields.derivatives) };
    return { potential, fields, traces, blocks: blocksOf(traces, this.quadrature), solve };
  }

  /** S and M as integrals over the model (eq. 2.30 and 2.31). */
  volumePencil({ potential, fields: { values } }: Solution): Pencil {
    const against = (image: Matrix): ComplexMatrix => hermitianPart(multiply(conjugate(values), image, 'NT'));
    const gradients = toComplex({ ...values, ...multiplySparse(this.laplacian, values) });
    return {
      stiffness: against(
        add(
          gradients,
          scaleColumns(
            values,
            this.areas.map((area, node) => area * potential[node]),
          ),
        ),
      ),
      mass: against(scaleColumns(values, this.areas)),
    };
  }

  /** For each basis function φ, the matrix −∫ φ z_r u_s summed over the given pairs of fields. */
  private sensitivities(basis: Basis, pairs: [z: ComplexMatrix, u: ComplexMatrix][]): ComplexMatrix[] {
    const [{ rows, columns: nodes }, { rows: m }] = pairs[0];
    const size = basisSize(basis);
    const result = Array.from({ length: size }, () => complexZeros(rows, m));
    const { areas } = this;
    const products = new Float64Array(2 * m * nodes);
    for (let r = 0; r < rows; r++) {
      products.fill(0);
      for (const [z, u] of pairs) {
        for (let node = 0; node < nodes; node++) {
          const x = -areas[node] * z.re[r * nodes + node];
          const y = -areas[node] * z.im[r * nodes + node];
          for (let at = node; at < m * nodes; at += nodes) {
            products[at] += x * u.re[at] - y * u.im[at];
            products[m * nodes + at] += x * u.im[at] + y * u.re[at];
          }
        }
      }
      const projected = projectOnBasis(basis, products);
      result.forEach(({ re, im }, l) => {
        for (let s = 0; s < m; s++) {
          re[r * m + s] = projected[s * size + l];
          im[r * m + s] = projected[(m + s) * size + l];
        }
      });
    }
    return result;
  }

  /**
   * The change in the blocks for each basis function. Every block integrates a trace against a test function t, and by
   * reciprocity ∫ t δu = −∫ δq z u, where A z = t. What is not read is left empty.
   */
  jacobian({ fields, traces, solve }: Solution, basis: Basis, reads: Reads): Blocks[] {
    const { weights, sources } = this.quadrature;
    const m = sources.columns;
    const order = fields.values.rows;
    const spread = (tests: Matrix): ComplexMatrix => this.fromEdge(multiply(tests, this.sampling));
    const testsOf = (own: ComplexMatrix): ComplexMatrix => spread(conjugate(scaleColumns(own, weights)));
    const changes = Array.from({ length: basisSize(basis) }, (): Blocks => ({
      b: complexZeros(order, order),
      c: [],
      d: [],
      dk: [],
      ...(reads === 'u' && { u: complexZeros(order, weights.length) }),
    }));
    this.acquisition.wavenumbers.forEach((_, j) => {
      const [u, du] = [fields.values, fields.derivatives].map((all) => rowsOf(all, j, m));
      const ofValues = (z: ComplexMatrix): ComplexMatrix[] => this.sensitivities(basis, [[z, u]]);
      const ofDerivatives = (z: ComplexMatrix): ComplexMatrix[] =>
        this.sensitivities(basis, [
          [solve(j, this.slope(j, z)), u],
          [z, du],
        ]);
      if (reads === 'u') {
        const receivers = scaleColumns(identity(weights.length), weights.map(Math.sqrt));
        ofValues(solve(j, spread(receivers))).forEach((change, l) =>
          setBlock(changes[l].u as ComplexMatrix, j * m, 0, transpose(change)),
        );
        return;
      }
      const heard = solve(j, spread(transpose(sources)));
      ofValues(heard).forEach((change, l) => changes[l].d.push(change));
      ofDerivatives(heard).forEach((change, l) => changes[l].dk.push(change));
      if (reads === 'd') return;
      const echoes = solve(j, testsOf(traces.values));
      ofValues(echoes).forEach((change, l) => setBlock(changes[l].b, 0, j * m, scale(change, 2)));
      const mixed = ofValues(solve(j, testsOf(rowsOf(traces.derivatives, j, m))));
      ofDerivatives(rowsOf(echoes, j, m)).forEach((change, l) =>
        changes[l].c.push(scale(add(mixed[l], change, -1), 2)),
      );
    });
    return changes.map(symmetrised);
  }
}
