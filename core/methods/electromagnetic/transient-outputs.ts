/** The tables and pictures of `transient-em`. */
import type { CurvesOutput, Series, TableOutput } from '../../data/outputs';
import type { Dipole } from '../../em/curl-curl';
import type { Matrix } from '../../numerics/dense';
import { shownTraces } from '../reduction/shown-traces';

const READINGS = { electric: { label: 'E', unit: 'V/m' }, magnetic: { label: 'dB/dt', unit: 'T/s' } };

/** What the rows and columns of decays stand for. */
export interface Layout {
  times: number[];
  /** Each column's source and receiver, counted from 1. */
  pairs: [source: number, receiver: number][];
  /** Of the receivers. */
  type: Dipole['type'];
}

/** The magnitudes of a few curves, with dots where the sign is not that of the first value. */
export function decayCurves({ re, columns }: Matrix, { times, pairs, type }: Layout): CurvesOutput {
  const series: Series[] = [];
  const reversed: Series = { name: 'Sign reversed', x: [], y: [], style: 'points' };
  for (const trace of shownTraces(pairs.length)) {
    const y = times.map((_, i) => Math.abs(re[i * columns + trace]) || NaN);
    series.push({ name: `Source ${pairs[trace][0]}, receiver ${pairs[trace][1]}`, x: times, y });
    times.forEach((time, i) => {
      if (re[i * columns + trace] * re[trace] >= 0) return;
      reversed.x.push(time);
      reversed.y.push(y[i]);
    });
  }
  const { label, unit } = READINGS[type];
  return {
    kind: 'curves',
    name: 'decays',
    title: 'Decays',
    x: { label: 'Time', unit: 's', log: true },
    y: { label: `|${label}|`, unit, log: true },
    series: reversed.x.length ? [...series, reversed] : series,
  };
}

export function decayTable(decays: Matrix, { times, pairs, type }: Layout): TableOutput {
  const columns = [
    { label: 'Source', unit: '' },
    { label: 'Receiver', unit: '' },
    { label: 'Time', unit: 's' },
    READINGS[type],
  ];
  const rows = pairs.flatMap((pair, trace) =>
    times.map((time, i) => [...pair, time, decays.re[i * decays.columns + trace]]),
  );
  return { kind: 'table', name: 'responses', title: 'Decays with their signs', columns, rows };
}

/** The times between whose samples each trace changes sign. */
export function reversalsOf({ re, columns }: Matrix, times: number[]): number[][] {
  return Array.from({ length: columns }, (_, trace) =>
    times
      .slice(1)
      .flatMap((time, i) =>
        re[i * columns + trace] * re[(i + 1) * columns + trace] < 0 ? [Math.sqrt(time * times[i])] : [],
      ),
  );
}
