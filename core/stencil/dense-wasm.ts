/** The kernel of dense algebra in WebAssembly SIMD. Matrices live outside its memory, so blocks are copied in and out. */
import type { DenseKernel, Panel, Product } from '../numerics/dense/kernel';
import { PLAIN_KERNEL } from '../numerics/dense/kernel';

const PAGE = 65536;
/** Products go by cubes of this side, in tiles of 4×4. */
const SIDE = 256;
const TILE = 4;
/** Rotations go by strips of this many columns. */
const STRIP = 32;

const repeat = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');
const get = (name: string): string => `(local.get $${name})`;
const advance = (name: string, bytes: number): string =>
  `(local.set $${name} (i32.add ${get(name)} (i32.const ${bytes})))`;
const times = (a: string, b: string): string => `(f64x2.mul ${get(a)} ${get(b)})`;
const rowAt = (offset: number): string =>
  `(i32.mul (i32.trunc_f64_s (f64.load offset=${offset} ${get('r')})) (i32.const ${8 * STRIP}))`;

const MODULE = `(module (import "host" "memory" (memory 1))
  (func (export "tile") (param $a i32) (param $end i32) (param $b i32) (param $c i32)
    (local $x v128) (local $b0 v128) (local $b1 v128) ${repeat(2 * TILE, (k) => `(local $sum${k} v128)`)}
    (loop $depth
      ${repeat(2, (j) => `(local.set $b${j} (v128.load offset=${16 * j} ${get('b')}))`)}
      ${repeat(
        TILE,
        (i) => `(local.set $x (v128.load64_splat offset=${8 * i} ${get('a')}))
        ${repeat(2, (j) => `(local.set $sum${2 * i + j} (f64x2.add ${get(`sum${2 * i + j}`)} ${times('x', `b${j}`)}))`)}`,
      )}
      ${advance('a', 8 * TILE)} ${advance('b', 8 * TILE)}
      (br_if $depth (i32.lt_u ${get('a')} ${get('end')})))
    ${repeat(2 * TILE, (k) => `(v128.store offset=${8 * SIDE * (k >> 1) + 16 * (k & 1)} ${get('c')} ${get(`sum${k}`)})`)})
  (func (export "rotate") (param $r i32) (param $end i32)
    (local $x i32) (local $y i32) (local $c v128) (local $s v128) (local $u v128) (local $v v128)
    (loop $rotations
      (local.set $x ${rowAt(0)}) (local.set $y ${rowAt(8)})
      (local.set $c (v128.load64_splat offset=16 ${get('r')}))
      (local.set $s (v128.load64_splat offset=24 ${get('r')}))
      ${repeat(
        STRIP / 2,
        (k) => `(local.set $u (v128.load offset=${16 * k} ${get('x')}))
        (local.set $v (v128.load offset=${16 * k} ${get('y')}))
        (v128.store offset=${16 * k} ${get('x')} (f64x2.add ${times('c', 'u')} ${times('s', 'v')}))
        (v128.store offset=${16 * k} ${get('y')} (f64x2.sub ${times('c', 'v')} ${times('s', 'u')}))`,
      )}
      ${advance('r', 32)}
      (br_if $rotations (i32.lt_u ${get('r')} ${get('end')})))))`;

interface Exports {
  tile(a: number, end: number, b: number, c: number): void;
  rotate(rotations: number, end: number): void;
}

function shifted(panel: Panel, row: number, column: number): Panel {
  return { ...panel, offset: panel.offset + row * panel.rowStride + column * panel.columnStride };
}

/** Copies a panel tile by tile of rows, each with its columns in turn. The last tile repeats the last row. */
function pack(heap: Float64Array, start: number, panel: Panel, rows: number, columns: number): void {
  const { data, offset, rowStride, columnStride } = panel;
  for (let first = 0, to = start; first < rows; first += TILE) {
    for (let j = 0; j < columns; j++) {
      const from = offset + j * columnStride;
      for (let i = first; i < first + TILE; i++) heap[to++] = data[from + Math.min(i, rows - 1) * rowStride];
    }
  }
}

export function wasmDenseKernel(binaryen: typeof import('binaryen').default): DenseKernel {
  const parsed = binaryen.parseText(MODULE);
  parsed.setFeatures(binaryen.Features.SIMD128);
  const module = new WebAssembly.Module(new Uint8Array(parsed.emitBinary()));
  parsed.dispose();
  const memory = new WebAssembly.Memory({ initial: (3 * 8 * SIDE ** 2) / PAGE });
  const code = new WebAssembly.Instance(module, { host: { memory } }).exports as unknown as Exports;
  let heap = new Float64Array(memory.buffer);

  function addCube({ rows, columns, depth, factor, a, b, c }: Product): void {
    const [right, sums] = [SIDE ** 2, 2 * SIDE ** 2];
    pack(heap, 0, a, rows, depth);
    pack(heap, right, { ...b, rowStride: b.columnStride, columnStride: b.rowStride }, columns, depth);
    for (let i = 0; i < rows; i += TILE) {
      for (let j = 0; j < columns; j += TILE) {
        code.tile(8 * i * depth, 8 * (i + TILE) * depth, 8 * (right + j * depth), 8 * (sums + i * SIDE + j));
      }
    }
    const { data, offset, rowStride, columnStride } = c;
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++)
        data[offset + i * rowStride + j * columnStride] += factor * heap[sums + i * SIDE + j];
    }
  }

  return {
    addProduct(product) {
      const { rows, columns, depth, factor, a, b, c } = product;
      if (Math.min(rows, columns, depth) < TILE) {
        PLAIN_KERNEL.addProduct(product);
        return;
      }
      for (let i = 0; i < rows; i += SIDE) {
        for (let j = 0; j < columns; j += SIDE) {
          for (let p = 0; p < depth; p += SIDE) {
            addCube({
              rows: Math.min(SIDE, rows - i),
              columns: Math.min(SIDE, columns - j),
              depth: Math.min(SIDE, depth - p),
              factor,
              a: shifted(a, i, p),
              b: shifted(b, p, j),
              c: shifted(c, i, j),
            });
          }
        }
      }
    },
    rotateRows(data, order, rotations) {
      const start = order * STRIP;
      const end = start + rotations.length;
      if (end > heap.length) {
        memory.grow(Math.ceil((8 * (end - heap.length)) / PAGE));
        heap = new Float64Array(memory.buffer);
      }
      heap.set(rotations, start);
      for (let first = 0; first < order; first += STRIP) {
        const width = Math.min(STRIP, order - first);
        for (let i = 0; i < order; i++)
          heap.set(data.subarray(i * order + first, i * order + first + width), i * STRIP);
        code.rotate(8 * start, 8 * end);
        for (let i = 0; i < order; i++)
          data.set(heap.subarray(i * STRIP, i * STRIP + width), i * order + first);
      }
    },
  };
}
