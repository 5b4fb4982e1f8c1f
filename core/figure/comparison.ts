/** What sections on one grid are compared by. */
import type { Grid, Range } from '../data/grid';
import { axisEnd, column, coordinate, coordinates, nearestIndex } from '../data/grid';
import type { Cost, Curves, Overlay, SectionNotes, Table } from '../data/outputs';
import { counted } from '../data/quantities';
import { correlation, largestMagnitude } from '../data/statistics';
import type { Spectrum } from '../data/wavelet';
import { spectrumOf } from '../data/wavelet';
import { defaultDisplay, histogramOf, limitsOf } from './display';
import type { Extent } from './raster';

const MOST_SPECTRUM_TRACES = 48;

export interface Compared extends SectionNotes {
  title: string;
  grid: Grid;
}

/** Images have amplitudes of their own, so one is first scaled to fit its reference by least squares. */
export function differenceOf({ grid, role }: Compared, reference: Grid): Grid {
  let [cross, power] = [0, 0];
  grid.values.forEach((value, i) => {
    if (!Number.isFinite(value + reference.values[i])) return;
    cross += value * reference.values[i];
    power += value * value;
  });
  const scale = role === 'image' ? cross / (power || 1) : 1;
  return { ...grid, values: grid.values.map((value, i) => scale * value - reference.values[i]) };
}

/** The 95th percentile of magnitude, which a spike does not move. */
function typicalPeak(trace: Float32Array): number {
  return limitsOf(histogramOf(trace, 'image'), 'image', { ...defaultDisplay('image'), clip: 95 })[1];
}

/** The sections' traces at one x. Those of images are each scaled to peaks of about 1. */
export function tracesAt(sections: Compared[], x: number): Curves {
  const [{ grid, role, quantity }] = sections;
  const series = sections.map((section) => {
    const trace = column(section.grid, nearestIndex(grid.x, x));
    const scale = role === 'image' && sections.length > 1 ? typicalPeak(trace) : 1;
    return { name: section.title, x: coordinates(grid.z), y: Array.from(trace, (value) => value / scale) };
  });
  return {
    x: grid.z,
    y: role === 'image' && sections.length > 1 ? { label: 'Relative amplitude', unit: '' } : quantity,
    series,
  };
}

/** Amplitude spectra along z, averaged over traces across a range of x, in decibels below each peak. */
export function spectraOf(sections: Compared[], across?: Range): Curves {
  const [{ grid }] = sections;
  const [first, last] = across?.map((value) => nearestIndex(grid.x, value)).sort((a, b) => a - b) ?? [
    0,
    grid.x.count - 1,
  ];
  const every = Math.ceil((last - first + 1) / MOST_SPECTRUM_TRACES);
  const inMetres = grid.z.unit === 'm';
  const series = sections.map((section) => {
    const spectra: Spectrum[] = [];
    for (let ix = first; ix <= last; ix += every) {
      const trace = column(section.grid, ix).map((value) => value || 0);
      const mean = trace.reduce((sum, value) => sum + value, 0) / trace.length;
      spectra.push(
        spectrumOf(
          trace.map((value) => value - mean),
          Math.abs(grid.z.step),
        ),
      );
    }
    const { frequency } = spectra[0];
    const kept = Array.from({ length: 257 }, (_, k) => Math.round((k * (frequency.count - 1)) / 256));
    const sums = kept.map((k) => spectra.reduce((sum, { amplitude }) => sum + amplitude[k], 0));
    const peak = largestMagnitude(sums) || 1;
    return {
      name: section.title,
      x: kept.map((k) => coordinate(frequency, k) * (inMetres ? 1000 : 1)),
      y: sums.map((sum) => 20 * Math.log10(Math.max(1e-5, sum / peak))),
    };
  });
  const x =
    grid.z.unit === 's'
      ? { label: 'Frequency', unit: 'Hz' }
      : { label: 'Wavenumber', unit: inMetres ? 'cycles/km' : `cycles/${grid.z.unit || 'sample'}` };
  return { x, y: { label: 'Amplitude', unit: 'dB' }, series };
}

function costCells(cost?: Cost): (string | number)[] {
  const shared = cost?.sharedWith.length
    ? `Shared with ${counted(cost.sharedWith.length, 'other')}`
    : 'Its own';
  return [(cost?.storageBytes ?? NaN) / 1e6, cost?.seconds ?? NaN, cost ? shared : ''];
}

/** Likeness to a reference, and cost where the sections have one. */
export function comparisonTable(sections: Compared[], reference: Grid): Table {
  const costed = sections.some(({ cost }) => cost);
  const heading = (label: string, unit = ''): Table['columns'][number] => ({ label, unit });
  const costs = [heading('Storage per shot', 'MB'), heading('Time on one core', 's'), heading('Timed run')];
  return {
    columns: [heading('Result'), heading('Correlation'), ...(costed ? costs : [])],
    rows: sections.map(({ title, grid, cost }) => [
      title,
      correlation(grid.values, reference.values),
      ...(costed ? costCells(cost) : []),
    ]),
  };
}

export function regionOverlay({ x, z }: Extent): Overlay {
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
    [0, 0],
  ].map(([i, j]) => ({ x: x[i], z: z[j] }));
  return { kind: 'lines', label: 'Magnified region', lines: [corners], colour: '#ff3b30' };
}

export function traceOverlay({ z }: Grid, x: number): Overlay {
  return {
    kind: 'lines',
    label: 'Trace',
    lines: [[z.origin, axisEnd(z)].map((depth) => ({ x, z: depth }))],
    colour: '#ff9f0a',
  };
}
