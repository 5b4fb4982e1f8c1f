import { depthAxis, distanceAxis, gridFrom } from '../../data/grid';
import { VELOCITY } from '../../data/outputs';
import { crosslineAxis, volumeFrom } from '../../data/volume';
import { hillModel, hillProfile } from '../../examples/hills';
import { saltModel } from '../../examples/salt';
import { writeVolume } from '../../formats/write';
import { cellCount, centroid } from '../../traveltime/mesh/mesh';
import { tetrahedronMesh } from '../../traveltime/mesh/meshing';
import type { Example, ExampleFolder, Job } from '../method';

export const saltArrivals: Example = {
  name: 'salt-traveltimes',
  title: 'First arrivals round a salt dome',
  summary: 'Compares four eikonal solvers, and draws the predicted first breaks on a modelled shot.',
  async prepare(folder) {
    const model = folder.grid('velocity.sgy', saltModel(), VELOCITY);
    const survey = {
      sources: { x: 1500, depth: 20 },
      receivers: { x: { first: 0, step: 20, count: 301 }, depth: 20 },
      duration: 2.8,
      sampleInterval: 0.004,
    };
    const wavelet = { type: 'ricker', frequency: 15, delay: 0.06 };
    return {
      method: 'traveltime',
      model,
      shots: await folder.run({ method: 'model', model, wavelet, survey }, 'shots.sgy'),
      solvers: ['fast-marching', 'afdm', 'hybrid', 'godunov'],
    };
  },
};

/** The hills, their surface and a line of geophones. */
export function hillSurvey(folder: ExampleFolder): Omit<Job, 'method'> {
  return {
    model: folder.grid('velocity.sgy', hillModel(), VELOCITY),
    surface: { points: hillProfile() },
    sources: { x: [30, 205], depth: 0 },
    receivers: { x: { first: 0, step: 5, count: 49 }, depth: 0 },
  };
}

export const hillArrivals: Example = {
  name: 'hill-traveltimes',
  title: 'Refractions under hills',
  summary: 'Isochrons, rays and time-distance curves under topography.',
  prepare: (folder) => ({ method: 'traveltime', ...hillSurvey(folder) }),
};

export const hillMesh: Example = {
  name: 'hill-mesh',
  title: 'Triangles under hills',
  summary: 'Meshes a gridded model up to its surface, and marches on the triangles.',
  prepare: (folder) => ({ method: 'mesh-traveltime', ...hillSurvey(folder), cellSize: 2, radius: 0 }),
};

export const volumeArrivals: Example = {
  name: 'dome-traveltimes-3d',
  title: 'A salt dome in 3D',
  summary: 'Rays dive through a gradient and a dome to a patch of receivers.',
  prepare(folder) {
    const shape = { x: distanceAxis(81, 50), y: crosslineAxis(61, 50), z: depthAxis(41, 40) };
    const dome = (x: number, y: number): number =>
      1500 - 1050 * Math.exp(-((x - 2400) ** 2 + (y - 1500) ** 2) / 700 ** 2);
    const velocity = volumeFrom(shape, (x, y, z) => {
      const salt = 1 / (1 + Math.exp((dome(x, y) - z) / 25));
      return (1 - salt) * (1600 + 1.1 * z) + salt * 4400;
    });
    writeVolume(folder.path('velocity.rsf'), velocity, VELOCITY);
    return {
      method: 'traveltime',
      model: 'velocity.rsf',
      sources: { x: 410, y: 1500, depth: 10 },
      receivers: {
        x: { first: 1800, step: 400, count: 6 },
        y: { first: 300, step: 600, count: 5 },
        depth: 0,
        patch: true,
      },
    };
  },
};

export const shadowZone: Example = {
  name: 'shadow-zone',
  title: 'A shadow zone and a head wave',
  summary: 'Times and amplitudes past a slow inclusion, over a fast half-space and into the air above hills.',
  prepare(folder) {
    const shape = { x: distanceAxis(401, 5), z: depthAxis(201, 5, -150) };
    const velocity = gridFrom(shape, (x, z) =>
      z > 550 ? 3600 : Math.hypot(x - 1000, z - 250) < 110 ? 1200 : 2000,
    );
    const points = Array.from({ length: 81 }, (_, i) => [
      25 * i,
      Math.round(35 * Math.sin(i / 7) + 15 * Math.cos(i / 3)),
    ]);
    return {
      method: 'damped-traveltime',
      model: folder.grid('velocity.sgy', velocity, VELOCITY),
      surface: { points },
      sources: { x: 1500, depth: 300 },
      receivers: { x: { first: 0, step: 50, count: 41 }, depth: 10 },
    };
  },
};

export const oreBlocks: Example = {
  name: 'ore-blocks',
  title: 'Two blocks in TetGen files',
  summary: 'A slow and a fast block on either side of a source, after Lelièvre and others.',
  prepare(folder) {
    const space = { x: distanceAxis(2, 200), y: crosslineAxis(2, 100), z: depthAxis(2, 100) };
    const mesh = tetrahedronMesh(space, () => 0, 5);
    const nodes = Array.from({ length: mesh.points.length / 3 }, (_, i) => {
      const [x, y, z] = mesh.points.subarray(3 * i, 3 * i + 3);
      return `${i + 1} ${x} ${y} ${-z}`;
    });
    const cells = Array.from({ length: cellCount(mesh) }, (_, i) => {
      const { x, y, z } = centroid(mesh, i);
      const region = [60, 140].findIndex(
        (centre) => Math.max(...[x - centre, y - 50, z - 50].map(Math.abs)) < 20,
      );
      return `${i + 1} ${mesh.cells
        .slice(4 * i, 4 * i + 4)
        .map((node) => node + 1)
        .join(' ')} ${region + 2}`;
    });
    folder.text('blocks.ele', `${cells.length} 4 1\n${cells.join('\n')}\n`);
    return {
      method: 'mesh-traveltime',
      mesh: {
        file: folder.text('blocks.node', `${nodes.length} 3 0 0\n${nodes.join('\n')}\n`),
        regions: [
          [1, 4000],
          [2, 2667],
          [3, 5988],
        ],
      },
      sources: { x: 100, y: 50, depth: 50 },
      receivers: { x: [0, 160, 200], y: { first: 10, step: 20, count: 5 }, depth: 50, patch: true },
      radius: 20,
    };
  },
};
