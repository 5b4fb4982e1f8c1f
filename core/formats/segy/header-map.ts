/** The job's `headerMap`: trace header fields that a file keeps in other bytes than the standard's. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, fileOr } from '../../data/fields';
import type { SampleTypeName } from '../sample-types';
import { SAMPLE_TYPES } from '../sample-types';
import type { ReadContext } from '../trace-file';
import { readYaml } from '../yaml';
import type { TraceFields } from './headers';
import { TRACE, TRACE_HEADER_BYTES } from './headers';

const MAPPED = [
  ...(['record', 'channel', 'kind', 'offset', 'sourceX', 'sourceY', 'receiverX', 'receiverY'] as const),
  ...([
    'sourceElevation',
    'sourceDepth',
    'receiverElevation',
    'coordinateScalar',
    'elevationScalar',
  ] as const),
  ...(['delay', 'interval', 'cdpX', 'cdpY', 'inline', 'crossline'] as const),
];
const TYPES = 'int16|uint16|int32|uint32|float32|float64|ibm';

const place = z.preprocess(
  (given) => (typeof given === 'number' ? String(given) : given),
  z.string().regex(new RegExp(`^(none|[1-9]\\d*( (${TYPES}))?)$`), {
    error: `Give a byte from 1, such as 181, and a type after it if that differs (${TYPES.replaceAll('|', ', ')}); or none.`,
  }),
);

const places = Object.fromEntries(
  MAPPED.map((name) => {
    const { title, byte, type } = TRACE[name];
    return [
      name,
      field(place.optional(), { title: `${title} [${byte}]`, description: `By default ${byte} ${type}.` }),
    ];
  }),
) as Record<(typeof MAPPED)[number], z.ZodOptional<typeof place>>;

const declared = z.strictObject({
  file: field(z.string().min(1).optional(), {
    title: 'Saved map',
    description: 'A YAML file of these keys.',
    file: 'other',
  }),
  ...places,
});

export const headerMapField = advanced(fileOr(declared).optional(), {
  title: 'Header bytes',
  description:
    'For SEG-Y and SU that depart from the standard: a first byte and perhaps a type, as "181 float32", or none.',
});

export type HeaderMap = z.output<typeof declared>;

function savedMap(path: string): HeaderMap {
  const { data, error } = z.strictObject(places).safeParse(readYaml(path));
  if (data) return data;
  const [issue] = error.issues;
  throw new InputError(`${path} is not a map of header bytes. ${[...issue.path, issue.message].join(': ')}`, [
    'headerMap',
  ]);
}

export function headerFieldsOf(given: HeaderMap | undefined, context: ReadContext): Partial<TraceFields> {
  const saved = given?.file ? savedMap(context.input(given.file)) : {};
  const fields: Partial<TraceFields> = {};
  for (const name of MAPPED) {
    const [first, stated] = (given?.[name] ?? saved[name])?.split(' ') ?? [];
    if (!first) continue;
    const byte = first === 'none' ? 1 : Number(first);
    const type = first === 'none' ? 'none' : ((stated as SampleTypeName) ?? TRACE[name].type);
    if (byte - 1 + SAMPLE_TYPES[type].bytes > TRACE_HEADER_BYTES) {
      throw new InputError(
        `${type} at byte ${byte} ends beyond the ${TRACE_HEADER_BYTES} of a trace header. Check the byte.`,
        ['headerMap', name],
      );
    }
    fields[name] = { ...TRACE[name], byte, type };
  }
  return fields;
}

/** A map as a file that `headerMap` can name. */
export function headerMapText(fields: Partial<TraceFields>): string {
  const lines = Object.entries(fields).map(
    ([name, { byte, type }]) => `${name}: ${type === 'none' ? type : `${byte} ${type}`}\n`,
  );
  return `# Trace header fields: their first byte, counted from 1, and their type.\n${lines.join('') || '{}\n'}`;
}
