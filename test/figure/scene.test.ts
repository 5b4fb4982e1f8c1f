import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { timeAxis } from '../../core/data/grid';
import type { SceneOutput } from '../../core/data/outputs';
import { sceneBox, sceneFromText } from '../../core/data/scene';
import type { Painter, Pen } from '../../core/figure/painter';
import { LIGHT } from '../../core/figure/painter';
import type { ScenePanel } from '../../core/figure/scene-panel';
import { drawScene } from '../../core/figure/scene-panel';
import { openStaging } from '../../core/jobs/staging';
import { scratchFolder } from '../support/scratch';

const wall = (label: string, y: number, opacity: number) => ({
  kind: 'triangles' as const,
  label,
  vertices: [0, y, 0, 100, y, 0, 0, y, 100],
  triangles: [0, 1, 2],
  opacity,
});
const scene: SceneOutput = {
  kind: 'scene',
  name: 'walls',
  title: 'Walls',
  box: sceneBox([0, 1, 2].map(() => [0, 100])),
  along: timeAxis(2, 0.5),
  fixed: [{ kind: 'lines', label: 'Ray', lines: [[50, 50, 50, 100, 50, 50, 100, 50, 100]], perFrame: 2 }],
  frames: [[], [wall('Front', 10, 0.4), wall('Back', 90, 0.6)]],
};

function drawn(view: Partial<ScenePanel>) {
  const paths: (Pen & { lines: number[][] })[] = [];
  const texts: string[] = [];
  const painter: Painter = {
    pixelRatio: 1,
    path: (lines, pen) => void paths.push({ lines, ...pen }),
    text: (text) => void texts.push(text),
    image: () => undefined,
    clip: (_, draw) => draw(),
    measure: (text) => 6 * text.length,
  };
  drawScene(painter, LIGHT, { ...scene, ...view }, { left: 0, top: 0, width: 800, height: 600 });
  const ray = paths
    .filter(({ stroke, width }) => stroke === LIGHT.series[2] && !width)
    .flatMap(({ lines }) => lines);
  return { texts, ray, opacities: paths.flatMap(({ opacity }) => opacity ?? []) };
}

describe('a scene', () => {
  it('is drawn from back to front, from either side', () => {
    expect(drawn({ azimuth: 0 }).opacities).toEqual([0.6, 0.4]);
    expect(drawn({ azimuth: 180 }).opacities).toEqual([0.4, 0.6]);
  });

  it('has x to the right and depth down when seen from the front', () => {
    const [[x0, y0, x1, y1], [, , x2, y2]] = drawn({ azimuth: 0, elevation: 0 }).ray;
    expect(x1).toBeGreaterThan(x0);
    expect([y1, x2]).toEqual([y0, x1]);
    expect(y2 - y1).toBeCloseTo(x1 - x0);
  });

  it('grows its rays, and names its axes and time', () => {
    expect(drawn({ frame: 0 }).ray).toEqual([]);
    expect(drawn({}).texts).toEqual(
      expect.arrayContaining(['x (m)', 'y (m)', 'Depth (m)', 'Walls, time 0.5 s']),
    );
  });

  it('is read back from its file', async () => {
    const folder = scratchFolder();
    await openStaging(folder).output(scene);
    expect(scene).toMatchObject(sceneFromText(readFileSync(join(folder, 'walls.json'), 'utf8')));
  });
});
