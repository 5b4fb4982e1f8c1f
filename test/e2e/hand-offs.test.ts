import { join } from 'node:path';
import { afterAll, afterEach, expect, test } from 'vitest';
import { landSurvey } from '../support/land';
import { scratchFolder } from '../support/scratch';
import { button, formOf, handOn, importFile, launch, newJob, newProject, planned } from '../support/window';

const folder = await landSurvey(3, 0.7);
const app = await launch({ home: scratchFolder() });
const { page } = app;
const form = formOf(page);
afterEach(() => expect(app.complaints).toEqual([]));
afterAll(() => app.close());

const chosen = (label: string) => form.locator(`.n-select[aria-label="${label}"]`).innerText();
const field = (name: string) => form.getByRole('textbox', { name, exact: true });
async function plan() {
  await planned(page);
  return page.getByLabel('Plan').innerText();
}

test('picks go on to tomography, whose surface starts from the stations', async () => {
  await newProject(page, 'Land');
  await importFile(app, join(folder, 'shots.sgy'));
  await newJob(page, 'process');
  await form.getByRole('switch', { name: 'First-break picking' }).click();
  await planned(page);
  await button(form, 'Run').click();
  await button(page, 'Use the picks in').waitFor();
  await newJob(page, 'tomography');
  expect(await chosen('Picks')).toBe('Picks for tomography');
  await form.getByRole('switch', { name: 'Surface' }).click();
  expect(await chosen('Kind of surface')).toBe('Station elevations');

  await page.getByRole('treeitem', { name: 'Trace processing' }).click();
  await handOn(page, 'picks', 'Traveltime tomography');
  await field('Cell size').fill('15');
  await field('Most iterations').fill('1');
  expect(await plan()).toContain('from 3 shots');
  await button(form, 'Run').click();
  await button(page, 'Use the velocity in').waitFor();
  await button(page, 'Metrics').click();
  expect(await page.locator('.n-popover dl').innerText()).toMatch(/RMS residual\s+[\d.]+ ms/);
});

test('its velocity goes on with a surface, the picked shots and a wavelet', async () => {
  await handOn(page, 'velocity', 'Full-waveform inversion');
  await page.getByText(/The wavelet is a guess/).waitFor();
  expect(Math.abs(Number(await field('Peak frequency').inputValue()) - 20)).toBeLessThan(5);
  expect(await chosen('Source')).toBe('Estimate its wavelet');
  expect(await plan()).toMatch(/3 shots of 61 traces.*Relief/s);

  await page.getByRole('treeitem', { name: 'Traveltime tomography' }).click();
  await handOn(page, 'velocity', 'Shot modelling');
  expect(await chosen('Kind of surface')).toBe("Model's air");
});
