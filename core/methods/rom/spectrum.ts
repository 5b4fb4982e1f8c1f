import type { Series } from '../../data/outputs';

export const SPECTRUM_AXES = {
  x: { label: 'Index', unit: '' },
  y: { label: 'Share of the largest', unit: '', log: true },
};

/** Descending eigenvalues as shares of `largest`, for a logarithmic axis: the negative ones are shown by their size. */
export function spectrumSeries(name: string, values: Float64Array, largest = values[0]): Series[] {
  return [1, -1].flatMap((sign): Series[] => {
    const indices = [...values.keys()].filter((j) => sign * values[j] > 0);
    const points = { x: indices.map((j) => j + 1), y: indices.map((j) => (sign * values[j]) / largest) };
    if (!indices.length) return [];
    return [sign > 0 ? { name, ...points } : { name: `${name}, negative`, style: 'points', ...points }];
  });
}
