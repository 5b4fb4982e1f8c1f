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
