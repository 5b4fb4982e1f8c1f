import { cpSync, existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import type { SectionItem } from '../../core/api/items';
import { timeAxis } from '../../core/data/grid';
import { AMPLITUDE, VELOCITY } from '../../core/data/outputs';
import { crosslineAxis, volumeFrom } from '../../core/data/volume';
import { createEngine } from '../../core/engine/engine';
import { entryOf } from '../../core/engine/output-entries';
import { fitToSend } from '../../core/engine/sections';
import { readingFrom } from '../../core/formats/dataset';
import { writeNpy } from '../../core/formats/npy';
import { readSpaceVelocity, velocitySpaceSource } from '../../core/formats/space-source';
import { readJobFile } from '../../core/jobs/job-file';
import { landSurvey } from '../support/land';
import { scratchFolder } from '../support/scratch';
import { smallSurvey } from '../support/survey';
import { modelOf } from '../support/waves';

const engines: ReturnType<typeof createEngine>[] = [];
afterEach(() => Promise.all(engines.splice(0).map((engine) => engine.close())));

function start() {
  process.env.ECHOLITH_HOME = scratchFolder();
  engines.push(createEngine({ projectChanged: () => undefined, jobChanged: () => undefined }));
  const { calls } = engines.at(-1)!;
  calls.changeSettings({ workers: 1 });
  const project = () => calls.welcome().project!;
  const settled = () =>
    vi.waitUntil(() => project().jobs.every(({ status }) => status !== 'queued' && status !== 'running'), {
      timeout: 120_000,
    });
  return { calls, project, settled };
}

test('a result feeds another job, and deleting jobs and datasets leaves the user’s files', async () => {
  const { folder, job } = await smallSurvey(2);
  const { calls, project, settled } = start();
  await calls.createProject('Line: 1/2');
  expect(project().name).toBe('Line- 1-2');
  const shots = calls.addDataset('Shots', { kind: 'shots', spec: { file: join(folder, 'shots.sgy') } });
  const built = calls.runJob({ method: 'build-model', model: join(folder, 'true.sgy'), smoothing: 50 });
  await settled();
  const model = project().jobs[0].outputs[0].source!.spec;
  const migrated = calls.runJob({ ...job, model, shots: shots.spec });
  await expect(calls.deleteJob(built)).rejects.toThrow(/reads this job's results/);
  await settled();
  expect(calls.item({ job: migrated, output: 'snccic' })).toMatchObject({
    role: 'image',
    grid: { x: { count: 101 } },
  });
  expect(readJobFile(join(project().folder, 'jobs', migrated, 'job.yaml'))).toMatchObject({
    model: { file: '../build-model/velocity.sgy' },
  });
  expect(() => calls.exportData(join(folder, 'shots.sgy'), { job: migrated, output: 'snccic' })).toThrow(
    /is an input of this project/,
  );

  await calls.deleteJob(built);
  calls.removeDataset(shots.id);
  expect(readdirSync(join(project().folder, 'jobs'))).toEqual([migrated]);
  expect(readdirSync(folder).sort()).toEqual(['shots.sgy', 'true.sgy', 'velocity.sgy']);
});

test('a datum is suggested unless the stations already lie in the model', async () => {
  const [land, { folder }] = [await landSurvey(1, 0.1), await smallSurvey(1, 0.1)];
  const { calls } = start();
  await calls.createProject('Datum');
  const suggested = (models: string) =>
    calls.inspectSource(
      { kind: 'shots', spec: { file: join(land, 'shots.sgy') } },
      { kind: 'grid', spec: { file: join(models, 'velocity.sgy') } },
    ).suggestions;
  expect(suggested(folder)).toMatchObject([{ changes: { datum: 90 } }]);
  expect(suggested(land)).toEqual([]);
});

test('picks that match no trace are listed by their stations', async () => {
  const { folder } = await smallSurvey(1, 0.1);
  const { calls } = start();
  await calls.createProject('Strays');
  const file = join(folder, 'picks.csv');
  writeFileSync(file, 'source x,receiver x,time\n200,300,0.05\n200,310,0.055\n');
  const source = { kind: 'shots' as const, spec: { file: join(folder, 'shots.sgy') } };
  const { times, strays } = calls.loadPicks({ source }, { kind: 'table', spec: { file } });
  expect([times[0][15], strays]).toEqual([0.05, [[200, 310]]]);
});

test('a moved file is noticed, and relinking mends its jobs', async () => {
  const { folder, job } = await smallSurvey(1);
  const { calls, project, settled } = start();
  await calls.createProject('Moved');
  const [from, to] = ['velocity.sgy', 'moved.sgy'].map((name) => join(folder, name));
  const { id } = calls.addDataset('Model', { kind: 'grid', spec: { file: from } });
  renameSync(from, to);
  const failing = calls.runJob({ ...job, model: from, shots: join(folder, 'shots.sgy') });
  await settled();
  expect(project()).toMatchObject({
    datasets: [{ missing: true }],
    jobs: [{ status: 'failed', failure: { field: ['model'] } }],
  });
  calls.relinkDataset(id, to);
  calls.resumeJob(failing);
  await settled();
  expect(project()).toMatchObject({ datasets: [{ missing: false }], jobs: [{ status: 'done' }] });
});

test('a job file keeps pointing at its files wherever it is loaded and saved', async () => {
  const [folder, { calls }] = [scratchFolder(), start()];
  await calls.createProject('Files', folder);
  writeFileSync(
    join(folder, 'job.yaml'),
    'method: rtm\nmodel: {file: a.f32, nx: 3}\nshots: [b.sgy, c.sgy]\ndirectWave: keep\nsurface: d.txt\n',
  );
  calls.saveJobFile(join(folder, 'Files', 'saved.yaml'), calls.loadJobFile(join(folder, 'job.yaml')));
  expect(readJobFile(join(folder, 'Files', 'saved.yaml'))).toEqual({
    method: 'rtm',
    model: { file: '../a.f32', nx: 3 },
    shots: ['../b.sgy', '../c.sgy'],
    directWave: 'keep',
    surface: '../d.txt',
  });
});

test.each([
  ['newer', '{"format": 99, "novelty": true}', /newer Echolith \(format 99/],
  ['damaged', '{"format": 1, "datas', /is damaged/],
])('a %s project is refused untouched', async (_, content, words) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'project.json'), content);
  await expect(start().calls.openProject(folder)).rejects.toThrow(words);
  expect([readdirSync(folder), readFileSync(join(folder, 'project.json'), 'utf8')]).toEqual([
    ['project.json'],
    content,
  ]);
});

test('a project saved in format 1 opens whole', async () => {
  const folder = scratchFolder();
  cpSync('test/fixtures/project-1', folder, { recursive: true });
  const { calls } = start();
  const { project, desk } = await calls.openProject(folder);
  expect(desk).toMatchObject({
    activeView: 'compare',
    views: [{ state: { look: { colours: 'turbo' } } }, { state: { mode: 'wipe' } }],
  });
  const refs = project!.jobs.flatMap(({ id, outputs }) =>
    outputs.map(({ name }) => ({ job: id, output: name })),
  );
  expect(refs.map((ref) => calls.item(ref).kind)).toEqual([...Array(5).fill('section'), 'picture']);
  const model = calls.item({ dataset: project!.datasets[0].id }) as SectionItem;
  expect([model.grid.z.step, model.grid.values[12], model.grid.values[13]]).toEqual([10, 2000, 2400]);
  expect(await calls.plan(desk!.draft!)).toMatchObject({ plan: { method: 'rtm' } });
});

test('a volume among the results can be compared, and read by another job', () => {
  const folder = scratchFolder();
  const { x, z } = modelOf(3, 4, 10, 5, () => 0);
  const volume = volumeFrom({ x, y: crosslineAxis(2, 20, 100), z }, (x, y, z) => 2000 + x + y + z);
  const file = join(folder, 'velocity.npy');
  writeNpy(file, [2, 3, 4], [volume.values]);
  const notes = { name: 'velocity', title: 'Velocity', role: 'model', quantity: VELOCITY } as const;
  const output = { kind: 'frames', ...notes, ...volume, along: volume.y } as const;
  const { source, shape, isVelocity } = entryOf(output, file);
  expect([isVelocity, typeof shape]).toEqual([true, 'string']);
  expect(readSpaceVelocity(velocitySpaceSource.parse(source!.spec), readingFrom(folder))).toMatchObject(
    volume,
  );
  expect(entryOf({ ...output, along: timeAxis(2, 0.1) }, file).source).toBeUndefined();
});

test('a project is open in one engine at a time', async () => {
  const [first, second] = [start(), start()];
  await first.calls.createProject('Shared');
  const { folder } = first.project();
  await expect(second.calls.openProject(folder)).rejects.toThrow(/Another Echolith/);
  await first.calls.closeProject();
  expect(existsSync((await second.calls.openProject(folder)).project!.folder)).toBe(true);
});

test('a very large section travels coarse, and in full where it is zoomed to', () => {
  const grid = modelOf(5000, 2000, 1, 1, (x, z) => x + z);
  const item: SectionItem = { kind: 'section', title: '', role: 'image', quantity: AMPLITUDE, grid };
  expect(fitToSend(item).grid.values.length).toBeLessThanOrEqual(2 ** 23);
  const detail = fitToSend(item, { shown: { x: [100, 199], z: [50, 99] } });
  expect([detail.grid.x.count, detail.grid.z.count, detail.grid.values[0], detail.whole?.x]).toEqual([
    100,
    50,
    150,
    [-0.5, 4999.5],
  ]);
});
