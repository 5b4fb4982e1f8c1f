/** Checks a job against its method's schema, and words what is wrong for the user. */
import { closest } from 'fastest-levenshtein';
import { z } from 'zod';
import type { FieldPath } from '../data/errors';
import { InputError } from '../data/errors';
import type { Method } from '../methods/method';
import { findMethod } from '../methods/registry';

type Issue = z.core.$ZodIssue;

const KINDS: Record<string, string> = {
  int: 'a whole number',
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a group of keys',
};

/** Words issues while zod still has the value and the schema at hand. */
function explain(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'unrecognized_keys') {
    const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
    return `There is no key "${issue.keys[0]}". Did you mean ${closest(issue.keys[0], known)}? The keys here are ${known.join(', ')}.`;
  }
  if (issue.input === undefined) return 'This is required. Give it a value.';
  const given = (typeof issue.input === 'number' ? String(issue.input) : JSON.stringify(issue.input)).slice(
    0,
    60,
  );
  const items = issue.origin === 'array' ? ' items' : issue.origin === 'string' ? ' characters' : '';
  switch (issue.code) {
    case 'invalid_type':
      return `${given} is not ${KINDS[issue.expected] ?? issue.expected}. ${issue.expected === 'number' ? 'Give it with a decimal point and no unit.' : 'Give it as such.'}`;
    case 'too_small':
      return `${given} is too small. Give ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}${items}.`;
    case 'too_big':
      return `${given} is too large. Give ${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}${items}.`;
    case 'invalid_value':
      return `${given} is not known. Choose from ${issue.values.join(', ')}.`;
    case 'invalid_union':
      return Array.isArray(issue.options)
        ? `This kind is not known. Choose from ${issue.options.join(', ')}.`
        : `${given} has none of the forms allowed here. See docs/job-reference.md.`;
    default:
      return undefined;
  }
}

/** The issue most worth telling: a misspelt key explains a missing one, and a union's nearest branch itself. */
function foremost(issues: Issue[], above: FieldPath): InputError {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = [...above, ...(issue.path as FieldPath)];
  const entered =
    issue.code === 'invalid_union'
      ? issue.errors.filter((branch) => branch.every((one) => one.path.length || one.code !== 'invalid_type'))
      : [];
  return entered.length === 1 ? foremost(entered[0], path) : new InputError(issue.message, path);
}

/** YAML reads a key with nothing after it as null, which means that it was left out. */
function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (!value || typeof value !== 'object') return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, inner]) => (inner === null ? [] : [[key, withoutNulls(inner)]])),
  );
}

/** A value as its schema completes it. */
export function checked<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const result = schema.safeParse(withoutNulls(value), { error: explain });
  if (!result.success) throw foremost(result.error.issues, []);
  return result.data;
}

export function methodOf(job: unknown): Method {
  const { method } = Object(job);
  if (typeof method === 'string') return findMethod(method);
  throw new InputError('The job names no method. Begin it with a line such as "method: rtm".');
}

export function checkJob(job: unknown): { method: Method; parameters: Record<string, unknown> } {
  const { method: _, ...keys } = Object(job);
  const method = methodOf(job);
  return { method, parameters: checked(method.parameters, keys) as Record<string, unknown> };
}
