/** The narrow band of every marching solver: nodes by tentative time, earliest first. */
export class NodeHeap {
  size = 0;
  /** A binary tree from index 1. */
  private keys = new Float64Array(1024);
  private nodes = new Int32Array(1024);
  /** Each node's index in the tree, or 0. */
  private readonly places: Int32Array;

  constructor(nodeCount: number) {
    this.places = new Int32Array(nodeCount);
  }

  /** The key of the node that `pop` would return. */
  get earliest(): number {
    return this.keys[1];
  }

  has(node: number): boolean {
    return this.places[node] > 0;
  }

  /** Adds a node, or moves it to an earlier or later key. A popped node may be added again. */
  set(node: number, key: number): void {
    const place = this.places[node];
    if (place === 0) {
      if (++this.size === this.keys.length) this.grow();
      this.rise(this.size, node, key);
    } else if (key <= this.keys[place]) this.rise(place, node, key);
    else this.sink(place, node, key);
  }

  /** Removes the node with the least key. The heap must not be empty. */
  pop(): number {
    const first = this.nodes[1];
    const last = this.size--;
    if (last > 1) this.sink(1, this.nodes[last], this.keys[last]);
    this.places[first] = 0;
    return first;
  }

  private rise(from: number, node: number, key: number): void {
    const { keys, nodes, places } = this;
    let place = from;
    for (let parent = place >> 1; parent > 0 && key < keys[parent]; parent >>= 1) {
      keys[place] = keys[parent];
      nodes[place] = nodes[parent];
      places[nodes[parent]] = place;
      place = parent;
    }
    keys[place] = key;
    nodes[place] = node;
    places[node] = place;
  }

  /** Moves the gap down to a leaf and the node up from there, which spares a hard-to-predict test a level. */
  private sink(from: number, node: number, key: number): void {
    const { keys, nodes, places, size } = this;
    let place = from;
    // Two levels at a time, whose three comparisons do not wait for one another.
    for (let first = place << 2; first + 3 <= size; first = place << 2) {
      const side = Number(keys[(place << 1) | 1] < keys[place << 1]);
      const sides = Number(keys[first | 1] < keys[first]) | (Number(keys[first | 3] < keys[first | 2]) << 1);
      const child = (place << 1) | side;
      const grandchild = (child << 1) | ((sides >> side) & 1);
      keys[place] = keys[child];
      keys[child] = keys[grandchild];
      places[(nodes[place] = nodes[child])] = place;
      places[(nodes[child] = nodes[grandchild])] = child;
      place = grandchild;
    }
    for (let child = 2 * place; child <= size; child = 2 * place) {
      if (child < size) child += Number(keys[child + 1] < keys[child]);
      keys[place] = keys[child];
      nodes[place] = nodes[child];
      places[nodes[child]] = place;
      place = child;
    }
    this.rise(place, node, key);
  }

  private grow(): void {
    const { keys, nodes } = this;
    this.keys = new Float64Array(2 * keys.length);
    this.keys.set(keys);
    this.nodes = new Int32Array(2 * nodes.length);
    this.nodes.set(nodes);
  }
}
