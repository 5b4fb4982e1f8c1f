import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { column } from '../../core/data/grid';
import { AMPLITUDE } from '../../core/data/outputs';
import { extent } from '../../core/data/statistics';
import { maskAir, surfaceOverlays } from '../../core/data/surface';
import { crosslineAxis } from '../../core/data/volume';
import { legible, ruler } from '../../core/figure/axes';
import { comparisonTable, differenceOf, spectraOf } from '../../core/figure/comparison';
import { contourLines } from '../../core/figure/contours';
import { automaticGain, defaultDisplay, histogramOf, limitsOf } from '../../core/figure/display';
import { writeFigure } from '../../core/figure/export/write';
import type { Figure } from '../../core/figure/figure';
import { figureOf, naturalSize } from '../../core/figure/figure';
import { groundLine, raisedIntoAir } from '../../core/figure/ground';
import { coarsened, fullExtent, rasterOf } from '../../core/figure/raster';
import type { SectionPanel } from '../../core/figure/section-panel';
import { sectionPlot } from '../../core/figure/section-panel';
import { scratchFolder } from '../support/scratch';
import { modelOf } from '../support/waves';

const folder = scratchFolder();
const image = (title: string, value: (x: number, z: number) => number) => ({
  title,
  role: 'image' as const,
  quantity: AMPLITUDE,
  grid: modelOf(40, 200, 10, 5, value),
});
const ripples = image('Ripples', (_, z) => Math.sin((2 * Math.PI * z) / 50));
const TITLE = '<script>&"µ"</script>';
const figure: Figure = { columns: 1, panels: [{ kind: 'section', ...ripples, title: TITLE }] };

async function written(name: string) {
  await writeFigure(join(folder, name), figure, { width: 480, height: 288, dpi: 192 });
  return readFileSync(join(folder, name));
}

test('a picture keeps the shape of a long line, but not of a sliver', () => {
  const drawnShape = (nx: number) => {
    const grid = modelOf(nx, 20, 10, 10, () => 1);
    const shown = figureOf([{ kind: 'grid', name: 'a', ...ripples, grid }]);
    const plot = sectionPlot(shown.panels[0] as SectionPanel, { left: 0, top: 0, ...naturalSize(shown) });
    return plot.width / plot.height;
  };
  expect(drawnShape(120)).toBeCloseTo(6);
  expect(drawnShape(1000)).toBeLessThan(4);
});

test('pixels lie where their nodes do, positive is dark, and NaN is clear', () => {
  const grid = { ...modelOf(2, 2, 1, 1, () => 0), values: Float32Array.of(1, -1, 0, 0) };
  const { data } = rasterOf(grid, fullExtent(grid), [2, 2], { colours: 'grey', limits: [-1, 1] });
  expect([data[0], data[4], data[8]]).toEqual([0, 127, 255]);
  grid.values[3] = NaN;
  const masked = rasterOf(grid, fullExtent(grid), [2, 2], { colours: 'grey', limits: [-1, 1] }).data;
  expect([masked[3], masked[15]]).toEqual([255, 0]);
});

test('labels that would overprint are thinned evenly', () => {
  const labels = (pixels: number) =>
    legible(ruler([0, 2000], [0, pixels], 85).ticks, (text) => 8 * text.length).map(({ text }) => text);
  expect(labels(200)).toEqual(['0', '500', '1000', '1500', '2000']);
  expect(labels(75)).toEqual(['0', '1000', '2000']);
});

test('a short axis has at least two labels', () => {
  expect(ruler([0.82, 1.01], [0, 90], 45, true).ticks.length).toBeGreaterThan(1);
  expect(ruler([-0.49, 0.49], [0, 90], 48).ticks.length).toBeGreaterThan(1);
});

test('a map has y upwards', () => {
  const map = { ...modelOf(1, 2, 1, 1, (_, y) => 2 * y - 1), z: crosslineAxis(2, 1) };
  const { data } = rasterOf(map, fullExtent(map), [1, 2], { colours: 'grey', limits: [-1, 1] });
  expect([data[0], data[4]]).toEqual([0, 255]);
});

test('a section reaches its ground, unless it has values in the air or none at the ground', () => {
  const surface = {
    points: [
      { x: 0, z: 25 },
      { x: 30, z: 5 },
    ],
  };
  const whole = modelOf(4, 6, 10, 10, (_, z) => z);
  expect(groundLine(whole, surfaceOverlays(surface))).toBeUndefined();
  const masked = maskAir(whole, surface);
  column(masked, 3).fill(NaN, 0, 4);
  const raised = raisedIntoAir(masked, groundLine(masked, surfaceOverlays(surface))!);
  expect([...column(raised, 0)]).toEqual([30, 30, 30, 30, 40, 50]);
  expect([...column(raised, 3)]).toEqual([NaN, NaN, NaN, NaN, 40, 50]);
});

test('a coarse copy holds block means at the blocks’ centres', () => {
  const { x, z, values } = coarsened(
    modelOf(4, 6, 10, 10, (x, z) => x + 100 * z),
    2,
    3,
  );
  expect([x.origin, z.origin, ...values]).toEqual([5, 10, 1005, 4005, 1025, 4025]);
});

test('the clip is a percentile of magnitude, and gain narrows it', () => {
  const histogram = histogramOf(
    Float32Array.from({ length: 1000 }, (_, i) => (i % 2 ? i + 1 : -i - 1)),
    'image',
  );
  expect(limitsOf(histogram, 'image', { ...defaultDisplay('image'), clip: 90, gain: 20 })[1]).toBeCloseTo(
    90.1,
    0,
  );
});

test('automatic gain levels a decaying wave', () => {
  const { values } = automaticGain(
    image('', (_, z) => Math.exp(-z / 300) * Math.sin((2 * Math.PI * z) / 40)).grid,
    120,
  );
  for (const first of [20, 150])
    expect(extent(values.subarray(first, first + 16))[1]).toBeCloseTo(Math.SQRT2, 0.7);
});

test('contours of distance are circles', () => {
  const points = contourLines(
    modelOf(41, 41, 1, 1, (x, z) => Math.hypot(x - 20, z - 20)),
    [12.3],
  ).flat();
  expect(points.length).toBeGreaterThan(100);
  for (const { x, z } of points) expect(Math.hypot(x - 20, z - 20)).toBeCloseTo(12.3, 1);
});

test('a comparison ignores the scale of images, and finds their wavenumber', () => {
  const louder = image('Louder', (_, z) => 7 * Math.sin((2 * Math.PI * z) / 50));
  const shifted = image('Shifted', (_, z) => Math.sin((2 * Math.PI * z) / 50 + Math.PI / 3));
  expect(extent(differenceOf(louder, ripples.grid).values)[1]).toBeLessThan(1e-6);
  const { rows } = comparisonTable([louder, shifted], ripples.grid);
  expect(rows).toEqual([
    ['Louder', expect.closeTo(1, 5)],
    ['Shifted', expect.closeTo(0.5, 5)],
  ]);
  const [{ x, y }] = spectraOf([ripples]).series;
  expect(x[y.indexOf(0)]).toBeCloseTo(20, 0);
});

test('PNG and TIFF have the size and resolution asked for', async () => {
  const png = await written('figure.png');
  expect([png.readUInt32BE(16), png.readUInt32BE(20), png.readUInt32BE(png.indexOf('pHYs') + 4)]).toEqual([
    960, 576, 7559,
  ]);
  const tiff = await written('figure.tif');
  const directory = tiff.readUInt32LE(4);
  const entries = Array.from({ length: tiff.readUInt16LE(directory) }, (_, i) => directory + 2 + 12 * i);
  const tags = Object.fromEntries(entries.map((at) => [tiff.readUInt16LE(at), tiff.readUInt32LE(at + 8)]));
  expect([tags[256], tags[257], tiff.readUInt32LE(tags[282])]).toEqual([960, 576, 192]);
  expect(inflateSync(tiff.subarray(tags[273], tags[273] + tags[279])).length).toBe(3 * 960 * 576);
});

test('markup in a title stays text in SVG', async () => {
  const svg = String(await written('figure.svg'));
  expect(svg).not.toContain('<script');
  expect(svg.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))).toContain(TITLE);
});

test.skipIf(spawnSync('pdftotext', ['-v']).error)('Poppler reads the PDF’s size and text', async () => {
  await written('figure.pdf');
  const poppler = (tool: string, ...args: string[]) =>
    spawnSync(tool, [join(folder, 'figure.pdf'), ...args], { encoding: 'utf8' }).stdout;
  expect(poppler('pdfinfo')).toMatch(/360 x 216 pts/);
  expect(poppler('pdftotext', '-')).toContain(TITLE);
});
