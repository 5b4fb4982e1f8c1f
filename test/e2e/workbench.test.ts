import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, expect, test } from 'vitest';
import { openTraceFile } from '../../core/formats/open';
import { readJobFile } from '../../core/jobs/job-file';
import { scratchFolder } from '../support/scratch';
import { smallSurvey } from '../support/survey';
import {
  button,
  canvasOf,
  drag,
  exportAs,
  importFile,
  newProject,
  formOf,
  handOn,
  jobIs,
  launch,
  newJob,
  onCanvas,
  planned,
  select,
} from '../support/window';

const MARKUP = process.platform === 'win32' ? '&lt;b&gt;model.sgy' : '<img src=x onerror=alert(1)>.sgy';
const { folder } = await smallSurvey(4);
const home = scratchFolder();
const project = join(home, 'projects', 'Line 7');
let app = await launch({ home });
let { page } = app;
afterEach(() => expect(app.complaints).toEqual([]));
afterAll(() => app.close());

const form = () => formOf(page);
const field = (name: string) => form().getByRole('textbox', { name, exact: true });
const treeItem = (name: string) => page.getByRole('treeitem', { name, exact: true });
const poll = <Value>(read: () => Promise<Value>) => expect.poll(read, { timeout: 30_000 });
const titles = () => poll(() => canvasOf(page).getAttribute('aria-label'));

/** The distance under the pointer, at a share of the figure's width. */
async function distanceAt(across: number) {
  await page.mouse.move(...(await onCanvas(page, across, 0.3)));
  return Number(/Distance ([\d.]+) m/.exec(await page.getByLabel('Readout').innerText())?.[1]);
}

test('a new project imports a model and shots, and markup in names and headers stays text', async () => {
  const bytes = readFileSync(join(folder, 'velocity.sgy'));
  bytes.fill(' ', 0, 3200).write('C 1 <b>bold</b> <script>alert(1)</script>');
  writeFileSync(join(folder, MARKUP), bytes);
  await newProject(page, 'Line 7');
  await importFile(app, join(folder, MARKUP));
  await titles().toBe(MARKUP);
  await button(page, 'Headers').click();
  await page.getByText('C 1 <b>bold</b> <script>alert(1)</script>').waitFor();
  expect(await page.locator('[role=tree] img, [role=tabpanel] b, body img[src=x]').count()).toBe(0);

  await importFile(app, join(folder, 'shots.sgy'));
  await titles().toMatch(/Shot 1, x = 200 m/);
  await button(page, 'Next').click();
  await titles().toMatch(/Shot 2, x = 350 m/);
});

test('the form shows a fault beside its field, then the plan, and migrates', async () => {
  await newJob(page, 'rtm');
  await field('Peak frequency').fill('90');
  await form()
    .getByRole('group', { name: 'Wavelet' })
    .getByText(/points per wavelength/)
    .waitFor();
  expect(await button(form(), 'Run').isDisabled()).toBe(true);
  await field('Peak frequency').fill('15');
  await field('Delay').fill('0.1');
  await form().getByText('Excitation amplitude', { exact: true }).click();
  await planned(page);
  expect(await page.getByLabel('Plan').innerText()).toMatch(
    /Time[^]*Memory[^]*Time step[^]*Points per wavelength/,
  );
  await button(form(), 'Run').click();
  await jobIs(page, 'done');

  const saved = join(folder, 'saved.yaml');
  await app.choose('save', [saved], () => button(form(), 'Save the job file').click());
  await page.getByText(`Saved ${saved}`).waitFor();
  expect(readJobFile(saved)).toMatchObject({
    method: 'rtm',
    wavelet: { frequency: 15, delay: 0.1 },
    conditions: ['snccic', 'eaic'],
  });
});

test('the images are compared, zoomed together and exported', async () => {
  await page.keyboard.press('ControlOrMeta+b');
  await button(page, 'Compare').click();
  await titles().toBe('(a) Source-normalised cross-correlation, (b) Excitation amplitude');
  const before = (await distanceAt(0.9)) - (await distanceAt(0.7));
  await distanceAt(0.3);
  await page.mouse.wheel(0, -300);
  await poll(async () => (await distanceAt(0.9)) - (await distanceAt(0.7))).toBeLessThan(0.8 * before);

  await button(page, 'Difference').click();
  await titles().toBe('(a) Excitation amplitude − reference');
  await button(page, 'Magnify').click();
  await drag(page, [0.2, 0.3], [0.3, 0.6]);
  await button(page, 'Clear the region').waitFor();
  await button(page, 'Table').click();
  expect(await page.getByRole('table').innerText()).toMatch(
    /Source-normalised cross-correlation\s+1\s.*Shared with 1 other/,
  );

  await exportAs(app, join(folder, 'comparison.svg'), 'SVG');
  expect(readFileSync(join(folder, 'comparison.svg'), 'utf8')).toContain('(b) Excitation amplitude');
  await exportAs(app, join(folder, 'image.sgy'), 'Data');
  expect(openTraceFile(join(folder, 'image.sgy'))).toMatchObject({ traces: 101, samples: 61 });
});

test('after a restart the project opens as it was left', async () => {
  await poll(async () => readFileSync(join(project, 'project.json'), 'utf8')).toContain('"below": "table"');
  await app.close();
  ({ page } = app = await launch({ home }));
  await page.getByRole('button', { name: /^Line 7/ }).click();
  await titles().toMatch(/^\(a\) Source-normalised/);
  expect(await button(page, 'Magnify').getAttribute('aria-pressed')).toBe('true');
  await treeItem('Excitation amplitude').click();
  await titles().toBe('Excitation amplitude');
});

test('a running job is found after a reload, is cancelled, and survives its solver’s death', async () => {
  copyFileSync(join(folder, 'velocity.sgy'), join(folder, 'kept.sgy'));
  const survey = {
    sources: { x: { first: 100, step: 1, count: 800 }, depth: 20 },
    receivers: { x: [100, 900], depth: 20 },
    duration: 30,
    sampleInterval: 0.008,
  };
  writeFileSync(
    join(folder, 'long.yaml'),
    JSON.stringify({ method: 'model', model: 'kept.sgy', wavelet: { frequency: 10 }, survey }),
  );
  await app.choose('open', [join(folder, 'long.yaml')], () => button(form(), 'Load a job file').click());
  await form().getByText('Shot modelling').waitFor();
  await button(form(), 'Run').click();
  await titles().toMatch(/^Shot \d+/);
  await page.reload();
  await jobIs(page, 'running');
  await button(page, 'Cancel').click();
  await jobIs(page, 'stopped');

  await button(page, 'Resume').click();
  await page
    .getByRole('log')
    .getByText(/Resuming with [1-9]/)
    .waitFor();
  process.kill(
    parseInt(readFileSync(join(project, 'jobs', 'model', '.echolith', 'lock'), 'utf8')),
    'SIGKILL',
  );
  await jobIs(page, 'failed');
  await page
    .getByRole('tabpanel')
    .getByText(/stopped unexpectedly/)
    .waitFor();

  await button(page, 'Delete').first().click();
  await button(page.getByRole('dialog'), 'Delete').click();
  await treeItem('Shot modelling').waitFor({ state: 'detached' });
});

test('a body is drawn on a model, swept, and shot from a survey laid out on it', async () => {
  await button(page, 'Build a model').click();
  await button(form().getByRole('group', { name: 'Bodies', exact: true }), 'Add').click();
  await button(form(), 'Draw on the model').click();
  await titles().toBe('Velocity');
  for (const [across, down] of [
    [0.3, 0.55],
    [0.5, 0.4],
    [0.7, 0.55],
  ])
    await page.mouse.click(...(await onCanvas(page, across, down)));
  await page.getByLabel('Plan').getByText('1500 to 4500 m/s').waitFor();

  await button(form(), 'Sweep…').click();
  await select(page, 'Parameter', 'Bodies, 1, Velocity');
  await page.getByRole('textbox', { name: 'Values' }).fill('3000, 4000');
  await button(page, 'Queue 2 jobs').click();
  await treeItem('Bodies, 1, Velocity 4000 m/s').waitFor();
  await jobIs(page, 'done');

  await handOn(page, 'velocity', 'Shot modelling');
  await canvasOf(page).waitFor();
  await field('Peak frequency').fill('10');
  await button(form(), 'Lay out…').click();
  await page.getByText('Towed streamer').click();
  await page
    .getByLabel('Plan')
    .getByText(/1\d shots of/)
    .waitFor();
  await titles().toBe('Model and stations');
});

test('a surface is drawn by mouse, an inversion runs under it, and one click migrates with the result', async () => {
  const stages = [{ maxFrequency: 15, iterations: 1 }];
  const wavelet = { frequency: 15, delay: 0.1 };
  writeFileSync(
    join(folder, 'fwi.yaml'),
    JSON.stringify({ method: 'fwi', model: 'kept.sgy', shots: 'shots.sgy', wavelet, stages }),
  );
  await app.choose('open', [join(folder, 'fwi.yaml')], () => button(form(), 'Load a job file').click());
  await form().getByText('Full-waveform inversion').waitFor();
  await form().getByRole('switch', { name: 'Surface' }).click();
  await select(page, 'Kind of surface', /points|drawn/i);
  await form().getByRole('textbox', { name: 'Points' }).fill('0 0\n1000 0');
  await planned(page);
  await button(form(), 'Draw on the model').click();
  await page.mouse.click(...(await onCanvas(page, 0.5, 0.125)));
  await poll(() => form().getByRole('textbox', { name: 'Points' }).inputValue()).toMatch(
    /^0 0\n\d+ (0|-10)\n1000 0$/,
  );
  await planned(page);
  await button(form(), 'Run').click();
  await button(page, 'Migrate with the result').click();
  await titles().toBe('Source-normalised cross-correlation');
  await jobIs(page, 'done');
  expect(readJobFile(join(project, 'jobs', 'rtm-2', 'job.yaml'))).toMatchObject({
    model: '../fwi/velocity.sgy',
    surface: { from: 'points' },
    wavelet,
  });
});
