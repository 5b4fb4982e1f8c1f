/** The few Helmholtz solves of phase-preconditioned rational Krylov, and their amplitudes (Zimmerling, 2018, chapter 4). */
import type { Complex } from '../../numerics/complex';
import type { ComplexMatrix, Matrix } from '../../numerics/dense';
import type { Position } from '../../traveltime/space';
import type { Domain } from '../../wave/frequency/domain';
import { pointSources } from '../../wave/frequency/stations';
import { joined, rowsOf } from '../blocks';
import type { Inverter, MemoryLimit, Solver } from '../pencil';
import { directInverter, solverOf } from '../pencil';
import { compressed, outgoing, split } from './amplitudes';
import type { Acoustic, Cavity } from './grids';
import { acousticPencil, coarsened, dispersionCorrected, domainOf, firstArrivals, guidedWave } from './grids';
import type { PHASE_SOLUTIONS } from './projection';
import type { Wave } from './waves';
import { phaseOf } from './waves';

/**
 * What a shot's phase carries: its own amplitudes (equation 4.25), those of its whole group (4.26), or the leading ones
 * of all shots, compressed jointly (4.28) or outgoing and incoming apart (4.27). Plain takes the fields, without phases,
 * and direct reduces nothing.
 */
export const BASES = ['own', 'crossed', 'shared', 'separate', 'plain', 'direct'] as const;

export interface PhaseScheme {
  fine: Acoustic;
  /** The coarse cell over the fine. */
  coarsening: number;
  basis: (typeof BASES)[number];
  /** Of a basis with phases. */
  projection: keyof typeof PHASE_SOLUTIONS;
  /** Whether fields are split into outgoing and incoming amplitudes, as in the thesis, or all count as outgoing. */
  split?: boolean;
  /** How many are kept by a compression. */
  amplitudes: number;
  /** Takes a factorisation for each source, and not only for each shift. */
  dispersionCorrection?: boolean;
  cavity?: Cavity;
  limit?: MemoryLimit;
}

/** On the coarse grid. */
export interface Amplitudes {
  /** A block for each shot of a group, or one for all. */
  blocks: Matrix[];
  /** Those of the cavity's wave. */
  guided?: Matrix;
}

export const isCompressed = ({ basis }: Pick<PhaseScheme, 'basis'>): boolean =>
  basis === 'shared' || basis === 'separate';

export function loadsAt(domain: Domain, points: Position[]): Matrix {
  return { rows: points.length, columns: domain.size, ...pointSources(domain, points) };
}

export class Snapshots {
  readonly shifts: Complex[] = [];
  factorisations = 0;
  private readonly coarse: Acoustic;
  private readonly domain: Domain;
  private readonly waves: Wave[];
  private readonly guide?: Wave;
  private readonly invert: Inverter;
  private readonly solver: Solver;
  /** For each source and shift: the outgoing amplitude, and any incoming one. */
  private readonly parts: Matrix[][];
  private readonly guidedParts: Matrix[] = [];
  private cache: { compressions?: ReturnType<typeof compressed>[]; guided?: Matrix } = {};

  constructor(
    private readonly scheme: PhaseScheme,
    private readonly sources: Position[],
  ) {
    const { fine, cavity } = scheme;
    this.coarse = coarsened(fine, scheme.coarsening);
    this.domain = domainOf(this.coarse);
    this.waves = sources.map(firstArrivals(fine, this.domain));
    this.guide = cavity && guidedWave(fine, cavity, this.domain);
    this.parts = sources.map(() => []);
    this.invert = directInverter(scheme.limit, this.domain.positions);
    this.solver = solverOf(acousticPencil(this.coarse), this.invert);
  }

  add(s: Complex): void {
    const { domain, waves, guide, scheme } = this;
    const loads = loadsAt(domain, this.sources);
    const corrected = (wave: Wave): Solver =>
      solverOf(acousticPencil(dispersionCorrected(this.coarse, wave, s)), this.invert);
    const fields = scheme.dispersionCorrection
      ? joined(waves.map((wave, i) => corrected(wave).inverseAt(s)(rowsOf(loads, i, 1))))
      : this.solver.inverseAt(s)(loads);
    this.parts.forEach((own, i) => {
      const field = rowsOf(fields as ComplexMatrix, i, 1);
      const along = (wave: Wave): Matrix => split(domain.axes, wave.times, phaseOf(wave, s), field);
      if (scheme.basis === 'plain') own.push(field);
      else own.push(scheme.split ? along(waves[i]) : outgoing(phaseOf(waves[i], s), field));
      if (guide) this.guidedParts.push(along(guide));
    });
    this.factorisations += scheme.dispersionCorrection ? waves.length : 1;
    this.shifts.push(s);
    this.cache = {};
  }

  /** The singular vectors and values of all amplitudes: jointly, or of the outgoing and then the incoming ones. */
  compressions(): ReturnType<typeof compressed>[] {
    const { basis, amplitudes } = this.scheme;
    const parts = this.parts.flat();
    const apart = (row: number): ReturnType<typeof compressed> =>
      compressed(joined(parts.map((part) => rowsOf(part, row, 1))), Math.ceil(amplitudes / 2));
    return (this.cache.compressions ??=
      basis === 'separate' ? [0, 1].map(apart) : [compressed(joined(parts), amplitudes)]);
  }

  /** For a group of shots, which must be among those solved unless the basis is compressed. */
  amplitudesFor(group: Position[]): Amplitudes {
    const { scheme, cache } = this;
    const guided =
      this.guide && (cache.guided ??= compressed(joined(this.guidedParts), scheme.amplitudes).vectors);
    if (isCompressed(scheme))
      return { guided, blocks: [joined(this.compressions().map(({ vectors }) => vectors))] };
    const own = group.map((source) => joined(this.parts[this.sources.indexOf(source)]));
    return { guided, blocks: scheme.basis === 'crossed' ? [joined(own)] : own };
  }
}
