/** The job keys of each method, for forms, `echolith methods ID` and docs/job-reference.md. */
import { z } from 'zod';
import type { FormSchema } from '../data/form';
import { alternativesOf, discriminatorOf } from '../data/form';
import type { Method } from '../methods/method';

export function formSchemaOf(method: Pick<Method, 'parameters'>): FormSchema {
  return z.toJSONSchema(method.parameters, { io: 'input', unrepresentable: 'any' }) as FormSchema;
}

function valueText(schema: FormSchema): string {
  if (schema.file)
    return { grid: 'model file', shots: 'shot files', table: 'table file', other: 'file' }[schema.file];
  if (schema.series) return 'number, list or {first, step, count}';
  if (schema.enum) return schema.enum.join(', ');
  if (schema.const !== undefined) return String(schema.const);
  if (schema.items) return `list of ${valueText(schema.items)}`;
  if (schema.prefixItems) return `[${schema.prefixItems.map(valueText).join(', ')}]`;
  if (schema.type && schema.type !== 'object') return schema.type;
  return [...new Set(alternativesOf(schema).map(valueText))].join(' or ') || 'keys';
}

function rowsOf(schema: FormSchema, prefix: string): string[][] {
  if (schema.series) return [];
  if (schema.items) return rowsOf(schema.items, `${prefix}[]`);
  const kind = discriminatorOf(schema);
  const options = alternativesOf(schema);
  const own = Object.entries(schema.properties ?? {}).flatMap(([key, inner]) => {
    const name = prefix ? `${prefix}.${key}` : key;
    const fallback =
      inner.default === undefined
        ? schema.required?.includes(key)
          ? 'required'
          : ''
        : JSON.stringify(inner.default).replaceAll('"', '');
    const meaning = [
      inner.title && `${inner.title}${inner.unit ? ` (${inner.unit})` : ''}.`,
      inner.description,
    ];
    const below = inner.file ? [] : rowsOf(inner, name);
    return inner.const === undefined
      ? [[name, valueText(inner), fallback, meaning.filter(Boolean).join(' ')], ...below]
      : [];
  });
  const kinds = kind
    ? [
        [
          `${prefix}.${kind}`,
          options.map((option) => option.properties?.[kind].const).join(', '),
          '',
          'Which of the keys below apply.',
        ],
      ]
    : [];
  const all = [...own, ...kinds, ...options.flatMap((option) => rowsOf(option, prefix))];
  return all.filter(([name], i) => all.findIndex(([other]) => other === name) === i);
}

/** A table of a schema's keys. Those of files are the same everywhere, and left out. */
export function keyRows({ parameters }: Pick<Method, 'parameters'>): string[][] {
  return [['Key', 'Value', 'Default', 'Meaning'], ...rowsOf(formSchemaOf({ parameters }), '')];
}
