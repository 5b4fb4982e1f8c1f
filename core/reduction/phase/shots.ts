/**
 * Phase-preconditioned rational Krylov for shots (Zimmerling, 2018, chapter 4). `Snapshots` makes the few Helmholtz
 * solves. A `ShotGroup` is the reduced model of some neighbouring shots, whose fields help each other.
 */
import type { Point } from '../../data/grid';
import type { Spread } from '../../data/survey';
import type { Complex } from '../../numerics/complex';
import type { ComplexMatrix, Matrix } from '../../numerics/dense';
import { frobeniusNorm, multiply, subtract } from '../../numerics/dense';
import type { SparseMatrix } from '../../numerics/sparse/matrix';
import type { Domain } from '../../wave/frequency/domain';
import { pointSources, samplingMatrix } from '../../wave/frequency/stations';
import { applied, asRow, joined, rowsOf } from '../blocks';
import type { MemoryLimit, Solver } from '../pencil';
import { directInverter, solverOf } from '../pencil';
import { Projection } from '../projection';
import { isFixed } from '../scalar-wave';
import { compressed, cylindricalPhase, split } from './amplitudes';
import type { Acoustic } from './grids';
import { acousticPencil, coarsened, dispersionCorrected, domainOf, prolongation, traveltimes } from './grids';
import { phaseSolution } from './projection';

export interface PhaseScheme {
  fine: Acoustic;
  /** The coarse cell over the fine. */
  coarsening: number;
  /** Each shot's own amplitudes, the leading ones of all shots, or the fields themselves without any phase. */
  basis: 'own' | 'shared' | 'plain';
  /** How many are shared. */
  amplitudes: number;
  /** Takes a factorisation for each source, and not only for each shift. */
  dispersionCorrection: boolean;
  limit?: MemoryLimit;
}

function loadsAt(domain: Domain, points: Point[]): Matrix {
  return { rows: points.length, columns: domain.size, ...pointSources(domain, points) };
}

export class Snapshots {
  readonly shifts: Complex[] = [];
  factorisations = 0;
  private readonly coarse: Acoustic;
  private readonly domain: Domain;
  private readonly times: Float64Array[];
  private readonly blocks: Matrix[][];
  private readonly invert;
  private readonly solver: Solver;

  constructor(
    private readonly scheme: PhaseScheme,
    private readonly sources: Point[],
  ) {
    this.coarse = coarsened(scheme.fine, scheme.coarsening);
    this.domain = domainOf(this.coarse);
    this.times = sources.map((source) => traveltimes(scheme.fine, source, this.domain));
    this.blocks = sources.map(() => []);
    this.invert = directInverter(scheme.limit, this.domain.positions);
    this.solver = solverOf(acousticPencil(this.coarse), this.invert);
  }

  add(s: Complex): void {
    const { domain, times, scheme } = this;
    const loads = loadsAt(domain, this.sources);
    const corrected = (i: number): Solver =>
      solverOf(acousticPencil(dispersionCorrected(this.coarse, times[i], s)), this.invert);
    const fields = scheme.dispersionCorrection
      ? joined(times.map((_, i) => corrected(i).inverseAt(s)(rowsOf(loads, i, 1))))
      : this.solver.inverseAt(s)(loads);
    this.blocks.forEach((own, i) => {
      const field = rowsOf(fields as ComplexMatrix, i, 1);
      own.push(
        scheme.basis === 'plain' ? field : split(domain.axes, times[i], cylindricalPhase(times[i], s), field),
      );
    });
    this.factorisations += scheme.dispersionCorrection ? times.length : 1;
    this.shifts.push(s);
  }

  /** A source's amplitudes, or its fields, on the coarse grid. */
  of(source: number): Matrix {
    return joined(this.blocks[source]);
  }

  /** The amplitudes that all sources share, and the singular values of all. */
  shared(): ReturnType<typeof compressed> {
    return compressed(joined(this.blocks.flat()), this.scheme.amplitudes);
  }
}

/** What every group needs of the fine grid. */
export class FineGrid {
  readonly domain: Domain;
  readonly solver: Solver;
  private readonly prolongation?: SparseMatrix;
  private readonly fixed: Int32Array;

  constructor(readonly scheme: PhaseScheme) {
    const { fine, coarsening, limit } = scheme;
    this.domain = domainOf(fine);
    this.solver = solverOf(acousticPencil(fine), directInverter(limit, this.domain.positions));
    this.prolongation =
      coarsening > 1 ? prolongation(domainOf(coarsened(fine, coarsening)), this.domain) : undefined;
    this.fixed = new Int32Array(this.domain.size)
      .map((_, node) => node)
      .filter((node) => isFixed(this.domain, node));
  }

  /** A coarse block on this grid, and zero on its walls. */
  refined(block: Matrix): ComplexMatrix {
    const result = (this.prolongation ? applied(this.prolongation, block) : joined([block])) as ComplexMatrix;
    for (let first = 0; first < result.re.length; first += result.columns) {
      for (const node of this.fixed) result.re[first + node] = result.im[first + node] = 0;
    }
    return result;
  }
}

export class ShotGroup {
  private readonly loads: Matrix;
  private readonly receivers: SparseMatrix[];
  private readonly times: Float64Array[];
  private fieldsAt?: (s: Complex) => Matrix;

  constructor(
    private readonly grid: FineGrid,
    spreads: Spread[],
  ) {
    const { domain, scheme } = grid;
    this.loads = loadsAt(
      domain,
      spreads.map(({ source }) => source),
    );
    this.receivers = spreads.map(({ receivers }) => samplingMatrix(domain, receivers));
    this.times = spreads.map(({ source }) => traveltimes(scheme.fine, source, domain));
  }

  /** Takes a coarse block for each shot, or one for all. */
  use(blocks: Matrix[]): void {
    const { grid, loads, times } = this;
    const refined = blocks.map((block) => grid.refined(block));
    if (grid.scheme.basis === 'plain') {
      const projection = new Projection(grid.solver.pencil);
      for (const block of refined) projection.basis.add(block);
      const coordinates = projection.coordinates(loads);
      this.fieldsAt = (s) => multiply(projection.solve(s, coordinates), projection.basis.vectors, 'TN');
      return;
    }
    this.fieldsAt = (s) => {
      const carriers = times.map((own, i) => ({
        phase: cylindricalPhase(own, s),
        amplitudes: refined[i % refined.length],
      }));
      return phaseSolution(grid.solver.matrixAt(s), s, carriers, loads);
    };
  }

  /** The pressure at all shots' receivers, in one row: from the reduced model, or before there is one directly. */
  responses(s: Complex): Matrix {
    const fields = this.fields(s);
    return asRow(this.receivers.map((rows, i) => applied(rows, rowsOf(fields, i, 1))));
  }

  residual(s: Complex): number {
    return frobeniusNorm(subtract(applied(this.grid.solver.matrixAt(s), this.fields(s)), this.loads));
  }

  private fields(s: Complex): Matrix {
    return this.fieldsAt ? this.fieldsAt(s) : this.grid.solver.inverseAt(s)(this.loads);
  }
}
