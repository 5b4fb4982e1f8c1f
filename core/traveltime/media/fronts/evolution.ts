/** A front that moves along its normal at a speed of either sign: θ_t = c |∇θ|, θ = 1 inside and −1 outside. */
import type { Space } from '../../space';
import { nodeCount } from '../../space';
import { directionsOf } from '../lattice';

export interface FrontProblem extends Space {
  /** 1 inside and −1 outside. */
  phase: Int8Array;
  /** Outwards. */
  speedAt(node: number, time: number): number;
}

export interface Evolution {
  /** The present phase of each node. */
  readonly phase: Int8Array;
  /** Moves the front on to a later time. */
  advance(time: number): void;
}

/** Told each time that the front passes a node, and from which neighbour. */
export type Crossing = (node: number, time: number, from: number) => void;

/** The neighbours of each node along the axes of a grid. */
export class Neighbours {
  /** Of each axis. */
  readonly steps: number[];
  /** Two for each axis. */
  readonly sides: number;
  private readonly strides: number[];
  /** Bit 2a of a node's flags is set if it has a neighbour before it along axis a, and bit 2a + 1 after. */
  private readonly flags: Uint8Array;

  constructor(space: Space) {
    const directions = directionsOf(space);
    this.steps = directions.map(({ step }) => step);
    this.sides = 2 * directions.length;
    this.strides = directions.flatMap(({ stride }) => [-stride, stride]);
    this.flags = new Uint8Array(nodeCount(space));
    directions.forEach(({ count, stride }, a) => {
      for (let node = 0; node < this.flags.length; node++) {
        const index = Math.floor(node / stride) % count;
        this.flags[node] |= (Number(index > 0) + 2 * Number(index < count - 1)) << (2 * a);
      }
    });
  }

  /** Beyond an edge, the node itself. */
  at(node: number, side: number): number {
    return this.flags[node] & (1 << side) ? node + this.strides[side] : node;
  }
}
