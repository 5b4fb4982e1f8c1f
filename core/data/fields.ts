/** Building blocks of parameter schemas. Their notes drive the window's forms and the job reference. */
import { z } from 'zod';

export interface FieldNote {
  title: string;
  /** One or two sentences of help. */
  description?: string;
  unit?: string;
  /** What an empty field says, where leaving it out does not mean "auto". */
  unset?: string;
  /** Folded away in forms. */
  advanced?: boolean;
  /** A file of this kind is chosen for the field. */
  file?: 'grid' | 'shots' | 'table' | 'other';
  /** A list of [x, z] points, or of [x, elevation] for `ground`, that the window lets the user draw on the sketch. */
  draw?: 'line' | 'polygon' | 'ground';
  /** What forms show for the values of an enumeration. */
  labels?: Record<string, string>;
  [key: string]: unknown;
}

export function field<Schema extends z.ZodType>(schema: Schema, note: FieldNote): Schema {
  return schema.meta(note);
}

/** A field that forms fold away. */
export function advanced<Schema extends z.ZodType>(schema: Schema, note: FieldNote): Schema {
  return schema.meta({ ...note, advanced: true });
}

export const positive = z.number().positive();
export const wholeCount = z.number().int().positive();

/** An object whose `file` may be given alone, in place of the object. */
export function fileOr<Schema extends z.ZodType>(object: Schema): z.ZodType<z.output<Schema>> {
  return z.preprocess(
    (value) => (typeof value === 'string' || Array.isArray(value) ? { file: value } : value),
    object,
  );
}

/** A list whose only item may be given alone. */
export function listOf<Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> {
  return z.preprocess(
    (value) => (value === undefined || Array.isArray(value) ? value : [value]),
    z.array(item).min(1),
  );
}

const MOST_IN_SERIES = 1_000_000;

/** Numbers given as one, as a list, or as { first, step, count }. */
export const series = z
  .union([
    z.number(),
    z.array(z.number()).min(1),
    z.strictObject({ first: z.number(), step: z.number(), count: wholeCount.max(MOST_IN_SERIES) }),
  ])
  .meta({ series: true });

export function valuesOf(given: z.output<typeof series>): number[] {
  if (typeof given === 'number') return [given];
  if (Array.isArray(given)) return given;
  return Array.from({ length: given.count }, (_, i) => given.first + i * given.step);
}
