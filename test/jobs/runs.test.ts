import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { column } from '../../core/data/grid';
import { extent } from '../../core/data/statistics';
import { executeJob } from '../../core/jobs/execute';
import type { JobEvent } from '../../core/jobs/protocol';
import { runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { modellingJob, smallSurvey } from '../support/survey';
import { relativeError } from '../support/waves';

const { folder, job } = await smallSurvey();
const serial = await runJob(job, folder);

test('modelled shots migrate to their reflector', () => {
  const trace = column(serial.grid('snccic'), 50).subarray(15);
  expect([300, 310]).toContain(10 * (15 + trace.indexOf(extent(trace)[1])));
});

test('a run leaves its outputs and a report that repeats it', async () => {
  expect(readdirSync(serial.out).sort()).toEqual([
    'comparison.png',
    'outputs.json',
    'report.json',
    'snccic.png',
    'snccic.sgy',
  ]);
  const report = JSON.parse(readFileSync(join(serial.out, 'report.json'), 'utf8'));
  expect(report.job).toMatchObject({ order: 8, filter: 'laplacian', timeStep: expect.any(Number) });
  expect(report.inputs['shots.sgy']).toBe(
    createHash('sha256')
      .update(readFileSync(join(folder, 'shots.sgy')))
      .digest('hex'),
  );
  expect((await runJob(report.job, folder)).grid('snccic')).toEqual(serial.grid('snccic'));
});

test('the image does not depend on the number of workers', async () => {
  expect((await runJob(job, folder, { workers: 3 })).grid('snccic')).toEqual(serial.grid('snccic'));
});

test('one shot on two cores gives exactly the traces of one', async () => {
  // Wide enough for several tiles.
  const wide = { ...modellingJob(1), model: { value: 2000, nx: 500, nz: 300, dx: 4, dz: 4 } };
  const [one, two] = [await runJob(wide), await runJob(wide, undefined, { workers: 2 })];
  expect(readFileSync(join(two.out, 'shots.sgy')).equals(readFileSync(join(one.out, 'shots.sgy')))).toBe(
    true,
  );
});

test('WebAssembly gives the same image', async () => {
  const wasm = await runJob(job, folder, { backend: 'wasm' });
  expect(wasm.report.backend).toBe('wasm');
  expect(relativeError(wasm.grid('snccic').values, serial.grid('snccic').values)).toBeLessThan(1e-3);
});

test('a run tells its plan, its progress and its partial stack', async () => {
  const events: JobEvent[] = [];
  await executeJob({ job, folder, out: scratchFolder(), workers: 1, previews: true }, (event) =>
    events.push(event),
  );
  expect(events[0]).toMatchObject({
    type: 'plan',
    plan: { facts: { 'Time step': expect.stringMatching(/ms$/) } },
  });
  expect(events).toContainEqual(expect.objectContaining({ type: 'progress' }));
  expect(events.find(({ type }) => type === 'preview')).toMatchObject({ outputs: [{ name: 'snccic' }] });
});

test('an output never replaces an input of the same name', async () => {
  const before = readFileSync(join(folder, 'velocity.sgy'));
  const report = await executeJob({
    job: { method: 'build-model', model: 'velocity.sgy', layers: [{ depth: 100 }] },
    folder,
    out: folder,
  });
  expect(report.outputs[0].file).toBe('velocity-2.sgy');
  expect(report.warnings[0]).toMatch(/velocity\.sgy is an input/);
  expect(readFileSync(join(folder, 'velocity.sgy'))).toEqual(before);
});
