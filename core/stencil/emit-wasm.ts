/** Prints kernels as WebAssembly text with 128-bit SIMD. Each function takes the address of its arguments. */
import type { Fixed } from './backend';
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

const VECTOR_BYTES = 16;
const LOADS_PER_PIN = 4;
export const WASM_MAX_PAGES = 65536;
/** Adding and subtracting this rounds anything far smaller to zero, well above the denormal range. */
const FLUSH_BIAS: Record<Precision, number> = { f32: 2 ** -70, f64: 2 ** -800 };
const SHAPE: Record<Precision, string> = { f32: 'f32x4', f64: 'f64x2' };
const OPERATIONS = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div', min: 'pmin', max: 'pmax', '<': 'lt' };

const get = (name: string): string => `(local.get $${name})`;
const set = (name: string, value: string): string => `(local.set $${name} ${value})`;
const plus = (a: string, b: string | number): string =>
  `(i32.add ${a} ${typeof b === 'number' ? `(i32.const ${b})` : b})`;
const times = (a: string, b: number): string => `(i32.mul ${a} (i32.const ${b}))`;
const argument = (index: number): string => `(f64.load offset=${8 * index} ${get('arguments')})`;
/** Through 64 bits, so that addresses above 2 GiB and negative strides both wrap as they should. */
const integer = (index: number): string => `(i32.wrap_i64 (i64.trunc_f64_s ${argument(index)}))`;
const locals = (type: string, names: string[]): string =>
  names.map((name) => `(local $${name} ${type})`).join(' ');

function loop(counter: string, step: number, limit: string, body: string[]): string {
  return `${set(counter, '(i32.const 0)')} (loop $${counter}Loop
    ${body.join('\n    ')}
    ${set(counter, plus(get(counter), step))}
    (br_if $${counter}Loop (i32.lt_u ${get(counter)} ${get(limit)})))`;
}

function moduleOf(functions: string[]): string {
  const bodies = functions.map((body, index) => `(func (export "${index}") (param $arguments i32) ${body})`);
  return `(module (import "host" "memory" (memory 1 ${WASM_MAX_PAGES} shared))\n${bodies.join('\n')})`;
}

/**
 * V8 runs all loads before the arithmetic that follows them, and then spills. A store holds its place among the loads,
 * so a partial sum is stored after every few of them, to an address that nothing reads.
 */
function pinnedSums({ instructions }: LoweredKernel): Set<number> {
  const kindOf = (index: number): string | undefined => instructions[index]?.expression.kind;
  const pinned = new Set<number>();
  let loads = 0;
  instructions.forEach(({ expression, operands }, index) => {
    if (expression.kind === 'access') loads++;
    const isSum = expression.kind === 'binary' && expression.operator === '+';
    const usedUp = isSum && operands.every((operand) => kindOf(operand) !== 'access');
    if (loads < LOADS_PER_PIN || !usedUp || kindOf(index + 1) === 'binary') return;
    pinned.add(index);
    loads = 0;
  });
  return pinned;
}

/** Where the strides are `fixed`, an array's columns share one pointer, which leaves the rest of the registers free. */
export function emitWasm(kernel: LoweredKernel, precision: Precision, fixed?: Fixed): string {
  const shape = SHAPE[precision];
  const splat = (value: number): string => `(${shape}.splat (${precision}.const ${value}))`;
  const accesses = accessesOf(kernel);
  const pointerOf = ({ name, x, y }: Access): string =>
    `column${arrayArgument(kernel, name)}_${fixed ? 0 : x}_${y}`;
  const offsetOf = ({ name, x, z }: Access): number =>
    x * (fixed?.strides[kernel.arrays.indexOf(name)] ?? 0) + z * BYTES[precision];
  // Load offsets cannot be negative, so each pointer starts at the first node that any of its loads needs.
  const pointers = new Map<string, Access>();
  for (const access of accesses) {
    const first = pointers.get(pointerOf(access));
    if (!first || offsetOf(access) < offsetOf(first)) pointers.set(pointerOf(access), access);
  }
  const offset = (access: Access): string =>
    `offset=${offsetOf(access) - offsetOf(pointers.get(pointerOf(access)) ?? access)}`;
  const location = (access: Access): string =>
    `${offset(access)} align=4 ${plus(get(pointerOf(access)), get('z'))}`;
  const isOne = (index: number): boolean => {
    const { expression } = kernel.instructions[index];
    if (expression.kind === 'scalar') return Boolean(fixed?.ones.includes(expression.name));
    return expression.kind === 'constant' && expression.value === 1;
  };

  function value({ expression, operands }: Instruction): string {
    const [a, b, c] = operands.map((operand) => get(`v${operand}`));
    switch (expression.kind) {
      case 'constant':
        return splat(expression.value);
      case 'scalar': {
        const double = argument(scalarArgument(kernel, expression.name));
        return `(${shape}.splat ${precision === 'f32' ? `(f32.demote_f64 ${double})` : double})`;
      }
      case 'access':
        return expression.layout === 'profile'
          ? `(${shape}.splat (${precision}.load ${offset(expression)} ${get(pointerOf(expression))}))`
          : `(v128.load ${location(expression)})`;
      case 'unary': {
        const bias = splat(FLUSH_BIAS[precision]);
        if (expression.operator === 'flush') return `(${shape}.sub (${shape}.add ${a} ${bias}) ${bias})`;
        return `(${shape}.${expression.operator === 'negate' ? 'neg' : expression.operator} ${a})`;
      }
      case 'above': {
        const first = VECTOR_BYTES - expression.rows * BYTES[precision];
        const bytes = Array.from({ length: VECTOR_BYTES }, (_, i) => first + i);
        return `(i8x16.shuffle ${bytes.join(' ')} ${get(`last${operands[0]}`)} ${a})`;
      }
      case 'select':
        return `(v128.bitselect ${b} ${c} ${a})`;
      case 'binary':
        if (expression.operator === '*' && isOne(operands[0])) return b;
        return `(${shape}.${OPERATIONS[expression.operator]} ${a} ${b})`;
    }
  }

  const pinned = pinnedSums(kernel);
  const [once, perColumn, perVector] = byLoop(kernel, (instruction, index) => {
    const pin = pinned.has(index) ? ` (v128.store (i32.const 0) ${get(`v${index}`)})` : '';
    return set(`v${index}`, value(instruction)) + pin;
  });
  for (const { target, instruction } of kernel.stores) {
    perVector.push(`(v128.store ${location(target)} ${get(`v${instruction}`)})`);
  }
  const carried = carriedOf(kernel);
  for (const index of carried) {
    perColumn.push(set(`last${index}`, splat(0)));
    perVector.push(set(`last${index}`, get(`v${index}`)));
  }
  const advance: string[] = [];
  for (const [name, access] of pointers) {
    const index = arrayArgument(kernel, access.name);
    once.push(set(`${name}Stride`, integer(index + 1)));
    const across = access.y ? times(integer(sectionArgument(kernel, access.name)), access.y) : 0;
    const along = times(get(`${name}Stride`), fixed ? 0 : access.x);
    once.push(set(name, plus(plus(plus(integer(index), along), across), offsetOf(access))));
    advance.push(set(name, plus(get(name), get(`${name}Stride`))));
  }
  const pointerLocals = [...pointers.keys()].flatMap((name) => [name, `${name}Stride`]);

  return moduleOf([
    `${locals('i32', ['x', 'z', 'columns', 'bytes', ...pointerLocals])}
    ${locals('v128', [
      ...kernel.instructions.map((_, index) => `v${index}`),
      ...carried.map((index) => `last${index}`),
    ])}
    ${set('columns', integer(0))} ${set('bytes', times(integer(1), BYTES[precision]))}
    ${once.join('\n    ')}
    ${loop('x', 1, 'columns', [...perColumn, loop('z', VECTOR_BYTES, 'bytes', perVector), ...advance])}`,
  ]);
}

/** `inject` and `record`, in that order. */
export function emitTapsWasm(precision: Precision): string {
  const shape = SHAPE[precision];
  const size = BYTES[precision];
  const offsets = Array.from({ length: (TAP_LENGTH * size) / VECTOR_BYTES }, (_, i) => i * VECTOR_BYTES);
  const part = (name: string, offset: number): string => `(v128.load offset=${offset} align=4 ${get(name)})`;
  const sample = `(${precision}.load ${get('sample')})`;

  const overTaps = (body: string[]): string =>
    `${locals('i32', ['i', 'count', 'field', 'taps', 'weights', 'samples', 'nodes', 'sample'])} (local $v v128)
    ${['count', 'field', 'taps', 'weights', 'samples'].map((name, index) => set(name, integer(index))).join(' ')}
    ${loop('i', 1, 'count', [
      set('nodes', plus(get('field'), times(`(i32.load ${get('taps')})`, size))),
      set('sample', plus(get('samples'), times(`(i32.load offset=4 ${get('taps')})`, size))),
      ...body,
      set('taps', plus(get('taps'), 8)),
      set('weights', plus(get('weights'), TAP_LENGTH * size)),
    ])}`;

  const inject = offsets.map(
    (offset) => `(v128.store offset=${offset} align=4 ${get('nodes')}
      (${shape}.add ${part('nodes', offset)} (${shape}.mul ${part('weights', offset)} ${get('v')})))`,
  );
  const products = offsets
    .map((offset) => `(${shape}.mul ${part('nodes', offset)} ${part('weights', offset)})`)
    .reduce((a, b) => `(${shape}.add ${a} ${b})`);
  const total = Array.from({ length: VECTOR_BYTES / size }, (_, lane) => lane).reduce(
    (partial, lane) => `(${precision}.add ${partial} (${shape}.extract_lane ${lane} ${get('v')}))`,
    sample,
  );
  return moduleOf([
    overTaps([set('v', `(${shape}.splat ${sample})`), ...inject]),
    overTaps([set('v', products), `(${precision}.store ${get('sample')} ${total})`]),
  ]);
}
