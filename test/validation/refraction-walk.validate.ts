/** Set ECHOLITH_SCREENSHOTS to a folder to keep pictures of the steps. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../support/scratch';
import { dataFile, describeWithData } from '../support/shared';
import { validationTable } from '../support/validation';
import {
  button,
  canvasOf,
  finishImport,
  formOf,
  importDialog,
  jobIs,
  launch,
  newJob,
  offerFiles,
  photograph,
  planned,
} from '../support/window';

const record = validationTable('refraction-walk');

describeWithData('the window', () => {
  test('goes from SEG-2 files to a velocity section', async () => {
    const home = scratchFolder();
    const app = await launch({ home, width: 1500, height: 900 });
    onTestFinished(app.close);
    const { page } = app;

    const line = dataFile('field', 'refraction_topography');
    const files = readdirSync(line).filter((name) => /\.dat$|^topography/.test(name));
    const paths = files.map((name) => join(line, name));
    await offerFiles(app, paths);
    const dialog = importDialog(page);
    await button(dialog, 'Elevations from topography.txt').click();
    await dialog.locator('[aria-busy=false]').waitFor();
    await photograph(page, '1-import');
    await finishImport(page);

    await button(page, 'Picks').click();
    await button(page, 'Pick all').click();
    const tally = page.getByRole('status', { name: 'Pick count' }).filter({ hasText: /\d{3} in all/ });
    const picked = Number(/(\d+) in all/.exec(await tally.innerText())![1]);
    await photograph(page, '2-picks');
    await app.choose('save', [join(home, 'line.sgt')], () => button(page, 'Save picks').click());
    await page.getByText('Saved line.sgt').waitFor();

    await newJob(page, 'tomography');
    await planned(page);
    await photograph(page, '3-form');
    await button(formOf(page), 'Run').click();
    await jobIs(page, 'done');
    const titles = () => expect.poll(() => canvasOf(page).getAttribute('aria-label'), { timeout: 30_000 });
    await titles().toMatch(/^Velocity, .*Ray coverage/);
    await photograph(page, '4-results');
    await page.getByRole('treeitem', { name: 'Velocity where rays pass', exact: true }).click();
    await titles().toBe('Velocity where rays pass');
    await photograph(page, '5-velocity');
    expect(app.complaints).toEqual([]);

    const report = readdirSync(home, { recursive: true, encoding: 'utf8' }).find((path) =>
      path.endsWith('report.json'),
    );
    const { metrics } = JSON.parse(readFileSync(join(home, report!), 'utf8'));
    const source = 'Guedes et al. (2022), from SEG-2 files in the window';
    record({ source, quantity: 'Traces picked automatically, of 207 live ones', ours: picked, atLeast: 190 });
    record({ source, quantity: 'Picks left out of the fit', ours: picked - metrics.picks, atMost: 0 });
    record({ source, quantity: 'RMS residual of tomography, ms', ours: 1000 * metrics.rms, atMost: 2 });
  });
});
