/** Job keys that say what a file leaves out, or overrule what it says. */
import { z } from 'zod';
import { advanced } from '../data/fields';
import { openTraceFile } from './open';
import { SAMPLE_TYPES } from './sample-types';
import type { HeaderMap } from './segy/header-map';
import { headerFieldsOf, headerMapField } from './segy/header-map';
import { decimalField } from './table-source';
import type { DeclaredShape, ReadContext, TraceFile } from './trace-file';

export const DECLARED_FORMATS = ['float32', 'float64', 'ibm', 'int32', 'int16'] as const;

export const storageFields = {
  sampleFormat: advanced(z.enum(DECLARED_FORMATS).optional(), {
    title: 'Sample format',
    description: 'Of raw numbers, or of SEG-Y whose header is wrong. By default detected.',
    labels: Object.fromEntries(DECLARED_FORMATS.map((name) => [name, SAMPLE_TYPES[name].title])),
  }),
  byteOrder: advanced(z.enum(['little', 'big']).optional(), {
    title: 'Byte order',
    description: 'By default detected.',
    labels: { little: 'Little-endian', big: 'Big-endian' },
  }),
  decimal: decimalField,
  wholeTraces: advanced(z.boolean().optional(), {
    title: 'Use the whole traces',
    description: 'Accepts a damaged file up to its first bad trace.',
  }),
  headerMap: headerMapField,
};

/** Opens a job's file as the job declares it, and records every file that this reads. */
export function openDeclared(
  path: string,
  declared: DeclaredShape & { headerMap?: HeaderMap },
  context: ReadContext,
): TraceFile {
  const file = openTraceFile(context.input(path), {
    ...declared,
    headerFields: headerFieldsOf(declared.headerMap, context),
  });
  if (file.companion) context.input(file.companion);
  return file;
}
