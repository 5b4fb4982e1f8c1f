/** Set ECHOLITH_SCREENSHOTS to a folder to keep pictures of the steps. */
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../support/scratch';
import { validationTable } from '../support/validation';
import { button, canvasOf, formOf, jobIs, launch, photograph, planned } from '../support/window';

const record = validationTable('rom-walk');

test('the window stops and resumes a ROM inversion, and hands its result to RTM and FWI', async () => {
  const app = await launch({ home: scratchFolder(), width: 1500, height: 900 });
  onTestFinished(app.close);
  const { page } = app;
  const titles = () => expect.poll(() => canvasOf(page).getAttribute('aria-label'), { timeout: 60_000 });
  const inversion = page.getByRole('tab').first();

  await page.locator('[data-example="open-camembert-rom"]').click();
  await page
    .getByText(/Layer 4 of 9/)
    .first()
    .waitFor({ timeout: 300_000 });
  await titles().toMatch(/^ROM velocity.*FWI velocity/);
  await photograph(page, '1-running');
  await button(page, 'Cancel').click();
  await jobIs(page, 'stopped');
  await photograph(page, '2-stopped');
  await button(page, 'Resume').click();
  await page
    .getByRole('log')
    .getByText(/Resuming after [1-9]/)
    .waitFor();
  await photograph(page, '3-resumed');
  await jobIs(page, 'done', 600_000);
  await titles().toMatch(/^ROM velocity, error .*Orthonormal/);
  await photograph(page, '4-done');
  const title = await canvasOf(page).getAttribute('aria-label');
  record({
    source: 'Borcea et al. (2023)',
    quantity: 'Camembert, absorbing edges: model error of the ROM, stopped and resumed in the window',
    ours: Number(/error ([\d.]+)/.exec(title!)![1]),
    atMost: 0.5,
  });

  await button(page, 'Compare').click();
  await photograph(page, '5-compared');
  await inversion.click();
  await button(page, 'Migrate with the result').click();
  await jobIs(page, 'running');
  await jobIs(page, 'done');
  await photograph(page, '6-migrated');

  await inversion.click();
  await button(page, 'Use the velocity in').click();
  await photograph(page, '7-menu');
  await page.getByText('Full-waveform inversion', { exact: true }).last().click();
  await planned(page);
  await photograph(page, '8-fwi-form');
  await button(formOf(page), 'Run').click();
  await jobIs(page, 'running');
  await jobIs(page, 'done', 600_000);
  await photograph(page, '9-fwi');
  expect(app.complaints).toEqual([]);
});
