import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { VELOCITY } from '../../core/data/outputs';
import { writeGrid } from '../../core/formats/write';
import { refusal } from '../support/jobs';
import { modellingJob, smallSurvey } from '../support/survey';
import { modelOf } from '../support/waves';

const { folder, job } = await smallSurvey(2);
const { survey } = modellingJob();
for (const [name, bad] of [
  ['zero', 0],
  ['infinite', Infinity],
] as const) {
  writeGrid(
    join(folder, `${name}.sgy`),
    modelOf(101, 61, 10, 10, (x, z) => (x === 500 && z === 300 ? bad : 2000)),
    name,
    VELOCITY,
  );
}
writeFileSync(join(folder, 'cut.sgy'), readFileSync(join(folder, 'shots.sgy')).subarray(0, -100));

describe('a job is refused before it runs, with its own numbers and a remedy', () => {
  test.each([
    ['no method', { method: null }, /names no method/],
    ['an unknown method', { method: 'rmt' }, /no method "rmt"/],
    ['a misspelt key', { condition: ['eaic'] }, /no key "condition"\. Did you mean conditions\?/],
    ['a misspelt inner key', { wavelet: { frequncy: 10 } }, /^wavelet: .*Did you mean frequency\?/],
    ['a missing key', { shots: null }, /^shots: This is required/],
    [
      'a number with its unit',
      { wavelet: { frequency: '10 Hz' } },
      /^wavelet.frequency: "10 Hz" is not a number/,
    ],
    ['a negative number', { timeStep: -1 }, /^timeStep: -1 is too small\. Give more than 0/],
    [
      'an unknown condition',
      { conditions: ['snccic', 'best'] },
      /^conditions\[1\]: "best" is not known\. Choose from zlccic/,
    ],
    ['an odd order', { order: 7 }, /^order: 7 is not known/],
    ['a missing file', { shots: 'nowhere.sgy' }, /nowhere\.sgy.*does not exist/],
    ['an unstable time step', { timeStep: 0.004 }, /0\.004 s is unstable at 2001 m\/s.*at most 0\.002\d+ s/],
    [
      'too few points per wavelength',
      { wavelet: { frequency: 60 } },
      /1\.2 points per wavelength.*Resample the model to/,
    ],
    [
      'a station outside',
      { model: { file: 'velocity.sgy', origin: { x: 300 } } },
      /Shot 1 \(x = 200 m\) lies outside the model \(300 to 1300 m\)/,
    ],
    ['a zero velocity', { model: 'zero.sgy' }, /is 0 at 1 of its 6161 nodes.*Set zeros to 1500/],
    ['an infinite velocity', { model: 'infinite.sgy' }, /Infinity at x = 500 m, z = 300 m/],
    ['a truncated file', { shots: 'cut.sgy' }, /cut\.sgy.*trace 102/i],
  ])('%s', async (_, changes, words) => {
    expect(await refusal({ ...job, ...changes }, folder)).toMatch(words);
  });

  test('too little memory', async () => {
    expect(await refusal(job, folder, { memory: 100e6 })).toMatch(
      /needs at least \d+ MB of memory, and may use 100 MB\. Raise --memory/,
    );
  });

  test.each([
    [
      'a series without its count',
      { sources: { x: { first: 0, step: 10 }, depth: 20 } },
      /^survey.sources.x.count: This is required/,
    ],
    ['lists of two lengths', { sources: { x: [1, 2, 3], depth: [10, 20] } }, /3 values of x and 2 of depth/],
    ['milliseconds for seconds', { sampleInterval: 4 }, /Give both in seconds/],
  ])('%s', async (_, changes, words) => {
    expect(await refusal({ ...modellingJob(), survey: { ...survey, ...changes } }, folder)).toMatch(words);
  });
});
