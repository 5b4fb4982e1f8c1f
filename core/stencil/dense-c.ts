/** The kernel of dense algebra in C: a packed, register-tiled product (Goto and van de Geijn, 2008), and plane rotations. */
import type { DenseKernel, Panel } from '../numerics/dense/kernel';
import { sharedLibrary } from './compiler';
import type { InstructionSetName } from './emit-c';
import { C_EXPORT, INSTRUCTION_SETS } from './emit-c';

/** The rows, depth and columns that are packed at a time. Each is a whole number of tiles. */
const [ROWS, DEPTH, COLUMNS] = [96, 256, 1536];

function source(vectorBytes: number): string {
  // A tile's sums fill three quarters of the vector registers.
  const [tileRows, tileVectors] = vectorBytes === 64 ? [8, 3] : [6, 2];
  return `${C_EXPORT}
typedef long long index_t;
typedef double vec __attribute__((vector_size(${vectorBytes}), aligned(8), may_alias));
enum { LANES = ${vectorBytes / 8}, MR = ${tileRows}, NV = ${tileVectors}, NR = NV * LANES };
enum { MC = ${ROWS}, KC = ${DEPTH}, NC = ${COLUMNS} };
#define AT(pointer) (*(vec *)(pointer))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define FOR(i, count) for (index_t i = 0; i < (count); i++)
#define UNROLLED(i, count) _Pragma("GCC unroll 24") FOR(i, count)

static inline __attribute__((always_inline)) void pack(double *restrict to, const double *restrict from,
    index_t count, index_t depth, index_t across, index_t along, const int width) {
  for (index_t first = 0; first < count; first += width)
    FOR(p, depth) {
      const double *line = from + first * across + p * along;
      if (first + width > count) FOR(i, width) to[i] = first + i < count ? line[i * across] : 0;
      else if (across == 1) __builtin_memcpy(to, line, 8 * width);
      else UNROLLED(i, width) to[i] = line[i * across];
      to += width;
    }
}

static void tile(index_t m, index_t n, index_t k, double factor, const double *a, const double *b,
    double *c, index_t cr, index_t cc) {
  vec sum[MR][NV];
  UNROLLED(i, MR) UNROLLED(j, NV) sum[i][j] = (vec){0};
  FOR(p, k) UNROLLED(i, MR) UNROLLED(j, NV) sum[i][j] += a[p * MR + i] * AT(b + p * NR + j * LANES);
  if (m >= MR && n >= NR && cc == 1) {
    UNROLLED(i, MR) UNROLLED(j, NV) AT(c + i * cr + j * LANES) += factor * sum[i][j];
    return;
  }
  double edge[MR][NR];
  UNROLLED(i, MR) UNROLLED(j, NV) AT(&edge[i][j * LANES]) = factor * sum[i][j];
  FOR(i, MIN(m, MR)) FOR(j, MIN(n, NR)) c[i * cr + j * cc] += edge[i][j];
}

static double inner(index_t n, const double *x, const double *y) {
  vec even = {0}, odd = {0};
  double sum = 0;
  index_t i = 0;
  for (; i + 2 * LANES <= n; i += 2 * LANES) {
    even += AT(x + i) * AT(y + i);
    odd += AT(x + i + LANES) * AT(y + i + LANES);
  }
  for (; i < n; i++) sum += x[i] * y[i];
  FOR(lane, LANES) sum += even[lane] + odd[lane];
  return sum;
}

static void add_two(index_t n, double *sum, double u, const double *x, double v, const double *y) {
  index_t i = 0;
  for (; i + LANES <= n; i += LANES) AT(sum + i) += u * AT(x + i) + v * AT(y + i);
  for (; i < n; i++) sum[i] += u * x[i] + v * y[i];
}

/* Sizes and strides come in one array, which keeps the call cheap. */
EXPORT void product(const double *sizes, const double *a, const double *b, double *c, char *scratch) {
  const index_t m = sizes[0], n = sizes[1], k = sizes[2];
  const double factor = sizes[3];
  const index_t ar = sizes[5], ac = sizes[6], br = sizes[8], bc = sizes[9], cr = sizes[11], cc = sizes[12];
  a += (index_t)sizes[4], b += (index_t)sizes[7], c += (index_t)sizes[10];
  /* Thin products stream through memory once, and packing would double that. */
  if ((m <= 3 || k <= 3) && bc == 1 && cc == 1) {
    FOR(i, m) for (index_t p = 0; p < k; p += 2) {
      const index_t q = MIN(p + 1, k - 1);
      add_two(n, c + i * cr, factor * a[i * ar + p * ac], b + p * br, q > p ? factor * a[i * ar + q * ac] : 0, b + q * br);
    }
    return;
  }
  if (MIN(m, n) <= 3 && ac == 1 && br == 1) {
    FOR(j, n) FOR(i, m) c[i * cr + j * cc] += factor * inner(k, a + i * ar, b + j * bc);
    return;
  }
  double *left = (double *)(scratch + (-(address)scratch & 63)), *right = left + MC * KC;
  for (index_t j0 = 0; j0 < n; j0 += NC)
    for (index_t p0 = 0; p0 < k; p0 += KC) {
      const index_t columns = MIN(NC, n - j0), depth = MIN(KC, k - p0);
      pack(right, b + p0 * br + j0 * bc, columns, depth, bc, br, NR);
      for (index_t i0 = 0; i0 < m; i0 += MC) {
        const index_t rows = MIN(MC, m - i0);
        pack(left, a + i0 * ar + p0 * ac, rows, depth, ar, ac, MR);
        for (index_t j = 0; j < columns; j += NR)
          for (index_t i = 0; i < rows; i += MR)
            tile(rows - i, columns - j, depth, factor, left + i * depth, right + j * depth,
                 c + (i0 + i) * cr + (j0 + j) * cc, cr, cc);
      }
    }
}

/* A strip of columns stays in cache through the whole batch. */
EXPORT void rotate(double *data, int order, const double *rotations, int length) {
  for (index_t first = 0; first < order; first += 64) {
    const index_t width = MIN(64, order - first);
    for (const double *r = rotations; r < rotations + length; r += 4) {
      double *x = data + (index_t)r[0] * order + first, *y = data + (index_t)r[1] * order + first;
      const double c = r[2], s = r[3];
      index_t i = 0;
      for (; i + LANES <= width; i += LANES) {
        const vec u = AT(x + i), v = AT(y + i);
        AT(x + i) = c * u + s * v, AT(y + i) = c * v - s * u;
      }
      for (; i < width; i++) {
        const double u = x[i], v = y[i];
        x[i] = c * u + s * v, y[i] = c * v - s * u;
      }
    }
  }
}
`;
}

export function nativeDenseKernel(koffi: typeof import('koffi'), setName: InstructionSetName): DenseKernel {
  const { vectorBytes, flags } = INSTRUCTION_SETS[setName];
  const library = koffi.load(sharedLibrary(source(vectorBytes), flags));
  const product = library.func('void product(void *, void *, void *, void *, void *)');
  const rotate = library.func('void rotate(void *, int, void *, int)');
  const scratch = new Float64Array((ROWS + COLUMNS) * DEPTH + 8);
  const sizes = new Float64Array(13);
  const describe = (panel: Panel, at: number): void => {
    sizes[at] = panel.offset;
    sizes[at + 1] = panel.rowStride;
    sizes[at + 2] = panel.columnStride;
  };
  return {
    addProduct({ rows, columns, depth, factor, a, b, c }) {
      sizes[0] = rows;
      sizes[1] = columns;
      sizes[2] = depth;
      sizes[3] = factor;
      describe(a, 4);
      describe(b, 7);
      describe(c, 10);
      product(sizes, a.data, b.data, c.data, scratch);
    },
    rotateRows: (data, order, rotations) => rotate(data, order, rotations, rotations.length),
  };
}
