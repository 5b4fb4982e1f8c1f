/** Where in a job the fault lies, as the keys that lead to it: ['survey', 'sources', 'x']. */
export type FieldPath = readonly (string | number)[];

/** A fault the user can mend. Its message names the cause and the remedy, and is shown without a stack. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    message: string,
    readonly field: FieldPath = [],
  ) {
    super(message);
  }
}

/** Runs `read`, and blames any input error that it raises on a job's field. */
export function inField<T>(field: FieldPath, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) throw new InputError(error.message, [...field, ...error.field]);
    throw error;
  }
}

/** An error as it crosses a thread, process or network boundary. */
export interface Failure {
  kind: 'input' | 'run';
  message: string;
  field: FieldPath;
}

export function toFailure(error: unknown): Failure {
  if (error instanceof InputError) return { kind: 'input', message: error.message, field: error.field };
  return { kind: 'run', message: error instanceof Error ? error.message : String(error), field: [] };
}

export function fromFailure(failure: Failure): Error {
  return failure.kind === 'input'
    ? new InputError(failure.message, failure.field)
    : new Error(failure.message);
}

/** Receives what the user should know but need not mend. */
export type Warn = (message: string) => void;

/** "survey.sources.x[2]: what is wrong". */
export function failureText({ message, field }: Pick<Failure, 'message' | 'field'>): string {
  const path = field.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('');
  return path ? `${path.replace(/^\./, '')}: ${message}` : message;
}
