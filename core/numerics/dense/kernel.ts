/** The two loops in which dense algebra spends its time. These plain ones serve until `setDenseKernel` installs vector code. */

/** Real entries in a larger array: (i, j) is `data[offset + i * rowStride + j * columnStride]`. */
export interface Panel {
  data: Float64Array;
  offset: number;
  rowStride: number;
  columnStride: number;
}

/** C += factor · A · B, where A is rows × depth and B is depth × columns. */
export interface Product {
  rows: number;
  columns: number;
  depth: number;
  factor: number;
  a: Panel;
  b: Panel;
  c: Panel;
}

export interface DenseKernel {
  addProduct(product: Product): void;
  /**
   * Applies plane rotations in turn to a row-major square matrix. Each is four numbers (i, j, cos, sin):
   * row i becomes cos · row i + sin · row j, and row j becomes cos · row j − sin · row i.
   */
  rotateRows(data: Float64Array, order: number, rotations: Float64Array): void;
}

function addInnerProducts({ rows, columns, depth, factor, a, b, c }: Product): void {
  const { data: left, columnStride: leftStep } = a;
  const { data: right, rowStride: rightStep } = b;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      let from = a.offset + i * a.rowStride;
      let to = b.offset + j * b.columnStride;
      let sum = 0;
      for (let p = 0; p < depth; p++, from += leftStep, to += rightStep) sum += left[from] * right[to];
      c.data[c.offset + i * c.rowStride + j * c.columnStride] += factor * sum;
    }
  }
}

/** For contiguous rows of B and C. Two rows of B at a time halve the traffic in C. */
function addRowMultiples({ rows, columns, depth, factor, a, b, c }: Product): void {
  const right = b.data;
  const target = c.data;
  for (let i = 0; i < rows; i++) {
    const row = c.offset + i * c.rowStride;
    for (let p = 0; p < depth; p += 2) {
      const at = a.offset + i * a.rowStride + p * a.columnStride;
      const paired = p + 1 < depth;
      const first = b.offset + p * b.rowStride;
      const second = paired ? first + b.rowStride : first;
      const u = factor * a.data[at];
      const v = paired ? factor * a.data[at + a.columnStride] : 0;
      for (let j = 0; j < columns; j++) target[row + j] += u * right[first + j] + v * right[second + j];
    }
  }
}

export const PLAIN_KERNEL: DenseKernel = {
  addProduct(product) {
    if (product.b.columnStride === 1 && product.c.columnStride === 1) addRowMultiples(product);
    else addInnerProducts(product);
  },
  rotateRows(data, order, rotations) {
    for (let r = 0; r < rotations.length; r += 4) {
      const first = (rotations[r] * order) | 0;
      const second = (rotations[r + 1] * order) | 0;
      const cos = rotations[r + 2];
      const sin = rotations[r + 3];
      for (let k = 0; k < order; k++) {
        const x = data[first + k];
        const y = data[second + k];
        data[first + k] = cos * x + sin * y;
        data[second + k] = cos * y - sin * x;
      }
    }
  },
};

/** Below this many multiplications a call into vector code costs more than it saves. */
const LEAST_VECTOR_WORK = 1000;

let open = (): DenseKernel => PLAIN_KERNEL;
let opened: DenseKernel | undefined;

/** Replaces this thread's kernel. `opener` is first called when a large enough matrix turns up. */
export function setDenseKernel(opener: () => DenseKernel): void {
  open = opener;
  opened = undefined;
}

export function kernelFor(multiplications: number): DenseKernel {
  return multiplications < LEAST_VECTOR_WORK ? PLAIN_KERNEL : (opened ??= open());
}
