/**
 * Nested dissection (George and Liu, 1978). A part of the graph is cut along the best level of a
 * breadth-first search from one of its far ends or, where positions are known, along a coordinate plane.
 */
import type { Graph } from './graph';

/** Parts of this size are eliminated as one dense block. */
const LEAF_SIZE = 12;
/** A node with more neighbours than this many times √n would put the whole graph within two levels. */
const HUB_FACTOR = 10;

export interface Dissection {
  /** The nodes, in the order of their elimination. */
  order: Int32Array;
  /** Block b, a leaf or a separator, is order[blockStarts[b]] up to order[blockStarts[b + 1] − 1]. */
  blockStarts: Int32Array;
}

/** The nodes at or below `level` that have a neighbour above it separate the others. */
interface Cut {
  levels: Int32Array;
  level: number;
  cost: number;
}

class Dissector {
  readonly order: Int32Array;
  readonly blockStarts: number[] = [];
  /** Where each unplaced node's part starts in `order`; −1 once the node has its place. */
  private readonly partOf: Int32Array;
  private readonly depth: Int32Array;
  private readonly queue: Int32Array;
  private readonly pending: [number, number][] = [];

  constructor(
    private readonly graph: Graph,
    private readonly positions: Int32Array[],
  ) {
    this.order = Int32Array.from({ length: graph.size }, (_, node) => node);
    this.partOf = new Int32Array(graph.size);
    this.depth = new Int32Array(graph.size);
    this.queue = new Int32Array(graph.size);
  }

  run(): void {
    const { size, starts } = this.graph;
    const isHub = (node: number): boolean => starts[node + 1] - starts[node] > HUB_FACTOR * Math.sqrt(size);
    this.setAside(0, size, isHub);
    for (let part = this.pending.pop(); part; part = this.pending.pop()) this.dissect(...part);
  }

  private place(from: number, to: number): void {
    if (to > from) this.blockStarts.push(from);
    for (let i = from; i < to; i++) this.partOf[this.order[i]] = -1;
  }

  /** Makes a block of the chosen nodes at the end of a part, and a new part of each connected remainder. */
  private setAside(from: number, to: number, chosen: (node: number) => boolean): void {
    const { order, partOf, depth, queue } = this;
    const rest: number[] = [];
    let end = to;
    for (const node of order.slice(from, to)) {
      if (chosen(node)) order[--end] = node;
      else rest.push(node);
    }
    this.place(end, to);
    for (const node of rest) depth[node] = -1;
    let next = from;
    for (const node of rest) {
      if (depth[node] >= 0) continue;
      const count = this.search(node);
      for (let i = 0; i < count; i++) {
        order[next + i] = queue[i];
        partOf[queue[i]] = next;
      }
      this.pending.push([next, next + count]);
      next += count;
    }
  }

  /** Queues the nodes of root's part by distance from it, and counts them. Their depths must start at −1. */
  private search(root: number): number {
    const { partOf, depth, queue } = this;
    const { starts, neighbours } = this.graph;
    const part = partOf[root];
    let count = 1;
    queue[0] = root;
    depth[root] = 0;
    for (let head = 0; head < count; head++) {
      const node = queue[head];
      for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
        const other = neighbours[edge];
        if (partOf[other] !== part || depth[other] >= 0) continue;
        depth[other] = depth[node] + 1;
        queue[count++] = other;
      }
    }
    return count;
  }

  private highestNeighbour(node: number, levels: Int32Array): number {
    const { starts, neighbours } = this.graph;
    const { partOf } = this;
    let highest = levels[node];
    for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
      const other = neighbours[edge];
      if (partOf[other] === partOf[node] && levels[other] > highest) highest = levels[other];
    }
    return highest;
  }

  /** The level with the least separator for the product of the two sides' sizes. */
  private bestCut(nodes: Int32Array, levels: Int32Array): Cut {
    let low = Infinity;
    let high = -Infinity;
    for (const node of nodes) {
      low = Math.min(low, levels[node]);
      high = Math.max(high, levels[node]);
    }
    const population = new Array<number>(high - low + 1).fill(0);
    const separatorChange = population.slice();
    for (const node of nodes) {
      population[levels[node] - low]++;
      separatorChange[levels[node] - low]++;
      separatorChange[this.highestNeighbour(node, levels) - low]--;
    }
    const best = { levels, level: low, cost: Infinity };
    let below = 0;
    let separator = 0;
    for (let level = low; level < high; level++) {
      below += population[level - low];
      separator += separatorChange[level - low];
      const cost = separator / ((below - separator) * (nodes.length - below));
      if (cost < best.cost) Object.assign(best, { level, cost });
    }
    return best;
  }

  private dissect(from: number, to: number): void {
    if (to - from <= LEAF_SIZE) return this.place(from, to);
    const nodes = this.order.subarray(from, to);
    // A part lies in the order of a search, so its last node is already far from the others.
    let farEnd = nodes[nodes.length - 1];
    for (let sweep = 0; sweep < 2; sweep++) {
      for (const node of nodes) this.depth[node] = -1;
      farEnd = this.queue[this.search(farEnd) - 1];
    }
    const { levels, level, cost } = [this.depth, ...this.positions]
      .map((candidate) => this.bestCut(nodes, candidate))
      .reduce((best, cut) => (cut.cost < best.cost ? cut : best));
    if (cost === Infinity) return this.place(from, to);
    this.setAside(from, to, (node) => levels[node] <= level && this.highestNeighbour(node, levels) > level);
  }
}

/** `positions` holds each node's grid index along each axis, or is empty. */
export function nestedDissection(graph: Graph, positions: Int32Array[]): Dissection {
  const dissector = new Dissector(graph, positions);
  dissector.run();
  return {
    order: dissector.order,
    blockStarts: Int32Array.from([...dissector.blockStarts, graph.size]).sort(),
  };
}
