/** The window's choice of Slurm, on the cluster that .ci/slurm starts. */
import { afterAll, expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch';
import { button, canvasOf, launch, photograph } from '../support/window';

const { page, close, complaints } = await launch({ home: scratchFolder() });
afterAll(close);

test('with Slurm chosen in the settings, an example runs as a job array and shows its shots', async () => {
  await page.keyboard.press('ControlOrMeta+,');
  await button(page, 'Slurm').click();
  await page.getByRole('textbox', { name: 'Partition' }).fill(process.env.ECHOLITH_SLURM_PARTITION!);
  await page.getByRole('textbox', { name: 'Time per task' }).fill('10');
  await photograph(page, 'slurm-settings');
  await button(page, 'Save').click();
  await page.locator('[data-example=salt-shots]').click();
  await page.locator('[role=listitem][data-status=done]').waitFor({ timeout: 150_000 });
  expect(await page.getByRole('log').innerText()).toMatch(/Submitted 3 tasks as Slurm job \d+/);
  await canvasOf(page).waitFor();
  await photograph(page, 'slurm-run');
  expect(complaints).toEqual([]);
});
