/** YAML, of which JSON is a part. */
import { parseDocument } from 'yaml';
import { InputError } from '../data/errors';
import { readText } from './text';

const LARGEST_YAML_BYTES = 16e6;

/** What word processors and web pages put in place of plain characters, outside of any text that is quoted. */
function retyped(text: string): string {
  return text
    .replace(/^[ \u00a0]+/gm, (indent) => ' '.repeat(indent.length))
    .replace(/(?<=^\s{0,40}(?:- )?\w{1,40}:)\u00a0/gm, ' ')
    .replace(/(?<=[:,[] {0,4})−(?=[\d.])/g, '-');
}

function remedyFor(line = ''): string {
  if (/^\s*\t/.test(line)) return 'Indent with spaces, not tabs.';
  if (line.includes('\\')) return 'Write Windows paths without double quotes, or with forward slashes.';
  return 'Check its indentation, brackets and quotes.';
}

export function readYaml(path: string): unknown {
  const text = retyped(readText(path, LARGEST_YAML_BYTES));
  const document = parseDocument(text, { merge: true, logLevel: 'silent' });
  const [error] = document.errors;
  if (error) {
    const remedy = remedyFor(text.split('\n')[(error.linePos?.[0].line ?? 1) - 1]);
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
