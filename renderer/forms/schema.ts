/** What a form makes of a schema. */
import type { InjectionKey, Ref } from 'vue';
import type { Failure, FieldPath } from '../../core/data/errors';
import type { FormSchema } from '../../core/data/form';
import { alternativeFor, alternativesOf, discriminatorOf } from '../../core/data/form';

/** The fault to show beside its field. */
export const FAILURE: InjectionKey<Ref<Failure | undefined>> = Symbol('failure');

export type Widget =
  | 'file'
  | 'number'
  | 'switch'
  | 'choice'
  | 'text'
  | 'numbers'
  | 'ticks'
  | 'points'
  | 'list'
  | 'object'
  | 'union'
  | 'json';

const isNumber = (schema?: FormSchema): boolean => schema?.type === 'number' || schema?.type === 'integer';
const isNumbers = ({ items, prefixItems }: FormSchema): boolean =>
  prefixItems?.every(isNumber) ?? isNumber(items);

export function choicesOf(schema: FormSchema): (string | number)[] | undefined {
  if (schema.const !== undefined) return [schema.const];
  const nested = alternativesOf(schema).map(choicesOf);
  return (
    schema.enum ??
    (nested.length && nested.every(Boolean) ? (nested.flat() as (string | number)[]) : undefined)
  );
}

export function widgetOf(schema: FormSchema): Widget {
  if (schema.file) return 'file';
  if (schema.series || isNumbers(schema)) return 'numbers';
  if (choicesOf(schema)) return 'choice';
  if (isNumber(schema)) return 'number';
  if (schema.type === 'boolean') return 'switch';
  if (schema.type === 'string') return 'text';
  if (schema.items) return choicesOf(schema.items) ? 'ticks' : isNumbers(schema.items) ? 'points' : 'list';
  if (schema.properties) return 'object';
  return alternativesOf(schema).length ? 'union' : 'json';
}

/** "maxFrequency" as "Max frequency". */
export function spelledOut(key: string | number): string {
  const words = String(key).replace(
    /([a-z])([A-Z])/g,
    (_, before, capital) => `${before} ${capital.toLowerCase()}`,
  );
  return words.length > 1 ? words[0].toUpperCase() + words.slice(1) : words;
}

export function labelled(
  schema: FormSchema,
  values: (string | number)[],
): { value: string | number; label: string }[] {
  return values.map((value) => ({ value, label: schema.labels?.[value] ?? spelledOut(value) }));
}

/** What a value starts as when the user adds it. */
export function blankOf(schema: FormSchema): unknown {
  const key = discriminatorOf(schema);
  if (key) return { [key]: alternativesOf(schema)[0].properties?.[key].const };
  const blanks: Partial<Record<Widget, unknown>> = {
    object: {},
    list: [],
    points: [],
    ticks: [],
    numbers: [],
    choice: choicesOf(schema)?.[0],
    file: '',
  };
  return schema.default ?? blanks[widgetOf(schema)];
}

export function within(failure: Failure | undefined, path: FieldPath): boolean {
  return !!failure && path.length > 0 && path.every((key, i) => failure.field[i] === key);
}

/** The numbers in typed text. What is no number stays text, for the job's check to refuse. */
export function numbersIn(text: string): (number | string)[] {
  const words = text.split(/[\s,;]+/).filter(Boolean);
  return words.map((word) => (Number.isFinite(Number(word)) ? Number(word) : word));
}

/** The keys of a job that hold one number, for a sweep to choose from. */
export function numericFields(
  schema: FormSchema,
  value: unknown,
  path: FieldPath = [],
  titles: string[] = [],
): { path: FieldPath; title: string; unit?: string }[] {
  const own = alternativeFor(schema, value) ?? schema;
  if (isNumber(own) || typeof value === 'number')
    return [{ path, title: titles.join(', '), unit: schema.unit }];
  if (!value || typeof value !== 'object' || schema.file) return [];
  if (Array.isArray(value))
    return own.items?.properties
      ? value.flatMap((item, i) =>
          numericFields(own.items ?? {}, item, [...path, i], [...titles, String(i + 1)]),
        )
      : [];
  return Object.entries(own.properties ?? {}).flatMap(([key, inner]) =>
    numericFields(inner, Object(value)[key], [...path, key], [...titles, inner.title ?? spelledOut(key)]),
  );
}
