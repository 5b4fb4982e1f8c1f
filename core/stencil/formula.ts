import type { BinaryOperator, Expression } from './expression';
import { binary, constant } from './expression';

type Token = string | Expression;

/** Loosest first. */
const PRECEDENCE: BinaryOperator[][] = [['<'], ['+', '-'], ['*', '/']];

function tokenise(text: readonly string[], values: readonly (Expression | number)[]): Token[] {
  return text.flatMap((part, index): Token[] => {
    const words = part.match(/\d+\.?\d*(?:e-?\d+)?|[a-z]+|\S/g) ?? [];
    const tokens = words.map((word) => (/^\d/.test(word) ? constant(Number(word)) : word));
    if (index === values.length) return tokens;
    const value = values[index];
    return [...tokens, typeof value === 'number' ? constant(value) : value];
  });
}

/**
 * Builds an expression from arithmetic as it is written: formula`2 * ${p} - ${previous}`.
 * It knows + − * /, `a < b ? c : d`, abs, sqrt, min, max, and flush, which turns values too small to matter
 * into zero on a back end that would otherwise slow down on denormal numbers.
 */
export function formula(text: TemplateStringsArray, ...values: (Expression | number)[]): Expression {
  const tokens = tokenise(text, values);
  const malformed = (): Error => new Error(`Malformed formula: ${text.join('…')}`);

  function accept(word: string): boolean {
    return tokens[0] === word && tokens.shift() === word;
  }

  function after(word: string): Expression {
    if (!accept(word)) throw malformed();
    return choice();
  }

  function closed(inner: Expression): Expression {
    if (!accept(')')) throw malformed();
    return inner;
  }

  function primary(): Expression {
    const token = tokens.shift();
    if (typeof token === 'object') return token;
    if (token === '(') return closed(choice());
    if (token === '-') return { kind: 'unary', operator: 'negate', operands: [primary()] };
    if (token === 'min' || token === 'max') return closed(binary(token, after('('), after(',')));
    if (token === 'abs' || token === 'sqrt' || token === 'flush') {
      return closed({ kind: 'unary', operator: token, operands: [after('(')] });
    }
    throw malformed();
  }

  function operation(level: number): Expression {
    if (level === PRECEDENCE.length) return primary();
    let left = operation(level + 1);
    for (;;) {
      const operator = PRECEDENCE[level].find(accept);
      if (!operator) return left;
      left = binary(operator, left, operation(level + 1));
    }
  }

  function choice(): Expression {
    const condition = operation(0);
    if (condition.kind !== 'binary' || condition.operator !== '<') return condition;
    return { kind: 'select', operands: [condition, after('?'), after(':')] };
  }

  const expression = choice();
  if (tokens.length) throw malformed();
  return expression;
}
