import type { Expression } from '../../core/stencil/expression';

type Read = (name: string, x: number, z: number, y: number) => number;

/** The plain meaning of an expression at one node, against which the emitters are judged. Its box starts at row `top`. */
export function evaluate(expression: Expression, x: number, z: number, read: Read, top = 0): number {
  const [a, b, c] =
    'operands' in expression ? expression.operands.map((e) => evaluate(e, x, z, read, top)) : [];
  switch (expression.kind) {
    case 'constant':
      return expression.value;
    case 'scalar':
      return read(expression.name, 0, 0, 0);
    case 'access':
      return read(
        expression.name,
        x + expression.x,
        expression.layout === 'profile' ? 0 : z + expression.z,
        expression.y,
      );
    case 'above':
      return z - expression.rows < top
        ? 0
        : evaluate(expression.operands[0], x, z - expression.rows, read, top);
    case 'select':
      return a ? b : c;
    case 'unary':
      return { negate: -a, abs: Math.abs(a), sqrt: Math.sqrt(a), flush: a }[expression.operator];
    case 'binary':
      return {
        '+': a + b,
        '-': a - b,
        '*': a * b,
        '/': a / b,
        min: Math.min(a, b),
        max: Math.max(a, b),
        '<': Number(a < b),
      }[expression.operator];
  }
}
