/** `npm run tour -- FOLDER [EXAMPLE…]` runs examples from the window, and saves a screenshot of each, light and dark in turn. */
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EXAMPLES } from '../../core/methods/registry';
import { button, launch, planned } from '../support/window';

const [out = 'tour', ...chosen] = process.argv.slice(3);
const home = mkdtempSync(join(tmpdir(), 'echolith-'));
const { page, close, complaints } = await launch({ home, width: 1600, height: 1000 });
mkdirSync(out, { recursive: true });

for (const [i, name] of (chosen.length ? chosen : EXAMPLES.map((example) => example.name)).entries()) {
  await page.emulateMedia({ colorScheme: i % 2 ? 'dark' : 'light' });
  const started = performance.now();
  await page.locator(`[data-example="${name}"]`).click();
  const ended = page.locator('[role=listitem]:is([data-status=done], [data-status=failed])');
  const status = await ended.getAttribute('data-status', { timeout: 600_000 });
  const seconds = (performance.now() - started) / 1000;
  if (status === 'done') {
    await button(page, 'Duplicate and edit').click();
    await planned(page);
    await page.getByRole('tab').first().click();
    await page.locator('canvas[data-frames]').waitFor();
  }
  await page.screenshot({ path: join(out, `${name}.png`) });
  const faults = [
    ...(await page.locator('[role=alert], [aria-label=Plan] .bad').allInnerTexts()),
    ...complaints.splice(0),
  ];
  console.log(name.padEnd(32), status, `${seconds.toFixed(0)} s`, ...faults);
  if (status !== 'done' || faults.length) process.exitCode = 1;
  await button(page, 'Project').click();
  await page.getByText('Close project').click();
}
await close();
rmSync(home, { recursive: true });
