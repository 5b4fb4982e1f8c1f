/**
 * Generalised fast marching (Carlini, Falcone, Forcadel and Monneau, 2007, section 2.1). Nodes on both sides of
 * the front hold the time that it came to them. One may change phase if the speed carries the front towards it,
 * at the root of Σ max(0, t − u_k)² / Δ_k² = 1/c² over its neighbours of the other phase.
 */
import { NodeHeap } from '../../heap';
import type { Crossing, Evolution, FrontProblem } from './evolution';
import { Neighbours } from './evolution';

export interface Schedule {
  /** The speed is read again at least this often: Infinity if it is static (case 1), else case 2. */
  refresh: number;
  /** It is also read again after every change of phase (case 3), so that `refresh` is the paper's cap Δt. */
  everyStep?: boolean;
}

export class GeneralisedMarch implements Evolution {
  readonly phase: Int8Array;
  private readonly neighbours: Neighbours;
  /** A node that loses its candidate stays in the heap, at Infinity. */
  private readonly candidates: NodeHeap;
  /** When the front came to each node; Infinity off the front. */
  private readonly since: Float64Array;
  /** Every node of the front, and some that have left it since the last refresh. */
  private band: number[] = [];
  private readonly listed: Uint8Array;
  /** The earliest neighbour of the other phase along each axis. */
  private readonly upwind: Float64Array;
  private clock = 0;
  /** The time at which the speed was last read. */
  private read = 0;

  constructor(
    private readonly problem: FrontProblem,
    private readonly schedule: Schedule,
    private readonly crossed: Crossing = () => undefined,
  ) {
    const count = problem.phase.length;
    this.phase = problem.phase.slice();
    this.neighbours = new Neighbours(problem);
    this.candidates = new NodeHeap(count);
    this.since = new Float64Array(count).fill(Infinity);
    this.listed = new Uint8Array(count);
    this.upwind = new Float64Array(this.neighbours.steps.length);
    for (let node = 0; node < count; node++) this.mark(node);
    this.refresh();
  }

  advance(time: number): void {
    const { candidates, schedule } = this;
    for (;;) {
      const due = this.read + schedule.refresh;
      const next = candidates.size ? candidates.earliest : Infinity;
      if (Math.min(next, due) > time) return;
      // A candidate lies in the past if the speed has risen.
      this.clock = Math.max(this.clock, Math.min(next, due));
      if (next <= due) this.flip(next);
      if (next > due || schedule.everyStep) this.refresh();
    }
  }

  /** Changes the phase of all the nodes whose candidate is the earliest, together. */
  private flip(earliest: number): void {
    const { candidates, neighbours, phase } = this;
    const flipped: number[] = [];
    while (candidates.size && candidates.earliest === earliest) flipped.push(candidates.pop());
    for (const node of flipped) this.crossed(node, this.clock, this.leader(node));
    const touched: number[] = [];
    for (const node of flipped) {
      phase[node] = -phase[node];
      this.since[node] = this.clock;
      touched.push(node);
      for (let side = 0; side < neighbours.sides; side++) touched.push(neighbours.at(node, side));
    }
    for (const node of touched) this.mark(node);
    for (const node of touched) this.propose(node);
  }

  /** The neighbour of the other phase that the front came to first. */
  private leader(node: number): number {
    const { neighbours, phase, since } = this;
    let best = node;
    for (let side = 0; side < neighbours.sides; side++) {
      const other = neighbours.at(node, side);
      if (phase[other] !== phase[node] && (best === node || since[other] < since[best])) best = other;
    }
    return best;
  }

  /** A node that stays on the front keeps its time, and a newcomer takes the clock's (step 12). */
  private mark(node: number): void {
    const { neighbours, phase, since } = this;
    let onFront = false;
    for (let side = 0; side < neighbours.sides; side++)
      onFront ||= phase[neighbours.at(node, side)] !== phase[node];
    since[node] = onFront ? Math.min(since[node], this.clock) : Infinity;
    if (onFront && !this.listed[node]) {
      this.listed[node] = 1;
      this.band.push(node);
    }
  }

  private refresh(): void {
    this.read = this.clock;
    for (const node of this.band) this.listed[node] = Number(this.since[node] < Infinity);
    this.band = this.band.filter((node) => this.listed[node]);
    for (const node of this.band) this.propose(node);
  }

  private propose(node: number): void {
    const time = this.since[node] < Infinity ? this.candidate(node) : Infinity;
    if (time < Infinity || this.candidates.has(node)) this.candidates.set(node, time);
  }

  private candidate(node: number): number {
    const { neighbours, phase, since, upwind, problem, read } = this;
    const speed = problem.speedAt(node, read);
    if (phase[node] * speed >= 0) return Infinity;
    upwind.fill(Infinity);
    for (let side = 0; side < neighbours.sides; side++) {
      const other = neighbours.at(node, side);
      // Where the speed changes sign, the slower side stands still, or the front would double (definition 2.2).
      if (problem.speedAt(other, read) / speed <= -1) return Infinity;
      if (phase[other] !== phase[node]) upwind[side >> 1] = Math.min(upwind[side >> 1], since[other]);
    }
    let a = 0;
    let b = 0;
    let c = -1 / (speed * speed);
    for (let first = NaN, root = Infinity; ;) {
      let axis = 0;
      for (let k = 1; k < upwind.length; k++) if (upwind[k] < upwind[axis]) axis = k;
      if (!(upwind[axis] < root)) return root;
      if (a === 0) first = upwind[axis];
      const delay = upwind[axis] - first;
      const weight = 1 / neighbours.steps[axis] ** 2;
      a += weight;
      b += weight * delay;
      c += weight * delay * delay;
      root = first + (b + Math.sqrt(Math.max(0, b * b - a * c))) / a;
      upwind[axis] = Infinity;
    }
  }
}
