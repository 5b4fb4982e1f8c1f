/** A method's parameters as JSON Schema with our notes: what forms and the job reference are made from. */
import type { FieldNote } from './fields';

export interface FormSchema extends Partial<FieldNote> {
  type?: string;
  properties?: Record<string, FormSchema>;
  required?: string[];
  items?: FormSchema;
  prefixItems?: FormSchema[];
  enum?: (string | number)[];
  const?: string | number;
  oneOf?: FormSchema[];
  anyOf?: FormSchema[];
  default?: unknown;
  minimum?: number;
  maximum?: number;
  minItems?: number;
  maxItems?: number;
  /** Numbers given as one, as a list, or as first, step and count. */
  series?: boolean;
}

export function alternativesOf(schema: FormSchema): FormSchema[] {
  return schema.oneOf ?? schema.anyOf ?? [];
}

/** The key whose constant tells a union's objects apart, such as `type`. */
export function discriminatorOf(schema: FormSchema): string | undefined {
  const options = alternativesOf(schema);
  return Object.keys(options[0]?.properties ?? {}).find((key) =>
    options.every((option) => option.properties?.[key]?.const !== undefined),
  );
}

/** The alternative of a union that a value has taken. */
export function alternativeFor(schema: FormSchema, given: unknown): FormSchema | undefined {
  const options = alternativesOf(schema);
  const key = discriminatorOf(schema);
  const value = key ? longForm(given) : given;
  const type = Array.isArray(value) ? 'array' : typeof value;
  const keys = type === 'object' ? Object.keys(Object(value)) : [];
  const holdsKeys = ({ properties = {} }: FormSchema): boolean => keys.every((one) => one in properties);
  if (key)
    return (
      options.find((option) => option.properties?.[key].const === Object(value)[key]) ??
      options.find(holdsKeys) ??
      options[0]
    );
  const isConstant = (option: FormSchema): boolean => option.enum !== undefined || option.const !== undefined;
  return (
    options.find(
      (option) => isConstant(option) && (option.enum ?? [option.const]).includes(value as string),
    ) ??
    options.find(
      (option) =>
        option.type?.replace('integer', 'number') === type && !isConstant(option) && holdsKeys(option),
    ) ??
    options.find((option) => option.file && (type === 'string' || keys.includes('file')))
  );
}

/** A path stands for an object with that `file`. */
export function longForm(value: unknown): Record<string, unknown> {
  return typeof value === 'string' ? { file: value } : Object(value);
}

/** A copy of a job's value with each path of a file replaced. */
export function mapPaths(schema: FormSchema, value: unknown, replace: (path: string) => string): unknown {
  const own = { file: schema.file, ...(alternativeFor(schema, value) ?? schema) };
  if (typeof value === 'string') {
    const isPath =
      (own.file ?? own.items?.file ?? own.properties?.file) && !own.enum && own.const === undefined;
    return isPath ? replace(value) : value;
  }
  if (Array.isArray(value))
    return value.map((item) => mapPaths({ file: own.file, ...own.items }, item, replace));
  if (!value || typeof value !== 'object') return value;
  if (own.items) return mapPaths(own.items, value, replace);
  return Object.fromEntries(
    Object.entries(value).map(([key, inner]) => [
      key,
      mapPaths(key === 'file' ? { file: 'other' } : (own.properties?.[key] ?? {}), inner, replace),
    ]),
  );
}
