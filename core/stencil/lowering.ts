/** Flattens a kernel into the straight-line form that the emitters print, and fixes its calling convention. */
import type { Access, Expression, Kernel } from './expression';

export type Precision = 'f32' | 'f64';

export const BYTES: Record<Precision, number> = { f32: 4, f64: 8 };

/** One operation, whose operands are the results of earlier instructions. */
export interface Instruction {
  expression: Expression;
  operands: number[];
}

/**
 * A call's arguments are doubles: the number of columns and of rows; each array's address at the first node
 * and its stride in bytes between columns; then the scalars; then the bytes between sections, for each array
 * that is seen in more than one.
 */
export interface LoweredKernel extends Pick<Kernel, 'usualRows' | 'upcoming'> {
  /** Equal for kernels that compute the same. */
  key: string;
  arrays: string[];
  scalars: string[];
  sectioned: string[];
  instructions: Instruction[];
  stores: { target: Access; instruction: number }[];
}

export const FIRST_ARRAY_ARGUMENT = 2;

export function arrayArgument(kernel: LoweredKernel, name: string): number {
  return FIRST_ARRAY_ARGUMENT + 2 * kernel.arrays.indexOf(name);
}

export function scalarArgument(kernel: LoweredKernel, name: string): number {
  return FIRST_ARRAY_ARGUMENT + 2 * kernel.arrays.length + kernel.scalars.indexOf(name);
}

export function sectionArgument(kernel: LoweredKernel, name: string): number {
  const { arrays, scalars, sectioned } = kernel;
  return FIRST_ARRAY_ARGUMENT + 2 * arrays.length + scalars.length + sectioned.indexOf(name);
}

/** Every place that a kernel reads or writes. */
export function accessesOf({
  instructions,
  stores,
}: Pick<LoweredKernel, 'instructions' | 'stores'>): Access[] {
  return [
    ...stores.map(({ target }) => target),
    ...instructions.flatMap(({ expression }) => (expression.kind === 'access' ? [expression] : [])),
  ];
}

/** The instructions whose last vector must be kept for `above`. Each column starts them at zero. */
export function carriedOf({ instructions }: LoweredKernel): number[] {
  return [
    ...new Set(
      instructions.flatMap(({ expression, operands }) => (expression.kind === 'above' ? operands : [])),
    ),
  ];
}

/** Prints the instructions, apart by how often they must run: once, for each column, and for each vector. */
export function byLoop(
  kernel: LoweredKernel,
  print: (instruction: Instruction, index: number) => string,
): string[][] {
  const loops: string[][] = [[], [], []];
  const depths: number[] = [];
  kernel.instructions.forEach((instruction, index) => {
    const { expression, operands } = instruction;
    const ofAccess = expression.kind !== 'access' ? 0 : expression.layout === 'profile' ? 1 : 2;
    const own = expression.kind === 'above' ? 2 : ofAccess;
    depths[index] = Math.max(own, ...operands.map((operand) => depths[operand]));
    loops[depths[index]].push(print(instruction, index));
  });
  return loops;
}

/** Equal subexpressions become one instruction. */
export function lower({ assignments, usualRows, upcoming }: Kernel): LoweredKernel {
  const instructions: Instruction[] = [];
  const known = new Map<string, number>();
  const arrays = new Set(assignments.map(({ target }) => target.name));
  const scalars = new Set<string>();

  function visit(expression: Expression): number {
    const operands = 'operands' in expression ? expression.operands.map(visit) : [];
    const key = JSON.stringify({ ...expression, operands });
    if (expression.kind === 'access') arrays.add(expression.name);
    if (expression.kind === 'scalar') scalars.add(expression.name);
    const index = known.get(key) ?? instructions.push({ expression, operands }) - 1;
    known.set(key, index);
    return index;
  }

  const stores = assignments.map(({ target, value }) => ({ target, instruction: visit(value) }));
  const key = [...known.keys(), JSON.stringify([stores, usualRows, upcoming])].join();
  const beyond = [...accessesOf({ instructions, stores }), ...(upcoming ?? [])].filter(({ y }) => y);
  const sectioned = [...new Set(beyond.map(({ name }) => name))];
  return {
    key,
    arrays: [...arrays],
    scalars: [...scalars],
    sectioned,
    instructions,
    stores,
    usualRows,
    upcoming,
  };
}

/**
 * Stations couple to a field through taps: runs of this many nodes down one column, each with its weights.
 * The arguments of `inject` and `record` are the number of taps, then the addresses of the field, of the
 * taps (32-bit pairs: node, station), of their weights, and of the stations' samples.
 */
export const TAP_LENGTH = 8;
