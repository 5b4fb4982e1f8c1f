/** Prints kernels as C with explicit vector types, in the dialect that GCC and Clang share. */
import type { Access } from './expression';
import type { Instruction, LoweredKernel, Precision } from './lowering';
import {
  accessesOf,
  arrayArgument,
  byLoop,
  BYTES,
  carriedOf,
  scalarArgument,
  sectionArgument,
  TAP_LENGTH,
} from './lowering';

export interface InstructionSet {
  vectorBytes: number;
  flags: string[];
  /**
   * The span within which one instruction shifts lanes, where loads at its multiples and such a shift beat loads that
   * straddle cache lines.
   */
  shiftBytes?: number;
}

export const INSTRUCTION_SETS = {
  avx512: { vectorBytes: 64, flags: ['-mavx512f', '-mavx512dq', '-mavx512vl', '-mfma'], shiftBytes: 64 },
  avx2: { vectorBytes: 32, flags: ['-mavx2', '-mfma'], shiftBytes: 16 },
  sse2: { vectorBytes: 16, flags: [] },
  neon: { vectorBytes: 16, flags: [] },
} satisfies Record<string, InstructionSet>;

export type InstructionSetName = keyof typeof INSTRUCTION_SETS;

const MOST_UNROLLED = 4;
/** Longer kernels gain nothing from unrolling, and take longer to compile. */
const MOST_LINE_INSTRUCTIONS = 80;
const CACHE_LINE = 64;

export const C_EXPORT = `#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif
typedef __UINTPTR_TYPE__ address;
`;

function preamble(precision: Precision, vectorBytes: number): string {
  const lanes = Array.from({ length: vectorBytes / BYTES[precision] }, (_, lane) => lane);
  const each = (item: (lane: number) => string): string => lanes.map(item).join(', ');
  const root = precision === 'f32' ? '__builtin_sqrtf' : '__builtin_sqrt';
  const half = lanes.length / 2;
  const ofHalves = (lane: number): string => `n + ${lane} + (n + ${lane % half} >= ${half}) * ${half}`;
  // GCC makes a general permutation of a 512-bit shuffle, which takes a register for each distance.
  const shift =
    vectorBytes === 64
      ? `__builtin_ia32_align${precision === 'f32' ? 'd' : 'q'}512_mask((mask)(b), (mask)(a), n, (mask){0}, -1)`
      : `SHUFFLE(a, b, ${each((lane) => `n + ${lane}`)})`;
  return `${C_EXPORT}
typedef ${precision === 'f32' ? 'float' : 'double'} real;
typedef ${precision === 'f32' ? 'int' : 'long long'} whole;
typedef real vec __attribute__((vector_size(${vectorBytes}), aligned(sizeof(real)), may_alias));
typedef whole mask __attribute__((vector_size(${vectorBytes})));
#define SPLAT(a) ((vec){${each(() => '(real)(a)')}})
#define SELECT(m, a, b) ((vec)(((mask)(a) & (m)) | ((mask)(b) & ~(m))))
#define ABS(a) ((vec)((mask)(a) & ~(mask)SPLAT(-0.0)))
#define SQRT(a) ((vec){${each((lane) => `${root}(a[${lane}])`)}})
#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#define SHIFT(a, b, n) SHUFFLE(a, b, ${each((lane) => `n + ${lane}`)})
#else
#define SHUFFLE(a, b, ...) ((vec)__builtin_shuffle((mask)(a), (mask)(b), (mask){__VA_ARGS__}))
#define SHIFT(a, b, n) ((vec)${shift})
#endif
#define SHIFT_HALVES(a, b, n) SHUFFLE(a, b, ${each(ofHalves)})
`;
}

/** Every library exports `entry`, which gives the address of its functions by number. */
function entryPoint(functions: string[]): string {
  const cases = functions.map((name, index) => `index == ${index} ? (address)${name} : `).join('');
  return `EXPORT double entry(int index) { return (double)(${cases}0); }\n`;
}

export function emitC(kernel: LoweredKernel, precision: Precision, set: InstructionSet): string {
  const size = BYTES[precision];
  const lanes = set.vectorBytes / size;
  const offsetOf = ({ name, x, y }: Access): string => {
    const i = arrayArgument(kernel, name);
    return `${x} * stride${i}${y ? ` + ${y} * section${i}` : ''}`;
  };
  const columnOf = (i: number): string => `base${i} + x * stride${i}`;
  const vectorAt = (access: Access, z: number): string =>
    `*(vec *)(at${arrayArgument(kernel, access.name)} + ${offsetOf(access)} + i * sizeof(vec) + ${z * size})`;

  function load(access: Access): string {
    if (access.layout === 'profile')
      return `SPLAT(*(real *)(${columnOf(arrayArgument(kernel, access.name))} + ${offsetOf(access)}))`;
    const span = (set.shiftBytes ?? size) / size;
    const aligned = Math.floor(access.z / span) * span;
    if (aligned === access.z) return vectorAt(access, access.z);
    const shift = span === lanes ? 'SHIFT' : 'SHIFT_HALVES';
    return `${shift}(${vectorAt(access, aligned)}, ${vectorAt(access, aligned + span)}, ${access.z - aligned})`;
  }

  function value({ expression, operands }: Instruction): string {
    const [a, b, c] = operands.map((operand) => `v${operand}`);
    switch (expression.kind) {
      case 'constant':
        return `SPLAT(${expression.value.toExponential()})`;
      case 'scalar':
        return `SPLAT(arguments[${scalarArgument(kernel, expression.name)}])`;
      case 'access':
        return load(expression);
      case 'unary':
        return { negate: `-${a}`, abs: `ABS(${a})`, sqrt: `SQRT(${a})`, flush: a }[expression.operator];
      case 'above':
        return `SHIFT(last${operands[0]}, ${a}, ${lanes - expression.rows})`;
      case 'select':
        return `SELECT((mask)${a}, ${b}, ${c})`;
      case 'binary':
        if (expression.operator === '<') return `(vec)(${a} < ${b})`;
        if (expression.operator === 'min') return `SELECT((mask)(${b} < ${a}), ${b}, ${a})`;
        if (expression.operator === 'max') return `SELECT((mask)(${a} < ${b}), ${b}, ${a})`;
        return `${a} ${expression.operator} ${b}`;
    }
  }

  const loops = byLoop(kernel, (instruction, index) => `const vec v${index} = ${value(instruction)};`);
  const arrays = kernel.arrays.map((name) => {
    const i = arrayArgument(kernel, name);
    const section = kernel.sectioned.includes(name)
      ? `, section${i} = arguments[${sectionArgument(kernel, name)}]`
      : '';
    return `const long long base${i} = arguments[${i}], stride${i} = arguments[${i + 1}]${section};`;
  });
  // Compilers keep a pointer for each neighbour, which in a volume is more than there are registers. The empty
  // assembly hides where a pointer came from, so it stays one.
  const pointers = kernel.arrays.map((name) => {
    const i = arrayArgument(kernel, name);
    const isWide = accessesOf(kernel).some((access) => access.name === name && access.y < -2);
    return `char *at${i} = (char *)(${columnOf(i)} + line);${isWide ? ` __asm__("" : "+r"(at${i}));` : ''}`;
  });
  const stores = kernel.stores.map(({ target, instruction }) => `${vectorAt(target, 0)} = v${instruction};`);
  // Into the second-level cache, since the first is full of the columns in use.
  const fetches = (kernel.upcoming ?? []).map(
    (access) => `if (!i) __builtin_prefetch(&${vectorAt(access, 0)}, 0, 2);`,
  );
  const carried = carriedOf(kernel);
  const carries = carried.map((index) => `last${index} = v${index};`);
  // Boxes hold whole cache lines, so the loop over a line's vectors unrolls with no remainder.
  const unrolledLine =
    kernel.instructions.length <= MOST_LINE_INSTRUCTIONS && set.vectorBytes > 16
      ? CACHE_LINE / set.vectorBytes
      : 1;
  const columnLoop = (
    bytes: string | number,
    unrolled = 1,
  ): string => `for (long long x = 0; x < columns; x++) {
    ${[...loops[1], ...carried.map((index) => `vec last${index} = {0};`)].join('\n    ')}
    _Pragma("GCC unroll ${unrolled}") for (long long line = 0; line < ${bytes}; line += ${unrolledLine} * sizeof(vec)) {
      ${pointers.join('\n      ')}
      _Pragma("GCC unroll ${unrolledLine}") for (int i = 0; i < ${unrolledLine}; i++) {
        ${[...fetches, ...loops[2], ...stores, ...carries].join('\n        ')}
      }
    }
  }`;
  // Setting up a loop costs as much as a few of its turns.
  const usualBytes = (kernel.usualRows ?? Infinity) * size;
  const turns = usualBytes / set.vectorBytes;
  const usual =
    turns <= MOST_UNROLLED ? `if (bytes == ${usualBytes}) ${columnLoop(usualBytes, turns)} else ` : '';

  return `${preamble(precision, set.vectorBytes)}
static void run(const double *arguments) {
  const long long columns = arguments[0], bytes = arguments[1] * sizeof(real);
  ${[...arrays, ...loops[0]].join('\n  ')}
  ${usual}${columnLoop('bytes')}
}
${entryPoint(['run'])}`;
}

/** `inject` and `record`, in that order. */
export function emitTapsC(precision: Precision, set: InstructionSet): string {
  const loop = (name: string, body: string): string => `
static void ${name}(const double *arguments) {
  const int count = arguments[0];
  real *field = (real *)(address)arguments[1], *samples = (real *)(address)arguments[4];
  const int *taps = (const int *)(address)arguments[2];
  const tap *weights = (const tap *)(address)arguments[3];
  for (int i = 0; i < count; i++) {
    tap *nodes = (tap *)(field + taps[2 * i]);
    real *sample = samples + taps[2 * i + 1];
    ${body}
  }
}`;
  return `${preamble(precision, set.vectorBytes)}
typedef real tap __attribute__((vector_size(${TAP_LENGTH} * sizeof(real)), aligned(sizeof(real)), may_alias));
typedef real quad __attribute__((vector_size(4 * sizeof(real))));
${loop('inject', '*nodes += weights[i] * *sample;')}
${loop(
  'record',
  `const tap p = weights[i] * *nodes;
    const quad q = (quad){p[0], p[1], p[2], p[3]} + (quad){p[4], p[5], p[6], p[7]};
    *sample += (q[0] + q[2]) + (q[1] + q[3]);`,
)}
${entryPoint(['inject', 'record'])}`;
}
