import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { depthAxis, distanceAxis, gridFrom } from '../../core/data/grid';
import { pickList } from '../../core/data/picks';
import { trace } from '../../core/data/survey';
import { firstArrival, hillElevation, refractionSurvey } from '../../core/examples/refraction';
import { readPicks } from '../../core/formats/picks-source';
import { bytesOf } from '../../core/formats/sample-types';
import { seg2Bytes, segyBytes } from '../formats/segy-bytes';
import { bench } from '../formats/support';
import type { App } from '../support/window';
import {
  button,
  drag,
  finishImport,
  importDialog,
  launch,
  offerFiles,
  onCanvas,
  photograph,
  select,
} from '../support/window';

const { write, path, folder, context } = bench();
let app: App;

const dialog = () => importDialog(app.page);
const detected = () => dialog().getByLabel('Detected').innerText();
const alert = () => dialog().getByRole('alert').innerText();
const eventually = <Value>(read: () => Promise<Value>) => expect.poll(read, { timeout: 20_000 });

async function type(label: string, value: string) {
  await dialog().getByRole('textbox', { name: label, exact: true }).fill(value);
  await app.page.keyboard.press('Tab');
}

beforeAll(async () => void (app = await launch({ home: join(folder, 'home') })), 120_000);
afterAll(() => app.close());

describe('importing and picking', { timeout: 180_000 }, () => {
  it('takes a raw model in km/s by its suggestions', async () => {
    const model = gridFrom(
      { x: distanceAxis(77, 2), z: depthAxis(23, 2) },
      (x, z) => (z > 15 + Math.sin(x / 9) ? 2.2 : 0.5) + z / 200,
    );
    await offerFiles(app, [write('model.bin', bytesOf(model.values))]);
    expect(await alert()).toContain('does not say its shape');
    expect(await button(dialog(), 'Import').isDisabled()).toBe(true);
    await photograph(app.page, 'import-raw');
    await button(dialog(), '77 traces of 23 samples').click();
    await button(dialog(), 'Velocity, km/s').click();
    await type('Spacing in x', '2');
    await type('Spacing in z', '2');
    await eventually(detected).toMatch(/0 to 152 m, every 2 m.*500 to 2420 m\/s/s);
    await finishImport(app.page);
  });

  it('offers the whole traces of a damaged file, and saves a map of header bytes', async () => {
    const traces = [1, 2, 3, 4].map((channel) => ({
      values: [0, channel, -1],
      header: { 9: 1, 13: channel, 181: 10 * channel },
    }));
    await offerFiles(app, [write('cut.sgy', segyBytes(traces).subarray(0, -3))]);
    expect(await alert()).toContain('trace 4 is cut short');
    await button(dialog(), 'Use the 3 whole traces').click();
    await eventually(alert).toContain('no source and receiver coordinates');
    await dialog().getByRole('switch', { name: 'Header bytes' }).click();
    await type('Receiver X [81]', '181');
    await eventually(detected).toContain('x 0 to 30 m');
    await app.choose('save', [path('map.yaml')], () => button(dialog(), 'Save the header map').click());
    await app.page.getByText('Saved map.yaml').waitFor();
    expect(readFileSync(path('map.yaml'), 'utf8')).toContain('receiverX: 181 int32');
    await button(dialog(), 'Headers').click();
    await dialog().getByText('A TEST').waitFor();
    await photograph(app.page, 'import-headers');
    await button(dialog(), 'Cancel').click();
  });

  it('joins SEG-2 files, gives them a topography, and draws their stations on the model', async () => {
    const survey = refractionSurvey();
    const files = [1, 2].map((index) => {
      const gather = survey.read(index);
      const traces = gather.receivers.map(({ x }, r) => ({
        values: [...trace(gather, r).subarray(0, 600)],
        strings: ['SAMPLE_INTERVAL 0.00025', `SOURCE_LOCATION ${gather.source.x}`, `RECEIVER_LOCATION ${x}`],
      }));
      return write(`${index}.dat`, seg2Bytes(traces));
    });
    const ground = Array.from({ length: 100 }, (_, i) =>
      `${1.5 * i};${hillElevation(1.5 * i).toFixed(4)}`.replaceAll('.', ','),
    );
    await app.page.keyboard.press('ControlOrMeta+Shift+l');
    await offerFiles(app, [...files, write('topography.csv', ground.join('\r\n'))]);
    expect(await detected()).toMatch(/SEG-2.*2 shots of 48 traces/s);
    await button(dialog(), 'Elevations from topography.csv').click();
    await eventually(() => dialog().innerText()).toContain('50 of 50 stations lie outside the model');
    await type('Datum', '104');
    await dialog().getByText('lie outside the model').waitFor({ state: 'detached' });
    await photograph(app.page, 'import-shots');
    await finishImport(app.page);
  });

  it('edits picks by mouse, and saves them for tomography', async () => {
    const { page } = app;
    const tally = () => page.getByRole('status', { name: 'Pick count' }).innerText();
    await button(page, 'Picks').click();
    await page.mouse.click(...(await onCanvas(page, 0.5, 0.5)));
    await eventually(tally).toBe('1 here, 1 in all');
    await page.mouse.click(...(await onCanvas(page, 0.5, 0.3)), { button: 'right' });
    await eventually(tally).toBe('0 here, 0 in all');
    await button(page, 'Pick all').click();
    await eventually(tally).toBe('48 here, 96 in all');
    await button(page, 'Erase picks in a box').click();
    await drag(page, [0.6, 0.1], [0.8, 0.8]);
    await eventually(tally).toMatch(/^3\d here/);
    await button(page, 'Undo').click();
    await button(page, 'Erase picks in a box').click();
    await page.mouse.click(...(await onCanvas(page, 0.7, 0.75)));
    await photograph(app.page, 'picks');
    await app.choose('save', [path('edited.sgt')], () => button(page, 'Save picks').click());
    await page.getByText('Saved edited.sgt').waitFor();
    const picks = pickList(readPicks({ file: 'edited.sgt', datum: -104 }, context));
    const moved = picks.filter(
      ({ source, receiver, time }) => Math.abs(time - firstArrival(source, receiver)) > 0.01,
    );
    expect([picks.length, moved.length]).toEqual([96, 1]);
    expect(moved[0].time).toBeCloseTo(0.12, 1);

    await page.mouse.click(...(await onCanvas(page, 0.2, 0.5)), { button: 'right' });
    await eventually(tally).toBe('47 here, 95 in all');
    await select(page, 'Load picks', 'edited.sgt');
    await eventually(tally).toBe('48 here, 96 in all');
    expect(app.complaints).toEqual([]);
  });
});
