import { closest } from 'fastest-levenshtein';
import { InputError } from '../data/errors';
import { buildModel } from './building/build-model';
import { ELECTROMAGNETIC_METHODS } from './electromagnetic';
import { IMAGING_METHODS } from './imaging';
import type { Example, Method, Task } from './method';
import { FAMILIES } from './method';
import { MODELLING_METHODS } from './modelling';
import { PROCESSING_METHODS } from './processing';
import { INVERSION_METHODS } from './inversion';
import { ROM_METHODS } from './rom';
import { SCATTERING_METHODS } from './scattering';
import { TRAVELTIME_METHODS } from './traveltime';
import { MEDIA_METHODS } from './media';
import { REDUCTION_METHODS } from './reduction';

export const METHODS: Method[] = [
  buildModel,
  ...MODELLING_METHODS,
  ...IMAGING_METHODS,
  ...PROCESSING_METHODS,
  ...INVERSION_METHODS,
  ...ROM_METHODS,
  ...SCATTERING_METHODS,
  ...TRAVELTIME_METHODS,
  ...MEDIA_METHODS,
  ...REDUCTION_METHODS,
  ...ELECTROMAGNETIC_METHODS,
].sort((a, b) => FAMILIES.indexOf(a.family) - FAMILIES.indexOf(b.family));

export const EXAMPLES: Example[] = METHODS.flatMap((method) => method.examples);

export function findMethod(id: string): Method {
  const method = METHODS.find((one) => one.id === id);
  if (method) return method;
  const nearest = closest(
    id,
    METHODS.map((one) => one.id),
  );
  throw new InputError(
    `There is no method "${id}". Did you mean ${nearest}? "echolith methods" lists them.`,
    ['method'],
  );
}

export function findExample(name: string): Example {
  const example =
    EXAMPLES.find((one) => one.name === name) ?? METHODS.find(({ id }) => id === name)?.examples[0];
  if (example) return example;
  const nearest = closest(
    name,
    EXAMPLES.map((one) => one.name),
  );
  throw new InputError(
    `There is no example "${name}". Did you mean ${nearest}? "echolith example" lists them.`,
  );
}

export function findTask(id: string): Task {
  const task = METHODS.flatMap((method) => method.tasks ?? []).find((one) => one.id === id);
  if (!task) throw new Error(`No method lists the task ${id}.`);
  return task;
}
