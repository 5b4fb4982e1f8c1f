/**
 * Nested dissection. A part of the graph is cut along the best level of a
 * breadth-first search from one of its far ends or, where positions are known, along a coordinate plane.
 */
import type { Graph } from './graph';

/** Parts of this size are eliminated as one dense block. */
const LEAF_SIZE = 20;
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
  private readonly population: Int32Array;
  private readonly reaching: Int32Array;
  private readonly pending: [number, number][] = [];

  constructor(
    private readonly graph: Graph,
    private readonly positions: Int32Array[],
  ) {
    this.order = Int32Array.from({ length: graph.size }, (_, node) => node);
    this.partOf = new Int32Array(graph.size);
    this.depth = new Int32Array(graph.size);
    this.queue = new Int32Array(graph.size);
    const levels = positions.reduce(
      (most, along) => along.reduce((a, b) => Math.max(a, b + 1), most),
      graph.size,
    );
    this.population = new Int32Array(levels);
    this.reaching = new Int32Array(levels);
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
    const nodes = this.order.subarray(from, to);
    const kept = this.sift(nodes, chosen);
    this.place(from + kept, to);
    this.forgetDepths(nodes);
    this.splitConnected(nodes.slice(0, kept), from);
  }

  /** Moves the chosen nodes to the end, and counts the others. */
  private sift(nodes: Int32Array, chosen: (node: number) => boolean): number {
    let kept = 0;
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      if (chosen(node)) continue;
      nodes[i] = nodes[kept];
      nodes[kept++] = node;
    }
    return kept;
  }

  private splitConnected(nodes: Int32Array, from: number): void {
    const { order, partOf, depth, queue, pending } = this;
    let next = from;
    for (let at = 0; at < nodes.length; at++) {
      if (depth[nodes[at]] >= 0) continue;
      const count = this.search(nodes[at]);
      for (let i = 0; i < count; i++) {
        order[next + i] = queue[i];
        partOf[queue[i]] = next;
      }
      // Crumbs share a leaf, which saves fronts.
      const previous = next > from ? pending.at(-1) : undefined;
      if (previous && next + count - previous[0] <= LEAF_SIZE) previous[1] += count;
      else pending.push([next, next + count]);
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

  private forgetDepths(nodes: Int32Array): void {
    for (let i = 0; i < nodes.length; i++) this.depth[nodes[i]] = -1;
  }

  /** Sets the depths of a whole part, and returns its node farthest from the root. */
  private searchPart(nodes: Int32Array, root: number): number {
    this.forgetDepths(nodes);
    return this.queue[this.search(root) - 1];
  }

  private highestNeighbour(node: number, levels: Int32Array): number {
    const { starts, neighbours } = this.graph;
    const { partOf } = this;
    const part = partOf[node];
    let highest = levels[node];
    for (let edge = starts[node], end = starts[node + 1]; edge < end; edge++) {
      const other = neighbours[edge];
      if (levels[other] > highest && partOf[other] === part) highest = levels[other];
    }
    return highest;
  }

  /** Counts the nodes of each level, and those whose highest neighbour lies on it. Returns the lowest level. */
  private tally(nodes: Int32Array, levels: Int32Array): number {
    let low = levels[nodes[0]];
    for (let i = 0; i < nodes.length; i++) {
      const level = levels[nodes[i]];
      low = Math.min(low, level);
      this.population[level]++;
      this.reaching[this.highestNeighbour(nodes[i], levels)]++;
    }
    return low;
  }

  /** The level with the least separator for the product of the two sides' sizes. */
  private bestCut(nodes: Int32Array, levels: Int32Array): Cut {
    const { population, reaching } = this;
    const best = { levels, level: 0, cost: Infinity };
    let below = 0;
    let separator = 0;
    for (let level = this.tally(nodes, levels); below < nodes.length; level++) {
      below += population[level];
      separator += population[level] - reaching[level];
      population[level] = reaching[level] = 0;
      const cost = separator / ((below - separator) * (nodes.length - below));
      if (!(cost < best.cost)) continue;
      best.level = level;
      best.cost = cost;
    }
    return best;
  }

  private dissect(from: number, to: number): void {
    if (to - from <= LEAF_SIZE) return this.place(from, to);
    const nodes = this.order.subarray(from, to);
    // A part lies in the order of a search, so its last node is already far from the others.
    this.searchPart(nodes, this.searchPart(nodes, nodes[nodes.length - 1]));
    const { levels, level, cost } = [this.depth, ...this.positions]
      .map((candidate) => this.bestCut(nodes, candidate))
      .reduce((best, cut) => (cut.cost < best.cost ? cut : best));
    if (cost === Infinity) return this.place(from, to);
    this.setAside(from, to, (node) => levels[node] <= level && this.highestNeighbour(node, levels) > level);
  }
}

/** `positions` holds each node's grid index along each axis, from 0, or is empty. */
export function nestedDissection(graph: Graph, positions: Int32Array[]): Dissection {
  const dissector = new Dissector(graph, positions);
  dissector.run();
  return {
    order: dissector.order,
    blockStarts: Int32Array.from([...dissector.blockStarts, graph.size]).sort(),
  };
}
