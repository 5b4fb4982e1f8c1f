/** What `process` shows of a shot, and of all its picks. */
import { coordinates } from '../../data/grid';
import type { CurvesOutput, GridOutput, Series } from '../../data/outputs';
import { AMPLITUDE } from '../../data/outputs';
import type { Picks } from '../../data/picks';
import { pickOverlay } from '../../data/picks';
import type { Gather } from '../../data/survey';
import { gatherGrid } from '../../data/survey';
import type { Processed } from '../../processing/flow';
import { meanSpectrum } from '../../processing/spectra';

const MOST_SPECTRUM_POINTS = 1000;
const FAINTEST_DECIBELS = -80;
const MOST_CURVES = 12;

export function beforeAndAfter(input: Gather, { gather, picks }: Processed): GridOutput[] {
  const shown = (name: string, title: string, one: Gather): GridOutput => ({
    kind: 'grid',
    name,
    title: `Shot ${one.id}, ${title}`,
    role: 'gather',
    quantity: AMPLITUDE,
    grid: gatherGrid(one),
  });
  return [
    shown('before', 'as read', input),
    { ...shown('after', 'processed', gather), overlays: picks && [pickOverlay(gatherGrid(gather).x, picks)] },
  ];
}

export function spectra(input: Gather, output: Gather): CurvesOutput {
  const series = (name: string, gather: Gather): Series => {
    const { frequency, amplitude } = meanSpectrum(gather);
    const thinned = (_: number, k: number): boolean =>
      k > 0 && k % Math.ceil(frequency.count / MOST_SPECTRUM_POINTS) === 0;
    const decibels = Array.from(amplitude, (value) => Math.max(FAINTEST_DECIBELS, 20 * Math.log10(value)));
    return { name, x: coordinates(frequency).filter(thinned), y: decibels.filter(thinned) };
  };
  return {
    kind: 'curves',
    name: 'spectra',
    title: `Mean spectrum of shot ${input.id}`,
    x: { label: 'Frequency', unit: 'Hz', log: true },
    y: { label: 'Amplitude', unit: 'dB' },
    series: [series('As read', input), series('Processed', output)],
  };
}

export function traveltimeCurves(picks: Picks): CurvesOutput {
  const every = Math.ceil(picks.length / MOST_CURVES);
  const shown = picks.filter((_, i) => i % every === 0);
  return {
    kind: 'curves',
    name: 'traveltimes',
    title: every > 1 ? `First breaks of ${shown.length} of the ${picks.length} shots` : 'First breaks',
    x: { label: 'Receiver x', unit: 'm' },
    y: { label: 'Time', unit: 's', reversed: true },
    series: shown.map(({ id, receivers, times }) => ({
      name: `Shot ${id}`,
      x: receivers.map(({ x }) => x),
      y: times,
      style: 'points',
    })),
  };
}
