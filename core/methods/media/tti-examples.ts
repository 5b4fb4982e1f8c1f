import { clamp, coordinates, depthAxis, distanceAxis, gridFrom } from '../../data/grid';
import { VELOCITY } from '../../data/outputs';
import { crosslineAxis, volumeFrom } from '../../data/volume';
import { writeVolume } from '../../formats/write';
import type { Example } from '../method';

const bell = (offset: number, width: number): number => Math.exp(-((offset / width) ** 2));

/** The depth of the middle of a shale that ramps up to the right. */
const shaleDepth = (x: number): number => 750 - 520 * Math.tanh((x - 2300) / 800);
const inShale = (x: number, z: number): number => clamp((330 - Math.abs(z - shaleDepth(x))) / 60, 0, 1);

const foothills: Example = {
  name: 'tti-foothills',
  title: 'A tilted shale under hills',
  summary: 'First arrivals and rays through an anisotropic thrust sheet, from a source on rough ground.',
  prepare(folder) {
    const shape = { x: distanceAxis(267, 15), z: depthAxis(121, 15, -240) };
    const dip = (x: number): number =>
      (Math.atan((shaleDepth(x - 1) - shaleDepth(x + 1)) / 2) * 180) / Math.PI;
    const height = (x: number): number =>
      Math.round(200 * bell(x - 2900, 600) + 90 * bell(x - 1300, 350) + 20 * Math.sin(x / 150));
    const velocity = gridFrom(shape, (x, z) => 2500 + 1.1 * z - 250 * inShale(x, z));
    return {
      method: 'tti-traveltime',
      model: folder.grid('vp.rsf', velocity, VELOCITY),
      epsilon: folder.grid(
        'epsilon.rsf',
        gridFrom(shape, (x, z) => 0.05 + 0.25 * inShale(x, z)),
      ),
      delta: folder.grid(
        'delta.rsf',
        gridFrom(shape, (x, z) => 0.05 + 0.03 * inShale(x, z)),
      ),
      tilt: folder.grid('tilt.rsf', gridFrom(shape, dip)),
      surface: { points: coordinates(distanceAxis(134, 30)).map((x) => [x, height(x)]) },
      sources: { x: 600, depth: 0 },
      receivers: { x: { first: 900, step: 150, count: 21 }, depth: 0 },
    };
  },
};

const walkaround: Example = {
  name: 'tti-3d',
  title: 'A microseismic event in tilted shale',
  summary: 'A 3D wavefront, and rays to a ring of receivers at the surface.',
  prepare(folder) {
    const shape = { x: distanceAxis(41, 50), y: crosslineAxis(41, 50), z: depthAxis(29, 50) };
    writeVolume(
      folder.path('vp.rsf'),
      volumeFrom(shape, (x, _, z) => 2000 + 1.3 * z + 0.1 * x),
      VELOCITY,
    );
    const ring = (along: (angle: number) => number): number[] =>
      Array.from({ length: 16 }, (_, i) => Math.round(1000 + 900 * along((i * Math.PI) / 8)));
    return {
      method: 'tti-traveltime',
      model: 'vp.rsf',
      epsilon: 0.35,
      delta: 0.05,
      tilt: 35,
      azimuth: 20,
      sources: { x: 1000, y: 1000, depth: 800 },
      receivers: { x: ring(Math.cos), y: ring(Math.sin), depth: 0 },
    };
  },
};

export const TTI_EXAMPLES = [foothills, walkaround];
