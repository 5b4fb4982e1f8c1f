/** The examples of `krylov-sweep` and `resonances`. */
import { depthAxis, distanceAxis, gridFrom } from '../../data/grid';
import { VELOCITY } from '../../data/outputs';
import type { Volume } from '../../data/volume';
import { crosslineAxis, volumeFrom } from '../../data/volume';

import { writeVolume } from '../../formats/write';
import type { Example, ExampleFolder } from '../method';

export function volumeFile(folder: ExampleFolder, name: string, volume: Volume): string {
  writeVolume(folder.path(name), volume);
  return name;
}

/** How much of a node's cell lies within a boundary, from the signed distance inside it. */
const coverage = (inside: number, step: number): number => Math.max(0, Math.min(1, 0.5 + inside / step));

export const boxExample: Example = {
  name: 'dielectric-box',
  title: 'A resonant dielectric box',
  summary: 'The box of Zimmerling (2018): 300 frequencies of a ringing spectrum from a few tens of solves.',
  prepare(folder) {
    const step = 1e-6;
    const shape = { x: distanceAxis(101, step), z: depthAxis(101, step) };
    const inBox = (at: number): number => coverage(25 * step - Math.abs(at - 50 * step), step);
    const station = { x: 35e-6, z: 40e-6 };
    return {
      method: 'krylov-sweep',
      medium: {
        type: '2d',
        permittivity: folder.grid(
          'permittivity.rsf',
          gridFrom(shape, (x, z) => 1 + 3 * inBox(x) * inBox(z)),
        ),
      },
      sources: station,
      receivers: station,
      band: { from: 0.1e12, to: 12e12 },
      traces: { wavelet: { type: 'ricker', frequency: 3.2e12 }, duration: 3e-12, sampleInterval: 1e-14 },
    };
  },
};

export const lossyLayersExample: Example = {
  name: 'lossy-layers',
  title: 'A shot over lossy layers',
  summary: 'An acoustic gather and its spectra, over a dipping layer that damps the waves.',
  prepare(folder) {
    const shape = { x: distanceAxis(121, 5), z: depthAxis(71, 5) };
    const layer = (x: number, z: number): number => Number(z > 100 + 0.1 * x) + Number(z > 270);
    return {
      method: 'krylov-sweep',
      medium: {
        type: 'acoustic',
        velocity: folder.grid(
          'velocity.sgy',
          gridFrom(shape, (x, z) => [1800, 2500, 3400][layer(x, z)]),
          VELOCITY,
        ),
        damping: folder.grid(
          'damping.sgy',
          gridFrom(shape, (x, z) => [0, 8, 1][layer(x, z)]),
        ),
      },
      sources: { x: 100, z: 10 },
      receivers: { x: { first: 0, step: 10, count: 61 }, z: 10 },
      band: { from: 1, to: 45, count: 150 },
      traces: { wavelet: { type: 'ricker', frequency: 15 }, duration: 0.5, sampleInterval: 0.002 },
      tolerance: 1e-3,
    };
  },
};

export const diskExample: Example = {
  name: 'dielectric-disk',
  title: 'Whispering-gallery modes of a disk',
  summary: 'The modes of a dielectric cylinder of radius 1 m, and a line source’s decay rate near its rim.',
  prepare(folder) {
    const step = 0.04;
    const shape = { x: distanceAxis(67, step, -1.32), z: depthAxis(67, step, -1.32) };
    const disk = gridFrom(shape, (x, z) => 1 + 3 * coverage(1 - Math.hypot(x, z), step));
    return {
      method: 'resonances',
      medium: { type: '2d', permittivity: folder.grid('permittivity.rsf', disk) },
      dipole: { x: 0.8, z: 0 },
      band: { from: 100e6, to: 215e6 },
    };
  },
};

export const goldRodExample: Example = {
  name: 'gold-rod',
  title: 'A gold nanorod',
  summary:
    'The plasmon of a 30 by 100 nm Drude rod in glass, and the decay rate 10 nm off its end, on 5 nm cells.',
  prepare(folder) {
    const step = 5e-9;
    const shape = {
      x: distanceAxis(31, step, -70e-9),
      y: crosslineAxis(13, step, -6 * step),
      z: depthAxis(13, step, -30e-9),
    };
    const metal = volumeFrom(shape, (x, y, z) => Number(Math.abs(x) < 51e-9 && Math.hypot(y, z) < 15.1e-9));
    // Surface nodes keep the glass's value, so that the edges that leave the metal lie wholly in glass.
    const permittivity = volumeFrom(shape, (x, y, z) =>
      Math.abs(x) < 46e-9 && Math.hypot(y, z) < 10.1e-9 ? 1 : 2.25,
    );
    return {
      method: 'resonances',
      medium: {
        type: '3d',
        permittivity: volumeFile(folder, 'permittivity.rsf', permittivity),
        dispersion: [
          {
            law: 'drude',
            plasmaFrequency: 2.005e15,
            damping: 1.41e14,
            share: volumeFile(folder, 'gold.rsf', metal),
          },
        ],
      },
      dipole: { x: 60e-9, y: 0, z: 0 },
      direction: 'x',
      band: { from: 250e12, to: 640e12 },
      modes: 2,
      absorbingCells: 6,
    };
  },
};
