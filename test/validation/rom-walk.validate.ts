import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../support/scratch';
import { button, canvasOf, jobIs, launch, planned } from '../support/window';
import { join } from 'node:path';

test('the window stops and resumes a ROM inversion, and hands its result to RTM and FWI', async () => {
  const app = await launch({ home: scratchFolder(), width: 1500, height: 900 });
  onTestFinished(app.close);
  const { page } = app;
  async function photograph(name: string) {
    const pictures = process.env.ECHOLITH_SCREENSHOTS;
    if (!pictures) return;
    await page.waitForTimeout(800);
    await page.screenshot({ path: join(pictures, `${name}.png`) });
  }
  const titles = () => expect.poll(() => canvasOf(page).getAttribute('aria-label'), { timeout: 60_000 });
  const inversion = page.getByRole('tab').first();

  await page.locator(`[data-example="${process.env.EX ?? 'open-camembert-rom'}"]`).click();
  await page
    .getByText(/Layer 4 of 9/)
    .first()
    .waitFor({ timeout: 300_000 });
  await titles().toMatch(/^ROM velocity.*FWI velocity/);
  await photograph('1-running');
  await button(page, 'Cancel').click();
  await jobIs(page, 'stopped');
  await photograph('2-stopped');
  await button(page, 'Resume').click();
  await page
    .getByRole('log')
    .getByText(/Resuming after [1-9]/)
    .waitFor();
  await photograph('3-resumed');
  await jobIs(page, 'done', 600_000);
  await titles().toMatch(/^ROM velocity, error 0\.4.*Orthonormal/);
  await photograph('4-done');

  await button(page, 'Compare').click();
  await photograph('5-compared');
  await inversion.click();
  await button(page, 'Migrate with the result').click();
  await jobIs(page, 'running');
  await jobIs(page, 'done');
  await photograph('6-migrated');

  await inversion.click();
  await button(page, 'Use the velocity in').click();
  await photograph('7-menu');
  await page.getByText('Full-waveform inversion', { exact: true }).last().click();
  await planned(page);
  await photograph('8-fwi-form');
  await button(page.getByRole('complementary', { name: 'Parameters' }), 'Run').click();
  await jobIs(page, 'running');
  await jobIs(page, 'done', 600_000);
  await photograph('9-fwi');
  expect(app.complaints).toEqual([]);
});
