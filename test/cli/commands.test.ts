import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { echolith } from '../support/jobs';
import { smallSurvey } from '../support/survey';

const { folder, job } = await smallSurvey(2);
writeFileSync(join(folder, 'job.yaml'), stringify(job));
const run = (...args: string[]) => echolith(args, folder);

test('run prints its results on standard output, and its plan on standard error', () => {
  const { status, stdout, stderr } = run(
    'run',
    'job.yaml',
    '--out',
    'out',
    '--workers',
    '1',
    '--memory',
    '1G',
  );
  expect(status).toBe(0);
  expect(stdout.trim().split('\n')).toEqual(
    ['snccic.sgy', 'comparison.png', 'report.json'].map((name) => join('out', name)),
  );
  expect(stderr).toMatch(/Time step/);
});

test('a dry run prints the plan and writes nothing', () => {
  expect(run('run', 'job.yaml', '--out', 'dry', '--dry-run').stdout).toMatch(
    /Points per wavelength[^]*Estimated memory/,
  );
  expect(existsSync(join(folder, 'dry'))).toBe(false);
});

test('without a compiler a run falls back to WebAssembly, and says so', () => {
  const { status, stderr } = echolith(['run', 'job.yaml', '--dry-run'], folder, { CC: 'no-such-compiler' });
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/Running on WebAssembly, since no C compiler was found/),
  ]);
});

test.each([
  [['run', 'nothing.yaml', '--out', 'x'], /nothing\.yaml.*does not exist/],
  [['run', 'job.yaml'], /Add --out/],
  [['run', 'job.yaml', '--out', 'x', '--memory', 'lots'], /such as 500M or 4G/],
  [['example', 'salt-rmt', '--out', 'x'], /Did you mean salt-rtm/],
  [['convert', 'true.sgy', 'true.sgy'], /being read/],
  [['plot', 'true.sgy', '--out', 'figure.gif'], /End it in \.png/],
])('%j exits with 2 and no stack', (args, words) => {
  const { status, stderr } = run(...args);
  expect([status, stderr]).toEqual([2, expect.stringMatching(words)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('info, convert and plot work on a model', () => {
  expect(run('convert', 'true.sgy', 'true.npy').status).toBe(0);
  expect(JSON.parse(run('info', 'true.npy', '--json').stdout)).toMatchObject({
    format: 'npy',
    traces: 101,
    samples: 61,
    min: 2000,
    max: 2300,
    sum: 101 * (31 * 2000 + 30 * 2300),
    warnings: [],
  });
  run('plot', 'true.sgy', '--out', 'true.svg');
  expect(readFileSync(join(folder, 'true.svg'), 'utf8')).toMatch(/Depth \(m\)[^]*Velocity \(m\/s\)/);
});

test('every method has an example, and an example overwrites nothing', () => {
  const methods: { id: string; examples: string[] }[] = JSON.parse(run('methods', '--json').stdout);
  expect(methods.map(({ id }) => id)).toEqual(expect.arrayContaining(['model', 'rtm']));
  expect(methods.filter(({ examples }) => !examples.length)).toEqual([]);
  const names = methods.flatMap(({ examples }) => examples);
  expect(new Set(names).size).toBe(names.length);
  expect(run('example', 'salt-shots', '--out', '.').stderr).toMatch(/job\.yaml already exists/);
});
