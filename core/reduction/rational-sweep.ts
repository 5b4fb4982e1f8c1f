/**
 * Responses over a band from the real and imaginary parts of a few solutions (Zimmerling et al., 2018, equations 16
 * to 18). Each source has a small model of its own, and all share the factorisations.
 */
import type { Complex } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import { frobeniusNorm, matrixOf, multiply, subtract } from '../numerics/dense';
import { seededRandom } from '../numerics/random';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import type { Elimination } from './elimination';
import type { Inverse, Solver } from './pencil';
import { applied, asRow, blockOf, joined, rowsOf } from './blocks';
import { Projection, solveReduced } from './projection';

/** The residual's length is estimated from its products with this many random vectors. */
const PROBES = 6;
/** Up to this many receivers join the basis, which squares the error. */
export const MOST_RECIPROCAL = 2;

/** A source, as one row, and its receivers. */
export interface Channel {
  source: SparseMatrix;
  receivers: SparseMatrix;
}

/** The vectors whose solutions span a channel's basis. */
function loadsOf({ source, receivers }: Channel): Matrix {
  return joined([source, ...(receivers.rows <= MOST_RECIPROCAL ? [receivers] : [])].map(blockOf));
}

/** rᵀ Q(s)⁻¹ b, with a row for each point and the channels' receivers side by side. */
export function directResponses(solver: Solver, channels: Channel[], points: Complex[]): Matrix {
  const sources = joined(channels.map(({ source }) => blockOf(source)));
  return joined(
    points.map((s) => {
      const fields = solver.inverseAt(s)(sources);
      return asRow(channels.map(({ receivers }, i) => applied(receivers, rowsOf(fields, i, 1))));
    }),
  );
}

export class RationalSweep {
  readonly shifts: Complex[] = [];
  private readonly models: Projection[];
  private readonly loads: Matrix[];
  private readonly probes: Matrix;

  constructor(
    private readonly solver: Solver,
    private readonly channels: Channel[],
    private readonly elimination?: Elimination,
  ) {
    this.models = channels.map(() => new Projection(solver.pencil));
    this.loads = channels.map(loadsOf);
    this.probes = this.restricted(matrixOf(PROBES, channels[0].source.columns, seededRandom(1).normal));
  }

  add(shifts: Complex[]): void {
    const loads = joined(this.loads);
    const fields = shifts.map((s) => this.restricted(this.solver.inverseAt(s)(loads)));
    let first = 0;
    this.models.forEach(({ basis }, i) => {
      const { rows } = this.loads[i];
      basis.add(joined(fields.map((block) => rowsOf(block, first, rows))));
      first += rows;
    });
    this.shifts.push(...shifts);
  }

  /** As `directResponses`, and the greatest relative residual at each point. */
  evaluate(points: Complex[]): { responses: Matrix; residuals: number[] } {
    const readers = this.models.map((model, i) => this.readerOf(model, i));
    const rows = points.map((s) => {
      const layers = this.elimination?.solver.inverseAt(s);
      return readers.map((read) => read(s, layers));
    });
    return {
      responses: joined(rows.map((row) => asRow(row.map(({ responses }) => responses)))),
      residuals: rows.map((row) => Math.max(...row.map(({ residual }) => residual))),
    };
  }

  private restricted(block: Matrix): Matrix {
    return this.elimination?.restricted(block) ?? block;
  }

  /** One channel's responses at an s, given the inverse of the eliminated layers there. */
  private readerOf(
    model: Projection,
    channel: number,
  ): (s: Complex, layers?: Inverse) => { responses: Matrix; residual: number } {
    const { elimination, probes } = this;
    const source = rowsOf(this.loads[channel], 0, 1);
    const load = model.coordinates(source);
    const readings = applied(this.channels[channel].receivers, model.basis.vectors);
    const probedTerms = model.testedBy(probes);
    const probedLoad = multiply(probes, source, 'NT');
    const size = frobeniusNorm(source) * Math.sqrt(PROBES);
    return (s, layers) => {
      let [matrix, probed] = [model.combine(s), model.combine(s, probedTerms)];
      if (elimination && layers) {
        const coupled = elimination.coupled(s, model.basis.vectors);
        const solved = layers(coupled);
        matrix = subtract(matrix, multiply(coupled, solved, 'NT'));
        probed = subtract(probed, multiply(elimination.coupled(s, probes), solved, 'NT'));
      }
      const solution = solveReduced(matrix, load, s);
      return {
        responses: multiply(solution, readings, 'TN'),
        residual: frobeniusNorm(subtract(multiply(probed, solution), probedLoad)) / size,
      };
    };
  }
}
