import type { Grid } from '../../data/grid';
import { depthAxis, distanceAxis, gridFrom } from '../../data/grid';
import { VELOCITY } from '../../data/outputs';
import type { Example } from '../method';

const DENSITY = { label: 'Density', unit: 'kg/m³' };

/** Two thin slabs, one dipping, in a section 2800 by 1400 units. They rise from 0 to 1. */
function slabs(x: number, z: number): number {
  const upper = Math.exp(-(((z - 350) / 50) ** 2) - ((x - 1300) / 500) ** 8);
  return upper + Math.exp(-(((z - 650 - 0.1 * (x - 1400)) / 50) ** 2) - ((x - 1500) / 500) ** 8);
}

/** With cells of `cell` units, and `unit` metres to a unit. */
function section(cell: number, unit: number, value: (slab: number) => number): Grid {
  const shape = {
    x: distanceAxis(2800 / cell + 1, cell * unit),
    z: depthAxis(Math.round(1400 / cell) + 1, cell * unit),
  };
  return gridFrom(shape, (x, z) => value(slabs(x / unit, z / unit)));
}

function arraySurvey(count: number, unit: number, duration: number, sampleInterval: number): object {
  const stations = { x: { first: (1450 - 50 * count) * unit, step: 100 * unit, count }, depth: 0 };
  return { sources: stations, receivers: stations, duration, sampleInterval };
}

export const slabMultiples: Example = {
  name: 'slab-multiples',
  title: 'Multiples between two slabs',
  summary:
    'Twenty sensors over two dense slabs. Their surface and internal multiples image as ghosts, until the transform.',
  async prepare(folder) {
    const common = {
      model: folder.grid(
        'velocity.sgy',
        section(20, 1, () => 2000),
        VELOCITY,
      ),
      wavelet: { type: 'ricker', frequency: 9, delay: 0.14 },
      top: 'rigid',
    };
    const density = folder.grid(
      'true-density.sgy',
      section(20, 1, (slab) => 1000 * 2.5 ** slab),
      DENSITY,
    );
    const shots = await folder.run(
      { method: 'model', ...common, density, survey: arraySurvey(20, 1, 1.8, 0.008) },
      'shots.sgy',
    );
    return { method: 'data-to-born', shots, ...common, density: 1000, truth: { density }, snapshots: true };
  },
};

export const elasticMultiples: Example = {
  name: 'elastic-multiples',
  title: 'Multiples of P and S waves',
  summary: 'Two-component sources and geophones on a free surface over two dense slabs.',
  async prepare(folder) {
    const common = {
      model: folder.grid(
        'velocity.sgy',
        section(14, 1, () => 3000),
        VELOCITY,
      ),
      wavelet: { type: 'ricker', frequency: 6.5, delay: 0.2 },
      top: 'free',
    };
    const density = folder.grid(
      'true-density.sgy',
      section(14, 1, (slab) => 1000 * 2.5 ** slab),
      DENSITY,
    );
    const record = (force: string, output: string, name: string): Promise<string> =>
      folder.run(
        {
          method: 'model',
          ...common,
          density,
          elastic: { shearVelocity: 1500, force },
          survey: arraySurvey(14, 1, 2, 0.012),
        },
        output,
        `${name}.sgy`,
      );
    return {
      method: 'data-to-born',
      shots: await record('z', 'shots.sgy', 'zz'),
      ...common,
      density: 1000,
      physics: {
        type: 'elastic',
        shearVelocity: 1500,
        zx: await record('z', 'shots-x.sgy', 'zx'),
        xz: await record('x', 'shots.sgy', 'xz'),
        xx: await record('x', 'shots-x.sgy', 'xx'),
      },
      truth: { density },
    };
  },
};

export const radarMultiples: Example = {
  name: 'radar-multiples',
  title: 'Radar multiples under a wrong velocity',
  summary: 'A 90 MHz array over two wet lenses in dry sand, whose velocities the transform is not told.',
  async prepare(folder) {
    const common = { wavelet: { type: 'ricker', frequency: 9e7, delay: 1.4e-8 }, top: 'rigid' };
    const truth = folder.grid(
      'true-velocity.sgy',
      section(10, 0.0075, (slab) => 1.5e8 * 0.5 ** slab),
      VELOCITY,
    );
    return {
      method: 'data-to-born',
      shots: await folder.run(
        { method: 'model', model: truth, ...common, survey: arraySurvey(16, 0.0075, 1.9e-7, 8e-10) },
        'shots.sgy',
      ),
      model: folder.grid(
        'velocity.sgy',
        section(10, 0.0075, () => 1.5e8),
        VELOCITY,
      ),
      physics: { type: 'electromagnetic', field: 'electric' },
      ...common,
    };
  },
};
