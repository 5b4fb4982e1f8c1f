/** Examples of the one-dimensional inversions. Their data come from closed forms for layers. */
import { coordinates, timeAxis } from '../../data/grid';
import type { Wavelet } from '../../data/wavelet';
import { gaussianPulse, syntheticTrace, velocityLayers } from '../../examples/layered-trace';
import { complex } from '../../numerics/complex';
import { seededRandom } from '../../numerics/random';
import { besselK } from '../../numerics/special';
import { logSpaced } from '../../reduction/shifts';
import type { Layer } from '../../rom/direct/layers';
import { layeredModes, layeredResponse } from '../../rom/direct/layers';
import type { Example, ExampleFolder } from '../method';

function table(folder: ExampleFolder, name: string, headings: string, rows: number[][]): string {
  const lines = rows.map((row) => row.map((value) => Number(value.toPrecision(12))).join(','));
  return folder.text(name, `${[headings, ...lines].join('\n')}\n`);
}

function signalTable(
  folder: ExampleFolder,
  name: string,
  { time, samples }: Pick<Wavelet, 'time' | 'samples'>,
): string {
  return table(
    folder,
    name,
    'time (s),amplitude',
    coordinates(time).map((t, i) => [t, samples[i]]),
  );
}

export const layeredImpedance: Example = {
  name: 'layered-impedance',
  title: 'Impedance from a trace full of multiples',
  summary: 'Five layers of impedance 1, 2, 0.7, 1.5 and 1, recovered from one trace.',
  prepare(folder) {
    const impedances = [1, 2, 0.7, 1.5, 1];
    const layers = [0.4, 0.3, 0.4, 0.3, Infinity].map((thickness, i) => ({
      thickness,
      conductivity: 1 / impedances[i],
    }));
    const wavelet = gaussianPulse(0.03, 0.004);
    const time = timeAxis(1101, 0.004);
    const samples = syntheticTrace((s) => layeredResponse(layers, s), wavelet, time);
    return {
      method: 'impedance-1d',
      traces: signalTable(folder, 'trace.csv', { time, samples }),
      wavelet: { type: 'file', file: signalTable(folder, 'wavelet.csv', wavelet) },
      surface: 'rigid',
    };
  },
};

function responseTable(
  folder: ExampleFolder,
  layers: Layer[],
  { damping, top }: { damping: number; top: number },
): string {
  const rows = Array.from({ length: 300 }, (_, i) => {
    const frequency = ((i + 0.5) * top) / 300;
    const { re, im } = layeredResponse(layers, complex(damping, 2 * Math.PI * frequency));
    return [frequency, re, im];
  });
  return table(folder, 'response.csv', 'frequency (Hz),real,imaginary', rows);
}

const bump = (depth: number, centre: number, width: number): number =>
  Math.exp(-(((depth - centre) / width) ** 2));

export const closedEmbedding: Example = {
  name: 'closed-embedding',
  title: 'Velocity from resonances',
  summary: 'A fast zone of 3000 m/s in 2 km of 2000 m/s, from the frequency response at the top.',
  prepare: (folder) => ({
    method: 'rom-embedding',
    response: responseTable(
      folder,
      velocityLayers((depth) => 2000 + 1000 * bump(depth, 1000, 250), 2000, 800),
      { damping: 0.6, top: 18 },
    ),
    damping: 0.6,
    surfaceVelocity: 2000,
  }),
};

export const openEmbedding: Example = {
  name: 'open-embedding',
  title: 'Velocity over an open bottom',
  summary: 'A fast and a slow zone above a reflector at 2 km, below which waves escape.',
  prepare(folder) {
    const layers = velocityLayers(
      (depth) => 2000 + 600 * bump(depth, 600, 200) - 400 * bump(depth, 1300, 200),
      2000,
      800,
    );
    const response = responseTable(folder, [...layers, { thickness: Infinity, conductivity: 1 / 1000 }], {
      damping: 0,
      top: 16,
    });
    return { method: 'rom-embedding', response, bottom: 'open' };
  },
};

export const schlumbergerSounding: Example = {
  name: 'schlumberger-sounding',
  title: 'A resistivity sounding, inverted directly',
  summary: '5 m of 100 Ω m and 25 m of 20 Ω m over 300 Ω m, from 25 readings with 0.5% noise.',
  prepare(folder) {
    // A perfect conductor far below the longest spacing makes the response a sum over modes.
    const earth = [
      [5, 100],
      [25, 20],
      [8000, 300],
    ].map(([thickness, resistivity]) => ({ thickness, conductivity: 1 / resistivity }));
    const modes = layeredModes(earth, 30_000);
    const random = seededRandom(1);
    const rows = logSpaced(1.5, 1000, 25).map((spacing) => {
      const near = modes.filter(({ pole }) => pole.im * spacing < 18);
      const sum = near.reduce(
        (total, { pole, residue }) =>
          total + 2 * residue.re * pole.im * besselK(1, complex(pole.im * spacing)).re,
        0,
      );
      return [spacing, spacing ** 2 * sum * (1 + 0.005 * random.normal())].map((value) =>
        Number(value.toPrecision(5)),
      );
    });
    return {
      method: 'optimal-grid',
      sounding: table(folder, 'sounding.csv', 'spacing (m),resistivity', rows),
      readings: 'schlumberger',
      noise: 0.005,
    };
  },
};

export const gridDesign: Example = {
  name: 'grid-design',
  title: 'Ten nodes for a layered earth',
  summary: 'Designs a grid for two decades of wavenumber, and compares it with an equidistant one.',
  prepare: (folder) => ({
    method: 'optimal-grid',
    profile: table(folder, 'earth.csv', 'depth (m),conductivity', [
      [0, 0.01],
      [50, 0.05],
      [300, 0.004],
    ]),
    depth: 1000,
    wavenumbers: [0.001, 0.1],
    nodes: 10,
  }),
};
