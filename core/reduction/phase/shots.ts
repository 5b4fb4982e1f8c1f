/** The phase-preconditioned model of some neighbouring shots, whose fields help each other (Zimmerling, 2018, section 4.5). */
import type { Spread } from '../../data/survey';
import type { Complex } from '../../numerics/complex';
import type { ComplexMatrix, Matrix } from '../../numerics/dense';
import { conjugate, copy, frobeniusNorm, multiply, subtract } from '../../numerics/dense';
import type { SparseMatrix } from '../../numerics/sparse/matrix';
import type { Domain } from '../../wave/frequency/domain';
import { samplingMatrix } from '../../wave/frequency/stations';
import { applied, asRow, rowsOf } from '../blocks';
import type { Solver } from '../pencil';
import { directInverter, solverOf } from '../pencil';
import { Projection } from '../projection';
import { isFixed } from '../scalar-wave';
import { modulated } from './amplitudes';
import { acousticPencil, coarsened, domainOf, firstArrivals, guidedWave, interpolation } from './grids';
import { PHASE_SOLUTIONS } from './projection';
import type { Amplitudes, PhaseScheme } from './snapshots';
import { loadsAt } from './snapshots';
import type { Wave } from './waves';
import { phaseOf } from './waves';

/** What every group needs of the fine grid. */
export class FineGrid {
  readonly domain: Domain;
  readonly solver: Solver;
  readonly waveFrom: ReturnType<typeof firstArrivals>;
  readonly guide?: Wave;
  private readonly prolongation?: SparseMatrix;
  private readonly fixed: Int32Array;

  constructor(readonly scheme: PhaseScheme) {
    const { fine, coarsening, cavity, limit } = scheme;
    this.domain = domainOf(fine);
    this.solver = solverOf(acousticPencil(fine), directInverter(limit, this.domain.positions));
    this.waveFrom = firstArrivals(fine, this.domain);
    this.guide = cavity && guidedWave(fine, cavity, this.domain);
    this.prolongation =
      coarsening > 1 ? interpolation(domainOf(coarsened(fine, coarsening)), this.domain) : undefined;
    this.fixed = new Int32Array(this.domain.size)
      .map((_, node) => node)
      .filter((node) => isFixed(this.domain, node));
  }

  /** A coarse block on this grid, and zero on its walls. */
  refined(block: Matrix): ComplexMatrix {
    const result = (this.prolongation ? applied(this.prolongation, block) : copy(block)) as ComplexMatrix;
    for (let first = 0; first < result.re.length; first += result.columns) {
      for (const node of this.fixed) result.re[first + node] = result.im[first + node] = 0;
    }
    return result;
  }
}

export class ShotGroup {
  private readonly loads: Matrix;
  private readonly receivers: SparseMatrix[];
  private readonly waves: Wave[];
  private fieldsAt?: (s: Complex) => Matrix;

  constructor(
    private readonly grid: FineGrid,
    spreads: Spread[],
  ) {
    const { domain } = grid;
    this.loads = loadsAt(
      domain,
      spreads.map(({ source }) => source),
    );
    this.receivers = spreads.map(({ receivers }) => samplingMatrix(domain, receivers));
    this.waves = spreads.map(({ source }) => grid.waveFrom(source));
  }

  use({ blocks, guided }: Amplitudes): void {
    const { grid, loads, waves } = this;
    const refined = blocks.map((block) => grid.refined(block));
    if (grid.scheme.basis === 'plain') {
      const projection = new Projection(grid.solver.pencil);
      for (const block of refined) projection.basis.add(block);
      const coordinates = projection.coordinates(loads);
      this.fieldsAt = (s) => multiply(projection.solve(s, coordinates), projection.basis.vectors, 'TN');
      return;
    }
    const { projection, split = false } = grid.scheme;
    const carriers = waves.map((wave, i) => ({
      wave,
      amplitudes: refined[i % refined.length],
      twoWay: split,
    }));
    if (grid.guide && guided)
      carriers.push({ wave: grid.guide, amplitudes: grid.refined(guided), twoWay: true });
    this.fieldsAt = (s) => {
      const basis = carriers.flatMap(({ wave, amplitudes, twoWay }) => {
        const block = modulated(phaseOf(wave, s), amplitudes);
        // Incoming waves are the conjugates, which Galerkin's real basis holds anyway.
        return twoWay && projection === 'residual' ? [block, conjugate(block)] : [block];
      });
      return PHASE_SOLUTIONS[projection](grid.solver.matrixAt(s), s, basis, loads);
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
