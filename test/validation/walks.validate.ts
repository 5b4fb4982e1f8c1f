/** The tutorial's workflows, from an empty project. Set ECHOLITH_SCREENSHOTS to a folder to keep pictures of the steps. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import type { Grid } from '../../core/data/grid';
import { column, nearestIndex, valueAt } from '../../core/data/grid';
import { writeExample } from '../../core/jobs/examples';
import { readResults } from '../../core/jobs/results';
import { peakDepth } from '../imaging/reflectors';
import { gridIn } from '../support/jobs';
import { landSurvey, overburden, REFLECTOR } from '../support/land';
import { scratchFolder } from '../support/scratch';
import { smallSurvey } from '../support/survey';
import { validationTable } from '../support/validation';
import {
  button,
  canvasOf,
  drag,
  exportAs,
  finishImport,
  formOf,
  handOn,
  importDialog,
  launch,
  newJob,
  newProject,
  offerFiles,
  photograph,
  planned,
  select,
} from '../support/window';

const record = validationTable('walks');
const land = await landSurvey();

/** An empty project, and the steps that the walks share. Each step is photographed. */
async function begin(name: string) {
  const home = scratchFolder();
  const app = await launch({ home, width: 1440, height: 900 });
  onTestFinished(app.close);
  const { page } = app;
  const form = formOf(page);
  let [step, jobs] = [0, 0];
  const look = (what: string) => photograph(page, `${name}-${String(++step).padStart(2, '0')}-${what}`);
  await newProject(page, name);
  await look('empty');

  /** Waits for the job that was just started. */
  async function finished() {
    const entries = page.getByRole('region', { name: 'Jobs' }).getByRole('listitem');
    await entries.nth(jobs++).waitFor();
    await page
      .locator('[role=listitem]:first-child:is([data-status=done], [data-status=failed])')
      .waitFor({ timeout: 900_000 });
    expect(await entries.first().getAttribute('data-status'), await page.getByRole('log').innerText()).toBe(
      'done',
    );
    await canvasOf(page).waitFor();
    await look('results');
  }
  return {
    app,
    page,
    form,
    look,
    finished,
    result: (...path: string[]) => join(home, 'projects', name, 'jobs', ...path),
    type: (label: string, value: number) =>
      form.getByRole('textbox', { name: label, exact: true }).fill(String(value)),
    /** Gives what the dialog said of the file. */
    async bring(path: string) {
      await offerFiles(app, [path]);
      const said = await importDialog(page).innerText();
      await look('import');
      await finishImport(page);
      await canvasOf(page).waitFor();
      return said;
    },
    async run() {
      await planned(page);
      await look('form');
      await button(form, 'Run').click();
      await finished();
    },
  };
}

const range = (first: number, last: number, step: number) =>
  Array.from({ length: (last - first) / step + 1 }, (_, i) => first + i * step);

/** The furthest that an image puts a flat reflector from its depth, over a range of x. */
function depthError(image: Grid, depth: number, from: number, to: number) {
  const at = (x: number) => peakDepth(column(image, nearestIndex(image.x, x)), image.z, depth, 50);
  return Math.max(...range(from, to, 20).map((x) => Math.abs(at(x) - depth)));
}

/** The RMS error of a velocity of the land line, in and around its lens. */
function lensError(velocity: Grid) {
  const errors = range(300, 900, 20).flatMap((x) =>
    range(0, 150, 10).map((z) => valueAt(velocity, x, z) - overburden(x, z)),
  );
  return Math.hypot(...errors) / Math.sqrt(errors.length);
}

test('from SEG-Y to compared and exported images', async () => {
  const { folder } = await smallSurvey(6);
  const { app, page, form, look, bring, type, run } = await begin('Marine');
  await bring(join(folder, 'velocity.sgy'));
  await bring(join(folder, 'shots.sgy'));
  await button(page, 'Trace').click();
  await look('trace');
  await newJob(page, 'rtm');
  await look('new-job');
  await button(form, 'From the shots').click();
  await page.getByText(/The wavelet is a guess/).waitFor();
  const guess = Number(await form.getByRole('textbox', { name: 'Peak frequency' }).inputValue());
  await type('Peak frequency', 15);
  await type('Delay', 0.1);
  await form.getByText('Excitation amplitude', { exact: true }).click();
  await run();
  await button(page, 'Metrics').click();
  await look('metrics');
  await button(page, 'Compare').click();
  await button(page, 'Traces').click();
  await look('compared');
  await button(page, 'Wipe').click();
  await button(page, 'Spectra').click();
  await look('wipe');
  await button(page, 'Magnify').click();
  await drag(page, [0.2, 0.3], [0.4, 0.7]);
  await button(page, 'Table').click();
  await look('magnified');
  await exportAs(app, join(folder, 'comparison.pdf'), 'PDF');
  await exportAs(app, join(folder, 'image.sgy'), 'Data');
  expect(readFileSync(join(folder, 'comparison.pdf'), 'latin1')).toMatch(/^%PDF/);
  expect(app.complaints).toEqual([]);

  const source = 'A flat reflector, from SEG-Y in the window';
  record({ source, quantity: 'Peak frequency guessed for 15 Hz, Hz', ours: guess, atLeast: 12, atMost: 18 });
  const ours = depthError(gridIn(join(folder, 'image.sgy')), 305, 300, 600);
  record({ source, quantity: 'Depth error of the exported image, m', ours, atMost: 10 });
});

test('land data under topography', async () => {
  const { app, page, form, look, bring, type, run, result } = await begin('Land');
  await bring(join(land, 'velocity.sgy'));
  expect(await bring(join(land, 'shots.sgy'))).not.toMatch(/Datum at|outside the model/);
  await newJob(page, 'rtm');
  await type('Peak frequency', 20);
  const warning = page.getByLabel('Plan').getByText(/60 m of relief and the job has no surface/);
  await warning.waitFor();
  await look('warned');
  await form.getByRole('switch', { name: 'Surface' }).click();
  await warning.waitFor({ state: 'detached' });
  await run();
  expect(app.complaints).toEqual([]);
  const image = gridIn(result('rtm', 'snccic.sgy'));
  expect(valueAt(image, 600, -60)).toBeNaN();
  record({
    source: 'A land line with 60 m of relief, in the window',
    quantity: 'Depth error under a surface through the stations, m',
    ours: depthError(image, REFLECTOR, 300, 900),
    atMost: 10,
  });
});

test('from first breaks to tomography, FWI and RTM', async () => {
  const { app, page, form, look, bring, type, run, finished, result } = await begin('Picks');
  await bring(join(land, 'shots.sgy'));
  await newJob(page, 'process');
  await form.getByRole('switch', { name: 'First-break picking' }).click();
  await run();
  await page.getByRole('treeitem', { name: 'Processed shots' }).click();
  await button(page, 'Picks').click();
  await select(page, 'Load picks', 'Picks for tomography');
  await page
    .getByRole('status', { name: 'Pick count' })
    .getByText(/\d{3} in all/)
    .waitFor();
  await look('picks');
  await page.getByRole('treeitem', { name: 'Trace processing' }).click();
  await handOn(page, 'picks', 'Traveltime tomography');
  await type('Cell size', 10);
  await type('Depth', 380);
  await type('Pick error', 0.002);
  await run();
  await handOn(page, 'velocity', 'Full-waveform inversion');
  await page.getByText(/The wavelet is a guess/).waitFor();
  await run();
  await button(page, 'Migrate with the result').click();
  await finished();
  expect(app.complaints).toEqual([]);

  const source = 'A land line, from its shots alone, in the window';
  const [smooth, sharp] = ['tomography', 'fwi'].map((job) => lensError(gridIn(result(job, 'velocity.sgy'))));
  const misfit = Number(readResults(result('fwi'))!.report.metrics.misfitRatio);
  const depth = depthError(gridIn(result('rtm', 'snccic.sgy')), REFLECTOR, 300, 900);
  record({ source, quantity: 'RMS error after tomography, m/s', ours: smooth, atMost: 100 });
  record({ source, quantity: 'RMS error after FWI, as a share of that', ours: sharp / smooth, atMost: 0.7 });
  record({ source, quantity: "FWI's misfit, as a share of the first", ours: misfit, atMost: 0.3 });
  record({ source, quantity: 'Depth error of RTM in that velocity, m', ours: depth, atMost: 20 });
});

test('a 3D model and its shots are imported, sliced, migrated and compared', async () => {
  const folder = scratchFolder();
  await writeExample({ name: 'dome-rtm-3d', out: folder, workers: 1 });
  const { app, page, form, look, bring, type, run } = await begin('Volume');
  expect(await bring(join(folder, 'true-velocity.sgy'))).toMatch(/(0 to 1200 m, every 25 m.*){2}0 to 900 m/s);
  await select(page, 'Slices', 'By depth');
  await expect
    .poll(() => canvasOf(page).getAttribute('aria-label'), { timeout: 30_000 })
    .toMatch(/Depth 450 m/);
  await look('slice');
  expect(await bring(join(folder, 'shots.sgy'))).toMatch(/4 shots of 625 traces.*y 0 to 1200 m/s);
  await newJob(page, 'rtm');
  await type('Peak frequency', 8);
  await page.getByLabel('Plan').getByText('49 × 49 × 37').waitFor();
  await form.getByText('Zero-lag cross-correlation', { exact: true }).click();
  await run();
  const titles = () => expect.poll(() => canvasOf(page).getAttribute('aria-label'), { timeout: 30_000 });
  await button(page, 'Compare').click();
  await titles().toMatch(/^\(a\) .*y 600 m, \(b\) .*y 600 m$/);
  await look('compared');
  await page.getByRole('treeitem', { name: 'Zero-lag cross-correlation, SEG-Y' }).click();
  await titles().toMatch(/SEG-Y: y 600 m$/);
  await look('stored');
  expect(app.complaints).toEqual([]);
});
