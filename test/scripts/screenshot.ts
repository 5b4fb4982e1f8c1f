/** `npm run screenshot` retakes the README's picture. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { button, canvasOf, jobIs, launch, onCanvas } from '../support/window';

const home = mkdtempSync(join(tmpdir(), 'echolith-'));
const { page, close } = await launch({ home, width: 1440, height: 900 });
await page.locator('[data-example=salt-rtm]').click();
await jobIs(page, 'done');
for (const name of ['Show or hide jobs', 'Compare', 'Traces']) await button(page, name).click();
await canvasOf(page).waitFor();
await page.mouse.click(...(await onCanvas(page, 0.14, 0.2)));
await page.mouse.move(0, 0);
await page.waitForTimeout(1000);
await page.screenshot({ path: 'docs/images/comparison.png' });
await close();
rmSync(home, { recursive: true });
