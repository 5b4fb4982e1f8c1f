import { extname } from 'node:path';
import type { ImportCalls } from '../api/import';
import type { Source } from '../api/project';
import type { FormSchema } from '../data/form';
import { readingFrom } from '../formats/dataset';
import { guessHolding } from '../formats/inspect';
import { headerFieldsOf, headerMapField, headerMapText } from '../formats/segy/header-map';
import { formSchemaOf } from '../jobs/reference';
import { checked } from '../jobs/validation';
import { writeAtomically } from '../system/files';
import { checkNotInput } from './data-calls';
import { inspectSource } from './inspection';
import { pickCalls } from './pick-calls';
import { SOURCE_SCHEMAS } from './sources';
import type { Workbench } from './workbench';

/** The fields that the dialog shows unfolded. */
const PROMINENT: Record<Source['kind'], string[]> = {
  grid: ['nx', 'nz', 'dx', 'dz', 'unit', 'axes'],
  shots: ['elevations', 'datum', 'topography', 'geometry'],
  section: ['nx', 'nz', 'dx', 'dz', 'axes'],
  table: ['columns', 'decimal', 'skipLines'],
};

function schemaOf(kind: Source['kind']): FormSchema {
  const schema = formSchemaOf({ parameters: SOURCE_SCHEMAS[kind] });
  const fields = Object.entries(schema.properties ?? {}).map(([key, inner]) => [
    key,
    { ...inner, advanced: !PROMINENT[kind].includes(key) },
  ]);
  return { ...schema, properties: Object.fromEntries(fields) };
}

function guessSources(paths: string[]): Source[] {
  const groups = new Map<string, { kind: Source['kind']; files: string[] }>();
  for (const path of paths.toSorted(new Intl.Collator('en', { numeric: true }).compare)) {
    const kind = guessHolding(path);
    const key = kind === 'shots' ? extname(path).toLowerCase() : path;
    groups.set(key, { kind, files: [...(groups.get(key)?.files ?? []), path] });
  }
  const order = ['table', 'section', 'grid', 'shots'];
  return [...groups.values()]
    .sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind))
    .map(({ kind, files }) => ({ kind, spec: { file: files.length > 1 ? files : files[0] } }));
}

export function importCalls(bench: () => Workbench): ImportCalls {
  return {
    guessSources,
    sourceSchemas: () => ({
      grid: schemaOf('grid'),
      shots: schemaOf('shots'),
      section: schemaOf('section'),
      table: schemaOf('table'),
    }),
    inspectSource: (source, partner, page) =>
      inspectSource(bench(), source, partner ?? undefined, page ?? undefined),
    saveHeaderMap(path, { spec }) {
      const fields = headerFieldsOf(
        checked(headerMapField, spec.headerMap),
        readingFrom(bench().project.folder),
      );
      checkNotInput(bench(), path);
      writeAtomically(path, headerMapText(fields));
    },
    ...pickCalls(bench),
  };
}
