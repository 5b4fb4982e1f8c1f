/**
 * Polynomial and extended Krylov models of a wave medium (Zimmerling, 2018, section 3.2.2). In first order the
 * impedance is the resolvent at s. In the square-root form (remark 6) it is s times the resolvent at s².
 */
import type { Axis } from '../data/grid';
import type { Yee } from '../em/yee';
import { electricSampling, yeeLattice } from '../em/yee';
import type { Complex } from '../numerics/complex';
import { abs, complex, mul, scale, sqrt } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import type { Device } from '../stencil/device';
import { weighted } from './band';
import { scaledRows } from './blocks';
import type { Step } from './convergence';
import { History, nextLook } from './convergence';
import type { Extension } from './lanczos';
import { Lanczos } from './lanczos';
import type { Lattice } from './lattice';
import { latticeMatrix, secondOrderLattice } from './lattice';
import { LatticeOperator } from './lattice-kernels';
import { speedRange } from './medium';
import { directInverter } from './pencil';
import type { Pole } from './tridiagonal';
import { polesOf, reducedSolution, resolventResponses } from './tridiagonal';
import type { Stations, Sweep, SweepTools } from './wave-sweep';
import { errorOf, gridOf } from './wave-sweep';

/** An extended space solves once in this many steps. */
const STEPS_PER_SOLVE = 25;
/** Lanczos is looked at no more often than this. */
const LEAST_STEPS = 50;

/** The steps in which the basis goes to the model's far side and back. Until then a response can seem to have settled. */
export function echoSteps({ medium, duration = Infinity, squareRoot }: Sweep): number {
  const axes: Axis[] = Object.values(medium.space);
  const [slowest, fastest] = speedRange(medium);
  const longest = Math.max(...axes.map(({ count, step }) => count * step));
  const stepsPerSecond = (squareRoot ? 1 : 2) * fastest * Math.hypot(...axes.map(({ step }) => 1 / step));
  return stepsPerSecond * Math.min(duration, (2 * longest) / slowest);
}

/** Of the two roots of a pole in s², the one of positive frequency. Each has half the residue. */
function rootOf({ pole, residues, residual }: Pole): Pole {
  const root = sqrt(pole);
  return {
    pole: root.im < 0 ? scale(root, -1) : root,
    residues: residues.map((residue) => scale(residue, 0.5)),
    residual: residual / (2 * abs(root)),
  };
}

/** One source's reduced model. Make and use it inside `device.scoped`. */
export class WaveLanczos {
  readonly yee: Yee;
  readonly operator: LatticeOperator;
  /** Starts the same recurrence again, as for a second pass. */
  readonly start: () => Lanczos;
  readonly lanczos: Lanczos;

  constructor(
    private readonly sweep: Sweep,
    stations: Stations,
    device: Device,
  ) {
    const { domain, layers } = gridOf(sweep, [stations]);
    const yee = yeeLattice(domain, sweep.medium, { ...sweep, layers });
    const lattice = sweep.squareRoot ? secondOrderLattice(yee, yee.electric.length) : yee;
    const extension = sweep.subspace === 'extended' ? this.extensionOf(lattice) : undefined;
    const delta = electricSampling(yee, [stations.source], sweep.direction);
    const channel = {
      source: { ...delta, re: delta.re.map((weight) => weight / domain.cellVolume) },
      receivers: electricSampling(yee, stations.receivers, sweep.direction),
    };
    this.yee = yee;
    this.operator = new LatticeOperator(device, lattice);
    this.start = () => new Lanczos(this.operator, channel, extension);
    this.lanczos = this.start();
  }

  /** A row for each point, and a column for each receiver. */
  impedances(points: Complex[]): Matrix {
    const responses = resolventResponses(
      this.lanczos.recurrence,
      points.map((s) => this.shiftAt(s)),
    );
    return this.sweep.squareRoot ? scaledRows(responses, points) : responses;
  }

  /** The field's coordinates in the basis, but for a factor. */
  coordinates(s: Complex): Complex[] {
    return reducedSolution(this.lanczos.recurrence, this.shiftAt(s));
  }

  /**
   * The decaying poles of positive frequency, of a polynomial model. The paper keeps all that decay. But losses make
   * some of negative frequency decay too, where the layers do not absorb, and those would be counted twice.
   */
  stablePoles(): Pole[] {
    const poles = polesOf(this.lanczos.recurrence);
    return (this.sweep.squareRoot ? poles.map(rootOf) : poles).filter(
      ({ pole }) => pole.re < 0 && pole.im > 0,
    );
  }

  /** Runs Lanczos until the band has settled, and whatever else `ready` asks for. */
  settle({ check, observe }: SweepTools, ready = () => true): { steps: Step[]; converged: boolean } {
    const { sweep, lanczos } = this;
    const least = sweep.subspace === 'polynomial' ? echoSteps(sweep) : echoSteps(sweep) / 2;
    const history = new History(sweep.tolerance, observe);
    const at = (points: Complex[]): Matrix => this.impedances(points);
    let converged = false;
    while (lanczos.order < sweep.order && !converged) {
      lanczos.growTo(Math.min(sweep.order, nextLook(lanczos.order, LEAST_STEPS)));
      history.record(lanczos.order, weighted(sweep.band, at(sweep.band.points)), errorOf(at, check));
      converged = history.settled && lanczos.order >= least && ready();
    }
    return { steps: history.steps, converged };
  }

  private shiftAt(s: Complex): Complex {
    return this.sweep.squareRoot ? mul(s, s) : s;
  }

  /** The pole lies off both axes, well below the matched frequency. The paper's lies at zero, where A is singular. */
  private extensionOf(lattice: Lattice): Extension {
    const { matched, limit } = this.sweep;
    const shift = this.shiftAt(complex(matched / 4, matched / 4));
    return { shift, inverse: directInverter(limit)(latticeMatrix(lattice, shift)), every: STEPS_PER_SOLVE };
  }
}
