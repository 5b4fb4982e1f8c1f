/** The datasets and results that can be a job's input. */
import type { Job, Source } from '../core/api/project';
import type { FormSchema } from '../core/data/form';
import { useSession } from './stores/session';

export interface Input extends Source {
  label: string;
  /** The job that made it, if any. */
  group: string;
}

export function inputsOf(kind: FormSchema['file']): Input[] {
  const { project, jobs } = useSession();
  const datasets = (project?.datasets ?? []).map(({ name, kind, spec }) => ({
    kind,
    spec,
    label: name,
    group: 'Data',
  }));
  const results = jobs.flatMap(({ name, outputs }) =>
    outputs.flatMap(({ source, title }) => (source ? [{ ...source, label: title, group: name }] : [])),
  );
  return [...datasets, ...results].filter((input) => input.kind === (kind === 'other' ? 'table' : kind));
}

/** A source as a job gives it: by its path alone where there is no more to say. */
export function jobValue({ spec }: Source): unknown {
  return Object.keys(spec).length === 1 && spec.file ? spec.file : { ...spec };
}

/** The keys that a job of one method may take from a job of another. */
const SHARED_KEYS = [
  'model',
  'shots',
  'picks',
  'wavelet',
  'surface',
  'topography',
  'top',
  'density',
  'order',
  'absorbingCells',
];

/** The tables that hold picks. */
export function pickInputs(): Input[] {
  return inputsOf('table').filter(({ spec }) => /\.sgt$|pick[^\\/]*$/i.test(String(spec.file)));
}

/** What a required file starts as: the latest of the user's data, or else the latest picks that a job made. */
function latestFor(key: string, schema: FormSchema): Input | undefined {
  const isData = ({ group }: Input): boolean => group === 'Data';
  if (key !== 'picks') return inputsOf(schema.file).findLast(isData);
  const picks = pickInputs();
  return picks.findLast(isData) ?? picks.findLast(({ spec }) => String(spec.file).endsWith('.sgt'));
}

/** A new job, begun from another's inputs, and from the latest data for the files that it still needs. */
export function newJob(method: string, like: Record<string, unknown> = {}): Job {
  const { properties = {}, required = [] } = useSession().method(method)?.schema ?? {};
  const job: Job = { method };
  for (const key of Object.keys(properties).filter((one) => SHARED_KEYS.includes(one))) {
    const latest = required.includes(key) && latestFor(key, properties[key]);
    const value = like[key] ?? (latest ? jobValue(latest) : undefined);
    if (value !== undefined) job[key] = value;
  }
  return job;
}

/** Whether a job has, or must be given, stations with elevations of their own. */
export function readsStations(job: Job): boolean {
  const required = useSession().method(job.method)?.schema.required ?? [];
  return ['shots', 'picks'].some((key) => job[key] || required.includes(key));
}
