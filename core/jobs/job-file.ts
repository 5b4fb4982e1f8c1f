/** Job files: YAML, of which JSON is a part. */
import { parseDocument, stringify } from 'yaml';
import { InputError } from '../data/errors';
import { readText } from '../formats/text';
import { writeAtomically } from '../system/files';

const LARGEST_JOB_BYTES = 16e6;

export function readJobFile(path: string): unknown {
  const text = readText(path, LARGEST_JOB_BYTES);
  const document = parseDocument(text, { merge: true, logLevel: 'silent' });
  const [error] = document.errors;
  if (error) {
    const remedy = /\\/.test(text.split('\n')[(error.linePos?.[0].line ?? 1) - 1])
      ? 'Write Windows paths without double quotes, or with forward slashes.'
      : 'Check its indentation, brackets and quotes.';
    throw new InputError(
      `${path} is not valid YAML: ${error.message.split('\n')[0].replace(/:$/, '.')} ${remedy}`,
    );
  }
  try {
    return document.toJS();
  } catch (cause) {
    throw new InputError(
      `${path} is not valid YAML: ${(cause as Error).message}. Check its anchors and aliases.`,
    );
  }
}

export function writeJobFile(path: string, job: unknown): void {
  writeAtomically(path, stringify(job, { aliasDuplicateObjects: false, lineWidth: 110 }));
}
