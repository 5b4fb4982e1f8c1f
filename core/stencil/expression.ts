/** Stencil expressions: what a kernel computes at one node. Both emitters read these. */

export type AxisName = 'x' | 'z';
/** A call covers one section of a volume, and y counts the sections beyond it. */
export type StencilAxis = AxisName | 'y';
export type UnaryOperator = 'negate' | 'abs' | 'sqrt' | 'flush';
export type BinaryOperator = '+' | '-' | '*' | '/' | 'min' | 'max' | '<';

/** An array that a kernel reads or writes, seen at an offset from the node. */
export interface Access {
  kind: 'access';
  name: string;
  /** A field has a value at each node; a profile has one for each column. */
  layout: 'field' | 'profile';
  x: number;
  y: number;
  z: number;
}

export type Expression =
  | Access
  | { kind: 'constant'; value: number }
  | { kind: 'scalar'; name: string }
  | { kind: 'unary'; operator: UnaryOperator; operands: [Expression] }
  | { kind: 'above'; rows: number; operands: [Expression] }
  | { kind: 'binary'; operator: BinaryOperator; operands: [Expression, Expression] }
  | { kind: 'select'; operands: [Expression, Expression, Expression] };

/** A value at each node. Bind a view with stride 0 for one that varies with z alone. */
export function field(name: string): Access {
  return { kind: 'access', name, layout: 'field', x: 0, y: 0, z: 0 };
}

/** One value for each column. */
export function profile(name: string): Access {
  return { kind: 'access', name, layout: 'profile', x: 0, y: 0, z: 0 };
}

/** One number for the whole call. */
export function scalar(name: string): Expression {
  return { kind: 'scalar', name };
}

export function constant(value: number): Expression {
  return { kind: 'constant', value };
}

export function binary(operator: BinaryOperator, left: Expression, right: Expression): Expression {
  return { kind: 'binary', operator, operands: [left, right] };
}

/** The same expression, evaluated `by` nodes further along an axis. */
export function shifted(expression: Expression, axis: StencilAxis, by: number): Expression {
  if (expression.kind === 'access') {
    return expression.layout === 'profile' && axis === 'z'
      ? expression
      : { ...expression, [axis]: expression[axis] + by };
  }
  if (!('operands' in expression)) return expression;
  return {
    ...expression,
    operands: expression.operands.map((operand) => shifted(operand, axis, by)),
  } as Expression;
}

/** The value that an expression had one or two rows higher in the same call, and zero above the call's box. */
export function above(expression: Expression, rows: number): Expression {
  return { kind: 'above', rows, operands: [expression] };
}

/** Adds from left to right, which lets each product fuse with its addition. */
export function sum(terms: readonly Expression[]): Expression {
  return terms.length ? terms.reduce((total, term) => binary('+', total, term)) : constant(0);
}

export interface Assignment {
  target: Access;
  value: Expression;
}

/**
 * Assignments made at every node of a box. All values are computed before any is stored. Columns are visited
 * from left to right, so a kernel sees what it stored in earlier ones, and a target bound with stride 0 sums
 * over them. It must not read what it writes at another row of the same column: `above` gives that.
 */
export interface Kernel {
  name: string;
  assignments: Assignment[];
  /** The height of the boxes that it mostly runs on. A back end may unroll a short one. */
  usualRows?: number;
  /** What the next column is first to read, where that comes from beyond the caches. A back end may fetch it early. */
  upcoming?: Access[];
}

export function kernel(name: string, ...assignments: Assignment[]): Kernel {
  return { name, assignments };
}

export function assign(target: Access, value: Expression): Assignment {
  return { target, value };
}
