/** Prints kernels as WebAssembly text with 128-bit SIMD. Each function takes the address of its arguments. */
import type { Access } from './expression';
import type { Instruction, LoweredKernel, Precision } from './lowering';
import { arrayArgument, BYTES, scalarArgument, TAP_LENGTH } from './lowering';

const VECTOR_BYTES = 16;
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

export function emitWasm(kernel: LoweredKernel, precision: Precision): string {
  const shape = SHAPE[precision];
  const splat = (value: number): string => `(${shape}.splat (${precision}.const ${value}))`;
  const accesses = [
    ...kernel.stores.map(({ target }) => target),
    ...kernel.instructions.flatMap(({ expression }) => (expression.kind === 'access' ? [expression] : [])),
  ];
  // Load offsets cannot be negative, so each column's pointer starts at the highest node that any load needs.
  const reach = Math.max(0, ...accesses.map(({ z }) => -z)) * BYTES[precision];
  const pointer = ({ name, x }: Access): string => `column${arrayArgument(kernel, name)}_${x}`;
  const pointers = new Map(accesses.map((access) => [pointer(access), access]));
  const location = (access: Access): string =>
    `offset=${reach + access.z * BYTES[precision]} align=4 ${plus(get(pointer(access)), get('z'))}`;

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
          ? `(${shape}.splat (${precision}.load offset=${reach} ${get(pointer(expression))}))`
          : `(v128.load ${location(expression)})`;
      case 'unary': {
        const bias = splat(FLUSH_BIAS[precision]);
        if (expression.operator === 'flush') return `(${shape}.sub (${shape}.add ${a} ${bias}) ${bias})`;
        return `(${shape}.${expression.operator === 'negate' ? 'neg' : expression.operator} ${a})`;
      }
      case 'select':
        return `(v128.bitselect ${b} ${c} ${a})`;
      case 'binary':
        return `(${shape}.${OPERATIONS[expression.operator]} ${a} ${b})`;
    }
  }

  const once: string[] = [];
  const perVector: string[] = [];
  kernel.instructions.forEach((instruction, index) => {
    const fixed = instruction.expression.kind === 'constant' || instruction.expression.kind === 'scalar';
    (fixed ? once : perVector).push(set(`v${index}`, value(instruction)));
  });
  for (const { target, instruction } of kernel.stores) {
    perVector.push(`(v128.store ${location(target)} ${get(`v${instruction}`)})`);
  }
  const advance: string[] = [];
  for (const [name, access] of pointers) {
    const index = arrayArgument(kernel, access.name);
    once.push(set(`${name}Stride`, integer(index + 1)));
    once.push(set(name, plus(plus(integer(index), times(get(`${name}Stride`), access.x)), -reach)));
    advance.push(set(name, plus(get(name), get(`${name}Stride`))));
  }
  const pointerLocals = [...pointers.keys()].flatMap((name) => [name, `${name}Stride`]);

  return moduleOf([
    `${locals('i32', ['x', 'z', 'columns', 'bytes', ...pointerLocals])}
    ${locals(
      'v128',
      kernel.instructions.map((_, index) => `v${index}`),
    )}
    ${set('columns', integer(0))} ${set('bytes', times(integer(1), BYTES[precision]))}
    ${once.join('\n    ')}
    ${loop('x', 1, 'columns', [loop('z', VECTOR_BYTES, 'bytes', perVector), ...advance])}`,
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
