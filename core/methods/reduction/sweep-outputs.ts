/** The spectra and traces of `krylov-sweep`. */
import type { Axis } from '../../data/grid';
import { axisEnd, coordinates, countingAxis } from '../../data/grid';
import type { CurvesOutput, Output, Quantity } from '../../data/outputs';
import { csvOf } from '../../formats/csv';
import type { Complex } from '../../numerics/complex';
import { abs } from '../../numerics/complex';
import type { Matrix } from '../../numerics/dense';
import { entryOf } from '../../reduction/blocks';
import { MOST_CURVES, shownTraces } from './shown-traces';
import { unitFor } from './units';

const FREQUENCY: Quantity = { label: 'Frequency', unit: 'Hz' };

export interface Pair {
  source: number;
  receiver: number;
}

const nameOf = ({ source, receiver }: Pair): string => `Source ${source}, receiver ${receiver}`;
const hertz = ({ im }: Complex): number => im / (2 * Math.PI);

export function spectraCurves(
  fields: Matrix,
  points: Complex[],
  pairs: Pair[],
  quantity: Quantity,
): CurvesOutput {
  const { unit, of } = unitFor(hertz(points[points.length - 1]), 'Hz');
  const series = shownTraces(pairs.length).map((trace) => ({
    name: nameOf(pairs[trace]),
    x: points.map(hertz).map(of),
    y: points.map((_, k) => abs(entryOf(fields, k, trace))),
  }));
  return {
    kind: 'curves',
    name: 'spectra',
    title: 'Amplitude spectra',
    x: { ...FREQUENCY, unit },
    y: { ...quantity, log: true },
    series,
  };
}

export function responsesCsv(fields: Matrix, points: Complex[], pairs: Pair[], { unit }: Quantity): string {
  const columns = [
    { label: 'Source', unit: '' },
    { label: 'Receiver', unit: '' },
    FREQUENCY,
    { label: 'Real', unit },
    { label: 'Imaginary', unit },
  ];
  const rows = pairs.flatMap(({ source, receiver }, trace) =>
    points.map((s, k) => [
      source,
      receiver,
      hertz(s),
      entryOf(fields, k, trace).re,
      entryOf(fields, k, trace).im,
    ]),
  );
  return csvOf({ columns, rows });
}

/** Curves where the traces are few, and else a section. */
export function tracesOutput(values: Float32Array, time: Axis, pairs: Pair[], quantity: Quantity): Output {
  const named = { name: 'traces', title: 'Traces' };
  const { unit, of } = unitFor(axisEnd(time), 's');
  if (pairs.length > MOST_CURVES) {
    return {
      kind: 'grid',
      ...named,
      role: 'gather',
      quantity,
      grid: { x: countingAxis('Trace', pairs.length), z: { ...time, unit, step: of(time.step) }, values },
    };
  }
  const series = pairs.map((pair, trace) => ({
    name: nameOf(pair),
    x: coordinates(time).map(of),
    y: Array.from(values.subarray(trace * time.count, (trace + 1) * time.count)),
  }));
  return { kind: 'curves', ...named, x: { label: 'Time', unit }, y: quantity, series };
}
