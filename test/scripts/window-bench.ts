/** `npm run bench:window`: how quickly the window shows a large image, pans it, and answers during a migration. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AMPLITUDE } from '../../core/data/outputs';
import { writeGrid } from '../../core/formats/write';
import { modelOf } from '../support/waves';
import { button, canvasOf, jobIs, launch, onCanvas } from '../support/window';

const home = mkdtempSync(join(tmpdir(), 'echolith-'));
const folder = join(home, 'Bench');
mkdirSync(folder);
writeGrid(
  join(folder, 'image.sgy'),
  modelOf(4000, 2000, 5, 5, (x, z) => Math.sin((z + 200 * Math.sin(x / 900)) / 25)),
  'Image',
  AMPLITUDE,
);
const datasets = [{ id: 'image', name: 'Image', kind: 'grid', spec: { file: 'image.sgy' } }];
writeFileSync(join(folder, 'project.json'), JSON.stringify({ format: 1, datasets, jobs: [], views: [] }));
const { page, choose, close } = await launch({ home, width: 1440, height: 900 });
const report = (title: string, value: number, unit: string) =>
  console.log(`${title.padEnd(52)}${value.toFixed(0)} ${unit}`);

await choose('folder', [folder], () => button(page, 'Open a project').click());
const appearing = await page.getByRole('treeitem', { name: 'Image' }).evaluate(async (row: HTMLElement) => {
  const started = performance.now();
  row.click();
  while (!document.querySelector('canvas[data-frames]')) await new Promise(requestAnimationFrame);
  return performance.now() - started;
});
report('A 4000 × 2000 image appears (target 1000)', appearing, 'ms');

await page.mouse.move(...(await onCanvas(page, 0.5, 0.5)));
await page.mouse.wheel(0, -100);
await page.mouse.down();
const rate = await canvasOf(page).evaluate(async (canvas: HTMLElement) => {
  const [started, before, box] = [
    performance.now(),
    Number(canvas.dataset.frames),
    canvas.getBoundingClientRect(),
  ];
  for (let frame = 0; frame < 120; frame++) {
    const [clientX, clientY] = [
      box.x + box.width / 2 + 60 * Math.sin(frame / 9),
      box.y + box.height / 2 + 30 * Math.cos(frame / 9),
    ];
    canvas.dispatchEvent(new PointerEvent('pointermove', { clientX, clientY, bubbles: true }));
    // Real input comes between frames.
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  }
  return (1000 * (Number(canvas.dataset.frames) - before)) / (performance.now() - started);
});
await page.mouse.up();
report('It pans at (target 30)', rate, 'frames/s');

await button(page, 'Examples').click();
const clicked = performance.now();
await page.locator('[data-example=salt-rtm]').click();
await jobIs(page, 'done');
report('The salt example, click to result (target 30)', (performance.now() - clicked) / 1000, 's');

await button(page, 'Duplicate and edit').click();
await button(page, 'Run').click();
await page
  .getByText(/of 18 done/)
  .first()
  .waitFor();
const delays = await page
  .getByRole('button', { name: 'Fold' })
  .first()
  .evaluate(async (fold: HTMLElement) => {
    const found: number[] = [];
    while (document.querySelector('[data-status=running]')) {
      // From when the click was due, so that time spent drawing previews counts.
      const due = performance.now() + 50;
      await new Promise((resolve) => setTimeout(resolve, 50));
      fold.click();
      await new Promise(requestAnimationFrame);
      found.push(performance.now() - due);
    }
    return found.sort((a, b) => a - b);
  });
report('A click during a migration is answered, median', delays[delays.length >> 1], 'ms');
report('The slowest answer (target 100)', delays.at(-1)!, 'ms');

await button(page, 'Run').click();
await page
  .getByText(/[1-9] of 18 done/)
  .first()
  .waitFor();
const stopping = await button(page, 'Cancel').evaluate(async (cancel: HTMLElement) => {
  const started = performance.now();
  cancel.click();
  while (!document.querySelector('[data-status=stopped]')) await new Promise(requestAnimationFrame);
  return performance.now() - started;
});
report('A cancelled job stops (target 1000)', stopping, 'ms');
await close();
rmSync(home, { recursive: true });
