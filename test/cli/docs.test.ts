import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { jobReference } from '../../build/job-reference.js';
import { BENCHMARKS } from '../../core/bench';
import { failureText } from '../../core/data/errors';
import { checkJob } from '../../core/jobs/validation';
import { EXAMPLES } from '../../core/methods/registry';
import { echolith } from '../support/jobs';

const names = readdirSync('docs', { recursive: true, encoding: 'utf8' }).filter((name) =>
  name.endsWith('.md'),
);
const pages = ['README.md', ...names.map((name) => join('docs', name))].map((path) => ({
  path,
  text: readFileSync(path, 'utf8'),
}));
const found = (pattern: RegExp) =>
  pages.flatMap(({ path, text }) => [...text.matchAll(pattern)].map((match) => ({ path, text: match[1] })));

test('the job reference is current (npm run docs)', () => {
  expect(readFileSync('docs/job-reference.md', 'utf8')).toBe(
    jobReference(JSON.parse(echolith(['methods', '--json', '--keys']).stdout)),
  );
});

test('every link leads to a file, so every method has its page', () => {
  expect(
    found(/\]\((?!http)([^)#\s]+)[^)\s]*\)/g).filter(
      ({ path, text }) => !existsSync(join(dirname(path), text)),
    ),
  ).toEqual([]);
});

test('every example that the docs run exists', () => {
  expect(
    found(/echolith example ([a-z][\w-]+)/g).filter(
      ({ text }) => !EXAMPLES.some(({ name }) => name === text),
    ),
  ).toEqual([]);
});

test('every command, flag, script and benchmark in the docs exists', () => {
  const helps = new Map<string, string>();
  const faults = found(/(?:^|`)echolith ([a-z][^`#\n]*)/gm).filter(({ text }) => {
    const [command, ...words] = text.split(/[\s[\]]+/);
    if (!helps.has(command)) helps.set(command, echolith([command, '--help']).stdout);
    const expected = [`echolith ${command}`, ...words.filter((word) => word.startsWith('--'))];
    const ids = command === 'bench' ? words.filter((word) => /^[a-z]/.test(word) && word !== 'all') : [];
    const isKnown = ids.every((id) => BENCHMARKS.some((benchmark) => benchmark.id === id));
    return !isKnown || !expected.every((part) => helps.get(command)!.includes(part));
  });
  const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect([...faults, ...found(/npm run ([\w:]+)/g).filter(({ text }) => !(text in scripts))]).toEqual([]);
});

test('every job in the docs passes its schema', () => {
  const faults = found(/```yaml\n(method:[^`]+)```/g).flatMap(({ path, text }) => {
    try {
      checkJob(parse(text));
      return [];
    } catch (error) {
      return [
        `${path}: ${failureText({ field: [], ...(error as Error), message: (error as Error).message })}`,
      ];
    }
  });
  expect(faults).toEqual([]);
});
